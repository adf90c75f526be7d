// The Bjøntegaard delta rate, with the piecewise cubic interpolation of ITU-T HSTP-VID-WPOM.
import { countFrom, sumOf } from '../../base/math';

export interface RatePoint {
  rate: number;
  psnr: number;
}

/** Negative where the tested curve needs fewer bits. */
export type BdRate = { percent: number; from: number; to: number } | { reason: string };

interface Curve {
  xs: number[];
  ys: number[];
}

/** The slopes of Fritsch and Carlson, which keep a rising curve rising between its points. */
function slopesOf({ xs, ys }: Curve): number[] {
  const widths = xs.slice(1).map((x, i) => x - xs[i]!);
  const chords = widths.map((width, i) => (ys[i + 1]! - ys[i]!) / width);
  if (chords.length === 1) return [chords[0]!, chords[0]!];
  const atEnd = (outer: number, inner: number): number => {
    const [a, b] = [widths[outer]!, widths[inner]!];
    return Math.max(0, ((2 * a + b) * chords[outer]! - a * chords[inner]!) / (a + b));
  };
  const inside = chords.slice(1).map((after, i) => {
    const [ofBefore, ofAfter] = [2 * widths[i + 1]! + widths[i]!, widths[i + 1]! + 2 * widths[i]!];
    return (ofBefore + ofAfter) / (ofBefore / chords[i]! + ofAfter / after);
  });
  return [atEnd(0, 1), ...inside, atEnd(chords.length - 1, chords.length - 2)];
}

function areaUnder(curve: Curve, from: number, to: number): number {
  const { xs, ys } = curve;
  const slopes = slopesOf(curve);
  return sumOf(countFrom(0, xs.length - 1), (i) => {
    const [start, end, width] = [Math.max(from, xs[i]!), Math.min(to, xs[i + 1]!), xs[i + 1]! - xs[i]!];
    const valueAt = (x: number): number => {
      const t = (x - xs[i]!) / width;
      const near = (1 - t) ** 2 * ((1 + 2 * t) * ys[i]! + t * width * slopes[i]!);
      return near + t ** 2 * ((3 - 2 * t) * ys[i + 1]! - (1 - t) * width * slopes[i + 1]!);
    };
    // Simpson's rule is exact for a cubic.
    return end > start ? ((end - start) / 6) * (valueAt(start) + 4 * valueAt((start + end) / 2) + valueAt(end)) : 0;
  });
}

function curveOf(points: readonly RatePoint[]): Curve {
  const lossy = points.filter(({ psnr }) => Number.isFinite(psnr)).sort((a, b) => a.rate - b.rate);
  return { xs: lossy.map(({ psnr }) => psnr), ys: lossy.map(({ rate }) => Math.log10(rate)) };
}

const rises = (values: number[]): boolean => values.every((value, i) => i === 0 || value > values[i - 1]!);

/** The mean change of rate from `anchor` to `tested` at equal PSNR, over the PSNRs that both reach. */
export function bdRate(anchor: readonly RatePoint[], tested: readonly RatePoint[]): BdRate {
  const curves = [curveOf(anchor), curveOf(tested)] as const;
  if (curves.some(({ xs }) => xs.length < 2)) return { reason: 'a series has fewer than two lossy points' };
  if (!curves.every(({ xs, ys }) => rises(xs) && rises(ys))) return { reason: 'PSNR does not rise with the rate' };
  const from = Math.max(...curves.map(({ xs }) => xs[0]!));
  const to = Math.min(...curves.map(({ xs }) => xs.at(-1)!));
  if (from >= to) return { reason: 'the series have no PSNR in common' };
  const gap = (areaUnder(curves[1], from, to) - areaUnder(curves[0], from, to)) / (to - from);
  return { percent: 100 * (10 ** gap - 1), from, to };
}
