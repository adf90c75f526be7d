import { blockSizeOf } from '../syntax/atlas/asps';
import type { AtlasFrame } from './frame';

export interface BlockToPatch {
  blockSize: number;
  /** In blocks. */
  width: number;
  height: number;
  /** `Patch.index` for each block in raster order, or -1. */
  patches: Int32Array;
}

/** 23090-5, 9.2.6 and 9.2.7.2. Sizes round up to whole blocks, as in both reference programs. */
export function blockToPatch({
  asps,
  patches,
  ...atlas
}: Pick<AtlasFrame, 'asps' | 'patches' | 'width' | 'height'>): BlockToPatch {
  const blockSize = blockSizeOf(asps);
  const [width, height] = [Math.ceil(atlas.width / blockSize), Math.ceil(atlas.height / blockSize)];
  const map = new Int32Array(width * height).fill(-1);
  for (const { index, type, box, isAuxiliary } of patches) {
    if (isAuxiliary) continue;
    const yields = type === 'projected' && asps.asps_patch_precedence_order_flag === 1;
    const [right, bottom] = [
      Math.min(width, Math.ceil((box.x + box.width) / blockSize)),
      Math.min(height, Math.ceil((box.y + box.height) / blockSize)),
    ];
    for (let y = Math.max(0, Math.floor(box.y / blockSize)); y < bottom; y++) {
      for (let x = Math.max(0, Math.floor(box.x / blockSize)); x < right; x++) {
        if (!yields || map[y * width + x] === -1) map[y * width + x] = index;
      }
    }
  }
  return { blockSize, width, height, patches: map };
}

/** The patch that owns the block of a sample, or -1. */
export function patchAt({ blockSize, width, height, patches }: BlockToPatch, x: number, y: number): number {
  const [column, row] = [Math.floor(x / blockSize), Math.floor(y / blockSize)];
  return column >= 0 && column < width && row >= 0 && row < height ? patches[row * width + column]! : -1;
}
