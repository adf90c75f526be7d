import { expect, test } from 'vitest';
import { clamp, countFrom, largestOf, shortestSingle, sumOf } from './math';

test('sums and maxima take nothing, typed arrays, and more items than a call has room for', () => {
  expect([sumOf([]), largestOf([]), sumOf(Uint8Array.of(200, 100))]).toEqual([0, 0, 300]);
  expect(largestOf(countFrom(1, 500_000), (value) => 2 * value)).toBe(1_000_000);
});

test('an empty range has no numbers, and clamps to its start', () => {
  expect(countFrom(4, -1)).toEqual([]);
  expect(clamp(5, 0, -1)).toBe(0);
});

test('a single-precision value loses its spurious digits, and a double keeps its own', () => {
  expect([Math.fround(0.1), 1 / 3].map(shortestSingle)).toEqual([0.1, 1 / 3]);
});
