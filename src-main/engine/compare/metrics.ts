import { InputError } from '@shared/base/errors';
import type { CloudMeasurement } from '@shared/compare/metrics/cloud-metrics';
import {
  comparePictures,
  describeFormat,
  haveSameFormat,
  type PlaneComparison,
} from '@shared/compare/metrics/picture-metrics';
import { cloudMetricsOf, formulasOf, pictureMetricsOf, type MeasuredPicture } from '@shared/compare/metrics/summary';
import type { CloudMetrics, MetricPart, MetricsReport, PictureMetrics } from '@shared/compare/report';
import type { Picture } from '@shared/video/picture';
import { mapInOrder } from '../abort';
import measureClouds from '../jobs/measure-clouds';
import { runJob, THREAD_COUNT } from '../pool';
import { Comparison, spanOf, type CompareOptions } from './comparison';
import type { Side } from './side';
import { hasViews, viewsAt } from './views';

export interface MetricsOptions extends CompareOptions {
  /** By default all that the sides have, but for the clouds of two MIV streams. */
  parts?: readonly MetricPart[] | undefined;
  peak?: number | undefined;
  normals?: Side | undefined;
  estimateNormals?: boolean | undefined;
  patches?: boolean | undefined;
  /** Names such as `v3`; by default all. */
  views?: readonly string[] | undefined;
}

function partsOf(comparison: Comparison, wanted: MetricsOptions['parts']): readonly MetricPart[] {
  const possible = { clouds: comparison.hasClouds, videos: comparison.hasVideos, views: hasViews(comparison) };
  const usual = (Object.keys(possible) as MetricPart[]).filter(
    (part) => possible[part] && !(part === 'clouds' && possible.views),
  );
  const lacking = wanted?.find((part) => !possible[part]) ?? (usual.length === 0 ? 'views' : undefined);
  if (lacking)
    throw new InputError(`${comparison.a.name} and ${comparison.b.name} do not both have ${lacking} to measure.`);
  return wanted ?? usual;
}

function normalsFileOf(normals: Side | undefined, frame: number): string | undefined {
  if (normals && !normals.frames.includes(frame))
    throw new InputError(`${normals.name} has no normals for frame ${frame}.`);
  return normals?.cloudFile!(frame);
}

const measured = (name: string, frame: number, { bitDepth }: Picture, planes: PlaneComparison[]): MeasuredPicture => ({
  name,
  frame,
  peak: 2 ** bitDepth - 1,
  planes: planes.map(({ mse, psnr, weighted }) => ({ mse, psnr, ...(weighted && { weighted }) })),
});

async function measureVideos(comparison: Comparison, frame: number): Promise<MeasuredPicture[]> {
  const pictures: MeasuredPicture[] = [];
  for (const { name, a, b } of comparison.videosAt(frame)) {
    if (!a || !b) comparison.notes.add(`Only ${a ? 'A' : 'B'} has the video ${name}.`);
    for (let map = 0; a && b && map < Math.min(a.mapCount, b.mapCount); map++) {
      await comparison.withPictures(frame, { a, b }, map, (ours, theirs) => {
        const label = a.mapCount > 1 ? `${name} map ${map}` : name;
        if (haveSameFormat(ours, theirs)) pictures.push(measured(label, frame, ours, comparePictures(ours, theirs)));
        else
          comparison.notes.add(
            `${name} is not measured where A is ${describeFormat(ours)} and B is ${describeFormat(theirs)}.`,
          );
      });
    }
  }
  return pictures;
}

async function measureViews(
  comparison: Comparison,
  frame: number,
  names?: readonly string[],
): Promise<MeasuredPicture[]> {
  const views = viewsAt(comparison, frame);
  const unknown = names?.find((name) => views.every((view) => view.name !== name));
  if (unknown)
    throw new InputError(`There is no view ${unknown}. The views are ${views.map(({ name }) => name).join(', ')}.`);
  const found: MeasuredPicture[] = [];
  for (const { name, camera, pictures } of views) {
    const pair = names?.includes(name) === false ? undefined : await pictures();
    if (pair) found.push(measured(name, frame, pair[0], comparePictures(...pair, camera)));
  }
  return found;
}

/** How far two sides are apart, frame by frame. */
export async function metrics(a: Side, b: Side, options: MetricsOptions = {}): Promise<MetricsReport> {
  const comparison = new Comparison(a, b, options);
  const { frames, notes } = comparison;
  const parts = partsOf(comparison, options.parts);
  if (comparison.unpaired.length > 0)
    notes.add(`Only frames that both have are measured: A has ${spanOf(a.frames)}, B has ${spanOf(b.frames)}.`);

  async function measureCloudsAt(frame: number): Promise<CloudMeasurement | undefined> {
    const normalsFile = normalsFileOf(options.normals, frame);
    const clouds = await comparison.cloudsAt(frame, options.patches);
    return (
      clouds && runJob(measureClouds, { ...clouds, normalsFile, estimateNormals: options.estimateNormals }, options)
    );
  }
  const measureFrame = async (frame: number) => ({
    frame,
    videos: parts.includes('videos') ? await measureVideos(comparison, frame) : [],
    views: parts.includes('views') ? await measureViews(comparison, frame, options.views) : [],
    clouds: parts.includes('clouds') ? await measureCloudsAt(frame) : undefined,
  });
  const results: Awaited<ReturnType<typeof measureFrame>>[] = [];
  for await (const result of mapInOrder(frames, THREAD_COUNT + 1, measureFrame, options.signal)) {
    results.push(result);
    options.progress?.(results.length, frames.length);
  }

  const measurements = results.flatMap(({ frame, clouds }) => (clouds ? { frame, ...clouds } : []));
  for (const note of new Set(measurements.flatMap((measurement) => measurement.notes))) {
    const where = measurements.filter((measurement) => measurement.notes.includes(note)).map(({ frame }) => frame);
    notes.add(where.length === measurements.length ? note : `In ${spanOf(where)}: ${note}`);
  }
  if (options.patches && !a.stream && !b.stream) notes.add('Only a stream has patches.');
  const clouds: CloudMetrics | undefined =
    measurements.length > 0 ? cloudMetricsOf(measurements, options.peak, [a.name, b.name]) : undefined;
  const [videos, views]: PictureMetrics[][] = (['videos', 'views'] as const).map((part) =>
    pictureMetricsOf(results.flatMap((result) => result[part])),
  );
  const figures = { clouds, videos: videos!, views: views! };
  return { ...comparison.summary, formulas: formulasOf(figures), ...figures };
}
