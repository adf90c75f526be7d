import { expect, test } from 'vitest';
import { bdRate } from './bd-rate';

const curve = (rates: number[], psnrs: number[]) => rates.map((rate, i) => ({ rate, psnr: psnrs[i] }));
const anchor = curve([9487.76, 4593.6, 2486.44, 1358.24], [40.037, 38.615, 36.845, 34.851]);

// The example of Friedrich-Alexander-Universität's package `bjontegaard`, with that package's result for PCHIP.
test('the published example gives -4.4175%', () => {
  const tested = curve([9787.8, 4469, 2451.52, 1356.24], [40.121, 38.651, 36.97, 34.987]);
  expect(bdRate(anchor, tested)).toEqual({ percent: expect.closeTo(-4.417485350589045, 9), from: 34.987, to: 40.037 });
});

test('half the rate is -50%, and a lossless point plays no part', () => {
  const tested = [...anchor.map(({ rate, psnr }) => ({ rate: rate / 2, psnr })), { rate: 1e6, psnr: Infinity }];
  expect(bdRate(anchor, tested)).toMatchObject({ percent: expect.closeTo(-50, 9) });
});

test('two straight lines that double the rate in 3 dB, and lie 1 dB apart, differ by the cube root of 2', () => {
  expect(bdRate(curve([1, 4], [30, 36]), curve([1, 2, 8], [29, 32, 38]))).toMatchObject({
    percent: expect.closeTo(100 * (Math.cbrt(2) - 1), 9),
  });
});

test.each([
  [curve([1], [36]), 'fewer than two'],
  [curve([1, 2, 3], [36, 38, 37]), 'does not rise'],
  [curve([1, 2], [20, 30]), 'no PSNR in common'],
])('what has no BD-rate says why: %#', (tested, reason) => {
  expect(bdRate(anchor, tested)).toEqual({ reason: expect.stringContaining(reason) });
});
