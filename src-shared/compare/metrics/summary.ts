import { largestOf } from '../../base/math';
import type { CloudMetrics, MetricsReport, PictureMetrics, PlaneFigures } from '../report';
import { CLOUD_MEASURES, cloudFigures, type CloudMeasure, type CloudMeasurement } from './cloud-metrics';
import { meanFigure } from './psnr';

type Measured = CloudMeasurement & { frame: number };

/** One peak serves all frames. MPEG's sequences give their bit depth in their names, as in `loot_vox10`. */
function peakOf(measurements: readonly Measured[], given: number | undefined, names: readonly string[]) {
  if (given !== undefined) return { peak: given, peakSource: 'as given' };
  const [word, bits] = /vox(\d\d?)(?!\d)/i.exec(names.join(' ')) ?? [];
  if (Number(bits) > 0) return { peak: 2 ** Number(bits) - 1, peakSource: `from "${word}" in the name` };
  const peaks = measurements.flatMap(({ peak }) => peak ?? []);
  return {
    peak: largestOf(peaks, ({ value }) => value),
    peakSource: peaks.every(({ isVoxels }) => isVoxels)
      ? 'the smallest grid of 2^n voxels that holds the points'
      : "the longest side of A's bounding box",
  };
}

export function cloudMetricsOf(
  measurements: readonly Measured[],
  givenPeak: number | undefined,
  names: readonly string[],
): CloudMetrics {
  const { peak, peakSource } = peakOf(measurements, givenPeak, names);
  const frames = measurements.map(({ frame, points, duplicates, aToB, bToA, symmetric, patches }) => ({
    frame,
    points,
    duplicates,
    aToB: cloudFigures(aToB, peak),
    bToA: cloudFigures(bToA, peak),
    symmetric: cloudFigures(symmetric, peak),
    ...(patches.length > 0 && {
      patches: patches.map(({ errors, ...patch }) => ({ ...patch, figures: cloudFigures(errors, peak) })),
    }),
  }));
  const means = (Object.keys(CLOUD_MEASURES) as CloudMeasure[]).flatMap((measure) => {
    const figures = frames.flatMap(({ symmetric }) => symmetric[measure] ?? []);
    return figures.length > 0 ? [[measure, meanFigure(figures)]] : [];
  });
  return { peak, peakSource, frames, mean: Object.fromEntries(means) };
}

export interface MeasuredPicture {
  name: string;
  frame: number;
  peak: number;
  planes: PlaneFigures[];
}

export function pictureMetricsOf(pictures: readonly MeasuredPicture[]): PictureMetrics[] {
  const keyOf = ({ name, peak, planes }: MeasuredPicture): string => `${name} ${peak} ${planes.length}`;
  return [...new Map(pictures.map((picture) => [keyOf(picture), picture]))].map(([key, { name, peak, planes }]) => {
    const frames = pictures
      .filter((picture) => keyOf(picture) === key)
      .map((picture) => ({ frame: picture.frame, planes: picture.planes }));
    const mean = planes.map(({ weighted }, plane) => {
      const figures = frames.map((frame) => frame.planes[plane]!);
      return {
        ...meanFigure(figures),
        ...(weighted && { weighted: meanFigure(figures.map((figure) => figure.weighted!)) }),
      };
    });
    return { name, peak, frames, mean };
  });
}

export function formulasOf({ clouds, videos, views }: Pick<MetricsReport, 'clouds' | 'videos' | 'views'>): string[] {
  const lines: [isUsed: unknown, text: string][] = [
    [
      clouds?.mean.d1,
      `Geometry PSNR = 10 log10(3 p^2 / MSE), with the peak p = ${clouds?.peak} (${clouds?.peakSource}).`,
    ],
    [
      clouds?.mean.d1,
      'D1 is the distance to the nearest point, D2 that along its normal. Hausdorff takes the largest for the mean.',
    ],
    [
      clouds?.mean.y,
      "Colour PSNR = 10 log10(255^2 / MSE) in BT.709 Y'CbCr, against the mean colour of the nearest points.",
    ],
    [
      clouds?.mean.d1,
      'A->B goes over the points of A, B->A over those of B; symmetric is the worse. Duplicate points are merged first.',
    ],
    [
      videos.length + views.length,
      'Picture PSNR = 10 log10(p^2 / MSE) for each plane, with the largest sample value as the peak p.',
    ],
    [
      views.length,
      'WS-PSNR weights each row of an equirectangular view by the cosine of its latitude; for other views it is the PSNR.',
    ],
    [
      clouds?.mean.d1 ?? videos.length + views.length,
      'A PSNR of inf means no error. A mean is that of the finite PSNRs of the frames.',
    ],
  ];
  return lines.flatMap(([isUsed, text]) => (isUsed ? text : []));
}
