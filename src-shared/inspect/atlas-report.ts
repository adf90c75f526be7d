import type { AtlasFrame, FrameMetadata, Patch } from '../atlas/frame';
import type { View } from '../atlas/view';

/** `w` and `h` are as coded; `box` is the rectangle in the atlas. */
function reportPatch(patch: Patch) {
  const { type, box, w, h, offsetU, offsetV, offsetD, rangeD, projectionId, orientation, lodX, lodY } = patch;
  return {
    type,
    x: box.x,
    y: box.y,
    w,
    h,
    ...(type !== 'eom' && { u: offsetU, v: offsetV, d: offsetD }),
    ...(type === 'projected' && { projectionId, orientation, rangeD, lodX, lodY }),
    box,
    tile: patch.tileIndex,
    mode: patch.mode,
    aux: patch.isAuxiliary,
    ...patch.miv,
  };
}

const reportAtlas = ({ atlasId, width, height, orderCount, tiles, patches }: AtlasFrame) => ({
  id: atlasId,
  width,
  height,
  orderCount,
  tiles: tiles.map(({ id, box, type }) => ({ id, box, type })),
  patches: patches.map(reportPatch),
});

const reportView = ({ addresses: _addresses, depth, ...view }: View) => ({ ...view, ...depth });

/** A frame's atlas data with the keys that `atlas --json` promises. */
export const reportFrame = ({ index, atlases, common }: FrameMetadata) => ({
  index,
  atlases: atlases.map(reportAtlas),
  views: common?.views.map(reportView) ?? [],
});

export type FrameReport = ReturnType<typeof reportFrame>;
