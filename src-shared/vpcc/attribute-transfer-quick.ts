import { kernelArray, kernelFields, kernels } from '../kernels';
import type { Attribute } from './attributes';
import type { CellIndex } from './cell-index';
import type { Points } from './points';

/** The cell size of the index that the search needs. */
export const BRICK_SIDE = 8;

/** The sizes of a `Tally`, a result and a `Vote` in the kernels. */
const [TALLY_LENGTH, RESULT_LENGTH, VOTE_LENGTH] = [2, 5, 4];

/** Real streams have one to three. Only heaps of points in one place give more, and those are left out. */
const MOST_VOTES_PER_MOVE = 32;

/**
 * As `transferAttributes`, but equally near points share their weight, which spares the two trees over all points.
 * `index` holds the points in their old places, in cells of `BRICK_SIDE`.
 */
export function transferAttributesQuickly(
  { count }: Points,
  index: CellIndex,
  moved: Int32Array,
  attributes: Attribute[],
): void {
  index.add(count, count + moved.length, 0);
  kernels().setSearch(
    kernelArray('roles', Uint8Array, count + moved.length).byteOffset,
    kernelArray('next in voxel', Int32Array, count + moved.length).byteOffset,
    kernelArray('bricks', Int32Array, index.cellCount).byteOffset,
  );
  const mostVotes = MOST_VOTES_PER_MOVE * moved.length;
  for (const { values, dimension, form, type } of attributes) {
    const rooms = [
      kernelArray('means', Float64Array, dimension * moved.length),
      kernelArray('tallies', Float32Array, TALLY_LENGTH * count),
      kernelArray('vote results', Float64Array, RESULT_LENGTH * moved.length),
      kernelArray('votes', Int32Array, VOTE_LENGTH * mostVotes),
    ].map(({ byteOffset }) => byteOffset);
    kernels().transferAttribute(
      kernelFields('attribute', [
        values.byteOffset,
        dimension,
        Number(form === 'ycbcr'),
        Number(type === 'material ID'),
      ]),
      kernelFields('transfer', [moved.byteOffset, moved.length, count, ...rooms, mostVotes, 0]),
    );
  }
}
