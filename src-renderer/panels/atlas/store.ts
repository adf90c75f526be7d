import { z } from 'zod';
import { ATLAS_COMPONENTS, type PictureChoice } from '@shared/inspect/display/pictures';
import type { VideoId } from '@shared/syntax/v3c/video-id';
import type { Framing } from '../../graphics/picture/framing';
import { showPanel } from '../../store/layout';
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

/** These are on from the start, also for one whose stored overlays are older than they are. */
export const ANNOTATIONS = { objects: 'Scene objects', annotated: 'Annotated regions of the video' };

export const BLOCK_LINES = {
  ctus: 'CTUs',
  coding: 'Coding blocks',
  prediction: 'Prediction blocks',
  transform: 'Transform blocks',
  vectors: 'Motion vectors',
  slices: 'Slices',
  tiles: 'Tiles of the video',
};
export type BlockLine = keyof typeof BLOCK_LINES;

const keysOf = <K extends string>(titles: Record<K, string>): K[] => Object.keys(titles) as K[];

const lookSchema = z.object({
  overlays: z.array(z.enum(keysOf(OVERLAYS))),
  property: z.enum(['index', 'type', 'orientation', 'projection', 'entity', 'tile']),
  isBlended: z.boolean(),
  /** How much the upper layers cover. */
  opacity: z.number().min(0).max(1),
  depthMap: z.enum(['grey', 'viridis', 'magma', 'cividis']),
  annotations: z.array(z.enum(keysOf(ANNOTATIONS))).default(keysOf(ANNOTATIONS)),
  blockLines: z.array(z.enum(keysOf(BLOCK_LINES))).default([]),
  blockFill: z.enum(['none', 'mode', 'qp', 'bits']).default('none'),
  blockOpacity: z.number().min(0).max(1).default(0.6),
});
export type AtlasLook = z.infer<typeof lookSchema>;
export type BlockFill = AtlasLook['blockFill'];

export const useAtlasLook = remembered(
  'atlas',
  lookSchema,
  lookSchema.parse({
    overlays: ['patches', 'labels', 'tiles', 'regions'],
    property: 'index',
    isBlended: false,
    opacity: 0.5,
    depthMap: 'grey',
  }),
);

export const showsBlocks = ({ blockLines, blockFill }: AtlasLook): boolean =>
  blockLines.length > 0 || blockFill !== 'none';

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

/** Brings up a picture in the Atlas panel. */
export function showPicture(
  { component, attribute, partition, map, aux }: VideoId,
  isPacked = component === 'packed',
): void {
  const { components } = useAtlasView.getState().choice;
  choose({
    source: isPacked ? 'packed' : aux ? 'auxiliary' : map,
    components: ATLAS_COMPONENTS.filter((each) => each === component || components.includes(each)).sort(),
    ...(component === 'attribute' && { attribute, partition }),
  });
  showPanel('atlas');
}

export function showBlocksOf(id: VideoId, isPacked: boolean): void {
  if (!showsBlocks(useAtlasLook.getState())) useAtlasLook.setState({ blockLines: ['coding'] });
  showPicture(id, isPacked);
}
