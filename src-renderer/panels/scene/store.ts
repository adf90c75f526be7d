import { z } from 'zod';
import type { Camera } from '@shared/space/camera';
import { cameraOf, orbitSchema, type Orbit } from '../../graphics/cloud/orbit';
import { toggled } from '../../graphics/options';
import { remembered } from '../../store/preferences';
import { streamState } from '../../store/stream-state';
import { useStudio } from '../../store/studio';
import { useAnnotations } from '../annotations/store';

export const GUIDES = {
  common: { axes: 'Axes and floor', boxes: 'Patch boxes' },
  planes: { planes: 'Projection planes' },
  views: { frusta: 'Cameras', graph: 'Pruning graph', space: 'Viewing space', viewport: 'Viewport camera' },
};
export type Guide = { [K in keyof typeof GUIDES]: keyof (typeof GUIDES)[K] }[keyof typeof GUIDES];

/** These are on from the start, also for one whose stored guides are older than they are. */
export const ANNOTATIONS = {
  objects: 'Boxes of objects',
  viewports: 'Signalled viewports',
  vui: 'Display box and anchor point',
};
const ALL_ANNOTATIONS = Object.keys(ANNOTATIONS) as (keyof typeof ANNOTATIONS)[];

export const useSceneLook = remembered(
  'scene',
  z.object({
    guides: z.array(z.enum(Object.values(GUIDES).flatMap(Object.keys) as Guide[])),
    annotations: z.array(z.enum(ALL_ANNOTATIONS)).default(ALL_ANNOTATIONS),
    /** In samples. */
    pointSize: z.number().positive(),
    cameras: z.array(z.object({ name: z.string(), orbit: orbitSchema })),
  }),
  { guides: ['axes', 'frusta', 'space'], annotations: ALL_ANNOTATIONS, pointSize: 1, cameras: [] },
);

export type ColourBy =
  | 'texture'
  | 'patch'
  | 'map'
  | 'projection'
  | 'type'
  | 'entity'
  | 'displacement'
  | 'geometryQp'
  | 'attributeQp'
  | 'bits';

export interface SceneState {
  orbit?: Orbit | undefined;
  colourBy: ColourBy;
  /** By `patchKey`. */
  hidden: string[];
  /** Shows only the selected patch, or the patches of the selected view. */
  isIsolating: boolean;
  showsAllPoints: boolean;
}

export const useScene = streamState<SceneState>({
  colourBy: 'texture',
  hidden: [],
  isIsolating: false,
  showsAllPoints: false,
});

export const changeOrbit = (change: Partial<Orbit>): void =>
  useScene.setState(({ orbit }) => ({ orbit: orbit && { ...orbit, ...change } }));

export const patchKey = (atlas: number, index: number): string => `${atlas}:${index}`;

/** Hides the selected patch, or shows it again. */
export function hideSelected(): void {
  const { patch } = useStudio.getState().selection;
  if (!patch) return;
  const key = patchKey(patch.atlas, patch.index);
  useScene.setState(({ hidden }) => ({ hidden: toggled(hidden, key, !hidden.includes(key)) }));
}

export const toggleIsolation = (): void => useScene.setState(({ isIsolating }) => ({ isIsolating: !isIsolating }));

export function showAllPatches(): void {
  useScene.setState({ hidden: [], isIsolating: false });
  useAnnotations.setState({ isolated: undefined });
}

/** The Scene panel's camera for a picture of some size; nothing until the panel has shown this file. */
export function sceneCamera(width: number, height: number): Camera | undefined {
  const { orbit } = useScene.getState();
  return orbit && cameraOf(orbit, width, height);
}
