/** The slope of the filter at its first zero. */
const SLOPE = -0.75;

/**
 * Interpolates from the 4 by 4 samples whose second in the second row is `at`. `place` holds how far the position lies
 * right of that sample and below it, and takes the result as its third element.
 */
export function interpolateCubic(samples: Uint16Array, at: number, stride: number, place: Float64Array): void {
  const a = place[0]!;
  const b = place[1]!;
  const a0 = SLOPE * a * (1 - a) * (1 - a);
  const a3 = SLOPE * a * a * (1 - a);
  const a2 = a * a * (3 - 2 * a) - a0;
  const a1 = 1 - a0 - a2 - a3;
  const b0 = SLOPE * b * (1 - b) * (1 - b);
  const b3 = SLOPE * b * b * (1 - b);
  const b2 = b * b * (3 - 2 * b) - b0;
  const b1 = 1 - b0 - b2 - b3;
  const r0 = at - stride;
  const r2 = at + stride;
  const r3 = r2 + stride;
  place[2] =
    b0 * (a0 * samples[r0 - 1]! + a1 * samples[r0]! + a2 * samples[r0 + 1]! + a3 * samples[r0 + 2]!) +
    b1 * (a0 * samples[at - 1]! + a1 * samples[at]! + a2 * samples[at + 1]! + a3 * samples[at + 2]!) +
    b2 * (a0 * samples[r2 - 1]! + a1 * samples[r2]! + a2 * samples[r2 + 1]! + a3 * samples[r2 + 2]!) +
    b3 * (a0 * samples[r3 - 1]! + a1 * samples[r3]! + a2 * samples[r3 + 1]! + a3 * samples[r3 + 2]!);
}
