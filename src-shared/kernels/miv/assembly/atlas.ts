import { Items } from '../../assembly/items';

/** A `ScaledPlane` whose samples are nominal, as miv/loaded-atlas.ts writes it. */
@unmanaged
export class Plane {
  samples: Items<u16>;
  columns: Items<i32>;
  rows: Items<i32>;
  /** In samples of its own. */
  width: i32;
  /** All ones, and no less than any sample of a sound picture. */
  mask: i32;

  @inline
  at(x: i32, y: i32): i32 {
    return this.samples[this.rows[y] + this.columns[x]];
  }
}

/** As miv/loaded-atlas.ts writes it. */
@unmanaged
export class Atlas {
  width: i32;
  height: i32;
  /** The patch of each block, or -1. */
  blocks: Items<i32>;
  blockShift: i32;
  blocksInRow: i32;
  geometry: Plane;
  luma: Plane;
  cb: Plane;
  cr: Plane;
  largestColour: i32;
  /** Four for what belongs to no patch, and then four for each patch: what is added to the three components, and 0. */
  offsets: Items<i32>;
  occupancy: Plane;
  /** 0 without occupancy video. */
  leastOccupied: i32;
  transparency: Plane;
  /** 0 without transparency. */
  leastOpaque: i32;
  /** By the value of the transparency. */
  opacities: Items<u16>;

  @inline
  patchAt(x: i32, y: i32): i32 {
    return this.blocks[(y >> this.blockShift) * this.blocksInRow + (x >> this.blockShift)];
  }

  @inline
  offsetsOf(patch: i32): Items<i32> {
    return this.offsets.from(4 * patch + 4);
  }

  /** `count` samples of a row, `step` apart, side by side: where they lie if they do so already, or else in `spare`. */
  row(plane: Plane, x: i32, y: i32, count: i32, step: i32, spare: Items<u16>): Items<u16> {
    const samples = plane.samples.from(plane.rows[y]);
    if (step === 1 && plane.width === this.width) return samples.from(x);
    if (step === 1 && 2 * plane.width === this.width) {
      for (let i = 0; i <= count; i += 8) {
        const four = v128.load64_zero(samples.address((x + i) >> 1));
        v128.store(spare.address(i), v128.shuffle<u16>(four, four, 0, 0, 1, 1, 2, 2, 3, 3));
      }
      return spare.from(x & 1);
    }
    const columns = plane.columns;
    for (let i = 0; i < count; i++, x += step) spare[i] = samples[columns[x]];
    return spare;
  }
}

/** 23090-5, B.3.2, with the fields of a `DepthConversion` that does not round. */
export function makeNominal(samples: Items<u16>, count: i32, right: i32, left: i32, largest: i32): void {
  const most = i16x8.splat(i16(largest >> left));
  for (let i = 0; i < count; i += 8)
    v128.store(samples.address(i), i16x8.shl(i16x8.min_u(i16x8.shr_u(v128.load(samples.address(i)), right), most), left));
}
