// As widening.ts, for 4:2:0 chroma that the VUI puts elsewhere than on even columns and between rows (H.274, Table 3).
import { Items, itemsAt } from './items';
import { Plane } from './plane';
import { fourSamples, unitChroma, wideChroma } from './widening';

/**
 * TMC2's filters, in 256ths, on five chroma samples round the nearest. There is a row for an even and one for an odd
 * luma sample, for chroma that lies on the even one, between the two, and on the odd one.
 */
const TAPS = itemsAt<f32>(
  memory.data<f32>([
    0, 0, 256, 0, 0, 0, -16, 144, 144, -16,
    -8, 64, 216, -16, 0, 0, -16, 216, 64, -8,
    -16, 144, 144, -16, 0, 0, 0, 256, 0, 0,
  ]),
);

/** A square's chroma with two more samples on each side, and that in 16 rows, from -0.5 to 0.5. */
const coded = itemsAt<u16>(memory.data(16 * 12 * 2, 16));
const tall = itemsAt<f32>(memory.data(16 * 16 * 4, 16));

/** `offset` is in half luma samples. */
function tap(offset: i32, parity: i32, k: i32): v128 {
  return f32x4.splat(TAPS[10 * offset + 5 * parity + k] / 256);
}

/** `location` is Chroma420LocType, from 1 to 5. */
export function readSitedChroma(plane: Plane, x: i32, y: i32, location: i32, out: Items<u16>): void {
  const across = location & 1;
  const down = location < 2 ? 1 : location < 4 ? 0 : 2;
  plane.read((x >> 1) - 2, (y >> 1) - 2, 12, coded);
  for (let row = 0; row < 16; row++) {
    for (let i = 0; i < 12; i += 4) {
      let sum = f32x4.splat(0);
      for (let k = 0; k < 5; k++) {
        const samples = unitChroma(fourSamples(coded, 16 * ((row >> 1) + k) + i), plane.largest);
        sum = f32x4.add(sum, f32x4.mul(tap(down, row & 1, k), samples));
      }
      v128.store(tall.address(16 * row + i), sum);
    }
  }
  for (let i = 0; i < 256; i += 8) {
    let even = f32x4.splat(0);
    let odd = even;
    for (let k = 0; k < 5; k++) {
      const samples = v128.load(tall.address((i & ~15) + ((i & 8) >> 1) + k));
      even = f32x4.add(even, f32x4.mul(tap(across, 0, k), samples));
      odd = f32x4.add(odd, f32x4.mul(tap(across, 1, k), samples));
    }
    v128.store(out.address(i), v128.or(wideChroma(even), i32x4.shl(wideChroma(odd), 16)));
  }
}
