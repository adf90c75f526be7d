import { Items } from './items';

/** Starts each row with a position and a colour. The byte after them is overwritten too. */
export function startPlyRows(positions: Items<f32>, colours: Items<u8>, count: i32, rows: usize, stride: i32): void {
  for (let at = 0; at < 3 * count; at += 3, rows += stride)
    v128.store(rows, v128.load32_lane(colours.address(at), v128.load(positions.address(at)), 3));
}
