import type { Finding } from '../../base/findings';
import { sumOf } from '../../base/math';
import type { Cell } from '../../formats/csv';
import { meanFigure } from '../metrics/psnr';
import type { MetricsReport } from '../report';
import { bdRate, type BdRate } from './bd-rate';

export const RD_MEASURES = {
  d1: 'D1',
  d2: 'D2',
  y: 'Y',
  cb: 'Cb',
  cr: 'Cr',
  viewY: 'View Y',
  viewCb: 'View Cb',
  viewCr: 'View Cr',
} as const;
export type RdMeasure = keyof typeof RD_MEASURES;

export const RD_RATES = { kbitPerSecond: 'kbit/s', bitsPerPoint: 'bits per point' } as const;
export type RdRate = keyof typeof RD_RATES;

/** One stream. Its rates are those of all its bytes over all its frames. */
export interface RdPoint {
  file: string;
  byteLength: number;
  frameCount: number;
  kbitPerSecond: number;
  /** For each point of the source, where that is clouds. */
  bitsPerPoint?: number | undefined;
  /** Means over the frames, in dB: symmetric for clouds, and WS-PSNR over all views. */
  psnr: Partial<Record<RdMeasure, number>>;
}

export interface RdSeries {
  name: string;
  /** By rising rate. */
  points: RdPoint[];
}

export interface RdReport {
  source: string;
  /** The first is the anchor. */
  series: RdSeries[];
  bdRates: ({ series: string; measure: RdMeasure } & BdRate)[];
  notes: string[];
  findings: Finding[];
}

export const bitsPerFrame = ({ byteLength, frameCount }: RdPoint): number => (8 * byteLength) / frameCount;

/** `report` has the source as A. */
export function rdPointOf(
  stream: Pick<RdPoint, 'file' | 'byteLength' | 'frameCount'>,
  frameRate: number,
  { clouds, views }: MetricsReport,
): RdPoint {
  const point: RdPoint = { ...stream, kbitPerSecond: 0, psnr: {} };
  point.kbitPerSecond = (bitsPerFrame(point) * frameRate) / 1000;
  if (clouds)
    point.bitsPerPoint = (bitsPerFrame(point) * clouds.frames.length) / sumOf(clouds.frames, ({ points }) => points.a);
  for (const measure of ['d1', 'd2', 'y', 'cb', 'cr'] as const)
    if (clouds?.mean[measure]) point.psnr[measure] = clouds.mean[measure].psnr;
  for (const [plane, measure] of (['viewY', 'viewCb', 'viewCr'] as const).entries()) {
    const figures = views.flatMap(({ mean }) => mean[plane]?.weighted ?? []);
    if (figures.length > 0) point.psnr[measure] = meanFigure(figures).psnr;
  }
  return point;
}

export const rdMeasuresIn = (series: readonly RdSeries[]): RdMeasure[] =>
  (Object.keys(RD_MEASURES) as RdMeasure[]).filter((measure) =>
    series.some(({ points }) => points.some(({ psnr }) => psnr[measure] !== undefined)),
  );

/** Of each series against the first. Bits per frame serve as the rate, so that a signalled frame rate plays no part. */
export function bdRatesOf(series: readonly RdSeries[]): RdReport['bdRates'] {
  const curveOf = ({ points }: RdSeries, measure: RdMeasure) =>
    points.map((point) => ({ rate: bitsPerFrame(point), psnr: point.psnr[measure] ?? NaN }));
  return series.slice(1).flatMap((tested) =>
    rdMeasuresIn(series).map((measure) => ({
      series: tested.name,
      measure,
      ...bdRate(curveOf(series[0]!, measure), curveOf(tested, measure)),
    })),
  );
}

export const bdRateText = (rate: BdRate): string =>
  'reason' in rate ? `none: ${rate.reason}` : `${rate.percent > 0 ? '+' : ''}${rate.percent.toFixed(2)}%`;

/** A row for each stream, with the BD-rates of its series beside it. */
export function rdRows({ series, bdRates }: RdReport): Cell[][] {
  const measures = rdMeasuresIn(series);
  const percentOf = (name: string, measure: RdMeasure): Cell => {
    const rate = bdRates.find((each) => each.series === name && each.measure === measure);
    return rate && 'percent' in rate ? rate.percent : undefined;
  };
  return [
    [
      'series',
      'file',
      'frames',
      'bytes',
      'kbitPerSecond',
      'bitsPerPoint',
      ...measures,
      ...measures.map((measure) => `${measure}BdRate`),
    ],
    ...series.flatMap(({ name, points }) =>
      points.map(({ file, frameCount, byteLength, kbitPerSecond, bitsPerPoint, psnr }) => [
        name,
        file,
        frameCount,
        byteLength,
        kbitPerSecond,
        bitsPerPoint,
        ...measures.map((measure) => (psnr[measure] === Infinity ? 'inf' : psnr[measure])),
        ...measures.map((measure) => percentOf(name, measure)),
      ]),
    ),
  ];
}
