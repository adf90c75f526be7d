import { z } from 'zod';
import { ATLAS_COMPONENTS, type PictureChoice } from '@shared/inspect/display/pictures';
import type { Framing } from '../../graphics/picture/framing';
import { remembered } from '../../store/preferences';
import { streamState } from '../../store/stream-state';

export const OVERLAYS = {
  patches: 'Patches',
  labels: 'Patch labels',
  axes: 'Patch axes u and v',
  blocks: 'Block-to-patch map',
  references: 'Arrows to reference patches',
  tiles: 'Tiles',
  partitions: 'Tile partitions',
  regions: 'Packed regions',
};
export type Overlay = keyof typeof OVERLAYS;

const lookSchema = z.object({
  overlays: z.array(z.enum(Object.keys(OVERLAYS) as Overlay[])),
  property: z.enum(['index', 'type', 'orientation', 'projection', 'entity', 'tile']),
  isBlended: z.boolean(),
  /** How much the upper layers cover. */
  opacity: z.number().min(0).max(1),
  depthMap: z.enum(['grey', 'viridis', 'magma', 'cividis']),
});
export type AtlasLook = z.infer<typeof lookSchema>;

export const useAtlasLook = remembered('atlas', lookSchema, {
  overlays: ['patches', 'labels', 'tiles', 'regions'],
  property: 'index',
  isBlended: false,
  opacity: 0.5,
  depthMap: 'grey',
});

export interface AtlasView {
  choice: PictureChoice;
  framing?: Framing | undefined;
  /** The geometry values at the ends of the colour map: those of the picture, of its bit depth, or the user's. */
  depthRange: 'picture' | 'full' | [min: number, max: number];
  /** One plane of the attribute, in place of its colours. */
  plane: number | 'all';
}

export const useAtlasView = streamState<AtlasView>({
  choice: { components: [...ATLAS_COMPONENTS], source: 0, attribute: 0, partition: 0 },
  depthRange: 'picture',
  plane: 'all',
});

export const choose = (change: Partial<PictureChoice>): void =>
  useAtlasView.setState(({ choice }) => ({ choice: { ...choice, ...change } }));
