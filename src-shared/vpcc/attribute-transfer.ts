import { kernelArray, kernelFields, kernels } from '../kernels';
import { kernelAttribute, type Attribute } from './attributes';
import type { CellIndex } from './cell-index';
import type { Points } from './points';
import { startSearch } from './voxel-search';

/** The sizes of a `Tally`, a result and a `Vote` in the kernels. */
const [TALLY_LENGTH, RESULT_LENGTH, VOTE_LENGTH] = [2, 5, 4];

/** Real streams have one to three. Only heaps of points in one place give more, and those are left out. */
const MOST_VOTES_PER_MOVE = 32;

/**
 * 23090-5, H.12.8: new attributes for the points that geometry smoothing is about to move. `index` holds the points
 * in their old places, in cells of `BRICK_SIDE`.
 */
export function transferAttributes(
  { count }: Points,
  index: CellIndex,
  moved: Int32Array,
  attributes: Attribute[],
): void {
  index.add(count, count + moved.length, 0);
  startSearch(index, count + moved.length);
  const mostVotes = MOST_VOTES_PER_MOVE * moved.length;
  for (const attribute of attributes) {
    const rooms = [
      kernelArray('means', Float64Array, attribute.dimension * moved.length),
      kernelArray('tallies', Float32Array, TALLY_LENGTH * count),
      kernelArray('vote results', Float64Array, RESULT_LENGTH * moved.length),
      kernelArray('votes', Int32Array, VOTE_LENGTH * mostVotes),
    ].map(({ byteOffset }) => byteOffset);
    const transfer = kernelFields('transfer', [moved.byteOffset, moved.length, count, ...rooms, mostVotes, 0]);
    kernels().transferAttribute(kernelAttribute(attribute), transfer);
  }
}
