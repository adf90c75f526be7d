import { largestOf } from '../../base/math';
import type { Shape } from '../packing';

/** Blocks of a view that become one patch, and the corner of their rectangle, in blocks. */
export interface Cluster extends Required<Shape> {
  x: number;
  y: number;
}

type Block = [x: number, y: number];

/** A cluster that fills less of its rectangle than this is halved, unless it is small anyway. */
const LEAST_FILL = 0.5;
const SMALL_AREA = 24;

function clustersOfBlocks(blocks: Block[]): Cluster[] {
  const extent = (axis: 0 | 1): [number, number] => {
    const first = blocks.reduce((least, block) => Math.min(least, block[axis]), Infinity);
    return [first, largestOf(blocks, (block) => block[axis]) - first + 1];
  };
  const [[x, width], [y, height]] = [extent(0), extent(1)];
  if (width * height > SMALL_AREA && blocks.length < LEAST_FILL * width * height) {
    const isFirst = (block: Block): boolean => (width > height ? block[0] < x + width / 2 : block[1] < y + height / 2);
    return [blocks.filter(isFirst), blocks.filter((block) => !isFirst(block))].flatMap(clustersOfBlocks);
  }
  const used = new Uint8Array(width * height);
  for (const block of blocks) used[(block[1] - y) * width + block[0] - x] = 1;
  return [{ x, y, width, height, used }];
}

/** Groups the kept blocks of a view that touch, at a side or a corner. */
export function clustersOf(kept: Uint8Array, columns: number): Cluster[] {
  const open = kept.slice();
  const clusters: Cluster[] = [];
  for (let seed = open.indexOf(1); seed >= 0; seed = open.indexOf(1, seed)) {
    const blocks: Block[] = [[seed % columns, Math.floor(seed / columns)]];
    open[seed] = 0;
    for (const [x, y] of blocks) {
      for (let j = y - 1; j <= y + 1; j++) {
        for (let i = Math.max(0, x - 1); i <= Math.min(columns - 1, x + 1); i++) {
          if (open[j * columns + i] !== 1) continue;
          open[j * columns + i] = 0;
          blocks.push([i, j]);
        }
      }
    }
    clusters.push(...clustersOfBlocks(blocks));
  }
  return clusters;
}
