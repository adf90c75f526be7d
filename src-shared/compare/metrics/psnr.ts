import { sumOf } from '../../base/math';

export interface Figure {
  /** The mean squared error; for a Hausdorff figure, the largest squared error. */
  mse: number;
  /** In dB. Infinity where there is no error. */
  psnr: number;
}

export const figureOf = (mse: number, peakSquared: number): Figure => ({
  mse,
  psnr: mse > 0 ? 10 * Math.log10(peakSquared / mse) : Infinity,
});

/** MPEG averages decibels over frames. Frames without error are left out of that, unless all are. */
export function meanFigure(figures: readonly Figure[]): Figure {
  const lossy = figures.filter(({ psnr }) => Number.isFinite(psnr));
  return {
    mse: sumOf(figures, ({ mse }) => mse) / figures.length,
    psnr: lossy.length > 0 ? sumOf(lossy, ({ psnr }) => psnr) / lossy.length : Infinity,
  };
}

export const decibels = (psnr: number | undefined): string =>
  psnr === undefined ? '-' : Number.isFinite(psnr) ? psnr.toFixed(4) : 'inf';
