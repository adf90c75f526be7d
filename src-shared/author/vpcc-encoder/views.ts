import { countFrom } from '../../base/math';
import { findCell, lowestBit, type Cells } from './cells';

/** The coordinates along u and v for projections 0 to 2, whose depth runs along x, y and z (23090-5, Table H-2). */
export const PLANE_AXES = [
  [2, 1],
  [2, 0],
  [0, 1],
] as const;

/** Cells as a patch sees them. A cell shows as a tile of 4 × 4 samples, and a sample in it is `u + 4 * v`. */
export class View {
  /** For each place of a cell. */
  readonly samples: Uint8Array;
  readonly depths: Uint8Array;
  /** For each `4 * sample + depth`. */
  readonly places = new Uint8Array(64);

  constructor(
    readonly cells: Cells,
    readonly axis: number,
  ) {
    const [u, v] = PLANE_AXES[axis]!;
    const along = (place: number, other: number): number => (place >> (2 * other)) & 3;
    this.samples = Uint8Array.from(countFrom(0, 64), (place) => along(place, u) + 4 * along(place, v));
    this.depths = Uint8Array.from(countFrom(0, 64), (place) => along(place, axis));
    for (let place = 0; place < 64; place++) this.places[4 * this.samples[place]! + this.depths[place]!] = place;
  }

  /** In cells. Gives -1 where there is none. */
  cellAt(u: number, v: number, depth: number): number {
    const { cells, axis } = this;
    return axis === 2
      ? findCell(cells, u, v, depth)
      : axis === 1
        ? findCell(cells, v, depth, u)
        : findCell(cells, depth, v, u);
  }

  /** A bit for each sample that shows one of the cell's voxels in `masks`. */
  shadowOf(masks: Int32Array, cell: number): number {
    let shadow = 0;
    for (let half = 0; half < 2; half++)
      for (let word = masks[2 * cell + half]!; word !== 0; word &= word - 1)
        shadow |= 1 << this.samples[32 * half + lowestBit(word)]!;
    return shadow;
  }
}
