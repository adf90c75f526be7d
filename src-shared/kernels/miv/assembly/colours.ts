// What comes before and after `convertToRgb`.
import { Items } from '../../assembly/items';
import { chromas, disparities, lumas, opacities } from './raster';

/** Three planes as triples. It reads and writes up to four samples past `count`. */
export function interleave(a: Items<u16>, b: Items<u16>, c: Items<u16>, count: i32, triples: Items<u16>): void {
  for (let i = 0; i < count; i += 4) {
    const two = v128.load64_lane(b.address(i), v128.load64_zero(a.address(i)), 1);
    const third = v128.load64_zero(c.address(i));
    v128.store(triples.address(3 * i), v128.shuffle<u16>(two, third, 0, 4, 8, 1, 5, 9, 2, 6));
    v128.store(triples.address(3 * i + 8), v128.shuffle<u16>(two, third, 10, 3, 7, 11, 0, 0, 0, 0));
  }
}

/** The texture of `count` samples from `row` of the raster on. */
export function sheetTriples(row: i32, count: i32, triples: Items<u16>): void {
  for (let i = 0; i < count; i++) {
    triples[3 * i] = lumas[row + i];
    store<i32>(triples.address(3 * i + 1), chromas[row + i]);
  }
}

/** Writes red, green, blue and opacity for those samples that are occupied, into an array like the raster. */
export function withOpacity(row: i32, count: i32, rgb: Items<u8>, colours: Items<i32>): void {
  for (let i = 0, at = row; i < count; i++, at++) {
    if (disparities[at] === 0) continue;
    const opacity = opacities.address(0) ? (i32(opacities[at]) + 128) / 257 : 255;
    colours[at] = (load<i32>(rgb.address(3 * i)) & 0xffffff) | (opacity << 24);
  }
}
