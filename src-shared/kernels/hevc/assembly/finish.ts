import { deblockRow } from './deblocking';
import { fillBlock } from './numbers';
import { ctbLog2, height, width } from './parameters';
import { addressOf, ctbAt, ctbColumns, ctbRows, depthOf, planeCount, shiftX, shiftY, strideOf } from './picture';
import { offsetRow } from './sao';

function fillWithGrey(x: i32, y: i32): void {
  for (let plane = 0; plane < planeCount(); plane++) {
    const columns = min(1 << ctbLog2, width - x) >> shiftX(plane);
    const rows = min(1 << ctbLog2, height - y) >> shiftY(plane);
    fillBlock(addressOf(plane, x, y), strideOf(plane), columns, rows, 1 << (depthOf(plane) - 1));
  }
}

/** Makes grey what no slice has given, and runs the loop filters, row by row while the samples are in the cache. */
export function finishPicture(): void {
  for (let row = 0; row < ctbRows; row++)
    for (let column = 0; column < ctbColumns; column++)
      if (!ctbAt(column, row).segment) fillWithGrey(column << ctbLog2, row << ctbLog2);
  for (let row = 0; row < ctbRows + 2; row++) {
    if (row < ctbRows) deblockRow(row);
    offsetRow(row - 1, false);
    offsetRow(row - 2, true);
  }
}

/** Turns samples into bytes, and may write up to 15 more. */
export function narrowRow(to: usize, from: usize, count: i32): void {
  for (let i = 0; i < count; i += 16)
    v128.store(to + i, i8x16.narrow_i16x8_u(v128.load(from + (i << 1)), v128.load(from + (i << 1), 16)));
}
