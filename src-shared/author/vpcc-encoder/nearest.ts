import { countFrom } from '../../base/math';
import { bitCount, findCell, type Cells } from './cells';

/** Voxels are found up to this squared distance, which always lies within the 3 × 3 × 3 cells around a place. */
export const SQUARED_REACH = 24;

/** Positions in those cells are `x + 12 * y + 144 * z`. */
const SIDE = 12;
const coordinatesIn = (index: number, side: number): number[] =>
  [1, side, side * side].map((step) => Math.floor(index / step) % side);
const indexIn = ([x, y, z]: number[], side: number): number => x! + side * (y! + side * z!);

/** For each position: 32 times the number of its word among the 54, plus its bit. */
const BITS = Uint16Array.from(countFrom(0, SIDE ** 3), (position) => {
  const coordinates = coordinatesIn(position, SIDE);
  const [cell, place] = [coordinates.map((value) => value >> 2), coordinates.map((value) => value & 3)];
  return 64 * indexIn(cell, 3) + indexIn(place, 4);
});
const POSITIONS = Int16Array.from(
  countFrom(0, 64),
  (place) => indexIn(coordinatesIn(place, 4), SIDE) + indexIn([4, 4, 4], SIDE),
);

const STEPS = countFrom(0, 9 ** 3)
  .map((index) => coordinatesIn(index, 9).map((value) => value - 4))
  .map((step) => ({ offset: indexIn(step, SIDE), distance: step.reduce((sum, value) => sum + value * value, 0) }))
  .filter(({ distance }) => distance <= SQUARED_REACH)
  .sort((a, b) => a.distance - b.distance);
const OFFSETS = Int16Array.from(STEPS, ({ offset }) => offset);
const DISTANCES = Uint8Array.from(STEPS, ({ distance }) => distance);
/** For each step, the first one that is longer. */
const SHELL_ENDS = Int16Array.from(DISTANCES, (distance) => DISTANCES.lastIndexOf(distance) + 1);

/** Finds the voxels that are nearest to the places of one cell after another, by trying positions from near to far. */
export class NearestVoxels {
  /** The numbers of the voxels that were found last. */
  readonly found = new Int32Array(64);
  squaredDistance = 0;
  private readonly words = new Int32Array(54);
  private readonly starts = new Int32Array(54);
  private isEmpty = true;

  /** With `masks` it searches only those of the voxels, and `found` means nothing. */
  constructor(
    private readonly cells: Cells,
    private readonly masks = cells.masks,
  ) {}

  /** The cell may be one of another set. */
  moveTo({ corners }: Cells, cell: number): void {
    const { cells, masks, words, starts } = this;
    let any = 0;
    for (let z = corners[3 * cell + 2]! - 1, endZ = z + 3, word = 0; z < endZ; z++) {
      for (let y = corners[3 * cell + 1]! - 1, endY = y + 3; y < endY; y++) {
        for (let x = corners[3 * cell]! - 1, endX = x + 3; x < endX; x++) {
          const other = findCell(cells, x, y, z);
          for (let half = 0; half < 2; half++, word++) {
            any |= words[word] = other < 0 ? 0 : masks[2 * other + half]!;
            if (other >= 0) starts[word] = cells.starts[2 * other + half]!;
          }
        }
      }
    }
    this.isEmpty = any === 0;
  }

  /** Gives how many are equally near; 0 if none is within reach. */
  find(place: number): number {
    const { words, starts, found } = this;
    const position = POSITIONS[place]!;
    let count = 0;
    for (let step = 0, end = this.isEmpty ? 0 : OFFSETS.length; step < end; step++) {
      const bit = BITS[position + OFFSETS[step]!]!;
      const word = words[bit >> 5]!;
      if (((word >>> bit) & 1) === 0) continue;
      found[count++] = starts[bit >> 5]! + bitCount(word & ~(-1 << bit));
      end = SHELL_ENDS[step]!;
      this.squaredDistance = DISTANCES[step]!;
    }
    return count;
  }
}
