import { expect, test } from 'vitest';
import { bitDepthTable, occupancyThreshold } from './bit-depth';

test.each([
  [10, 8, true, 1023, 255],
  [10, 8, true, 7, 1],
  [10, 8, false, 300, 255],
  [10, 8, false, 7, 7],
  [8, 10, true, 255, 1020],
  [8, 10, false, 255, 255],
])('B.3.2 from %i to %i bits, aligned %s, takes %i to %i', (coded, bitDepth, isMsbAligned, sample, value) => {
  expect(bitDepthTable(coded, { bitDepth, isMsbAligned })[sample]).toBe(value);
});

test("TMC2's conversion rounds, and stays within the range", () => {
  const table = bitDepthTable(10, { bitDepth: 8, isMsbAligned: false, isScaled: true });
  expect([table[5], table[6], table[1023]]).toEqual([1, 2, 255]);
});

test('video that is aligned to the top is truncated under either reading', () => {
  expect(bitDepthTable(10, { bitDepth: 8, isMsbAligned: true, isScaled: true })[7]).toBe(1);
});

test('the occupancy threshold is given for 8 bits', () => {
  const at = (bitDepth: number) => occupancyThreshold({ threshold: 5, bitDepth, isMsbAligned: false });
  expect([at(10), at(8), at(7), at(1)]).toEqual([20, 5, 2, 0]);
});
