// `diff` and `metrics` on inputs that are named by their paths, as the command line and the library take them.
import type { DiffReport, MetricsReport } from '@shared/compare/report';
import type { StreamOptions } from '../stream';
import type { CompareOptions } from './comparison';
import { diff, type DiffOptions } from './diff';
import { metrics, type MetricsOptions } from './metrics';
import { cloudsSide, withSides, type SideOptions } from './open';
import type { Side } from './side';

type InputOptions = StreamOptions & Omit<SideOptions, 'firstFrame'>;

export type DiffFilesOptions = DiffOptions & InputOptions;

export interface MeasureFilesOptions extends Omit<MetricsOptions, 'normals'>, InputOptions {
  /** A PLY file or pattern with the source's normals. */
  normals?: string | undefined;
}

/** Each frame is looked at once. */
const CACHE_BYTES = 32 * 2 ** 20;

const sideOptionsOf = ({ frames, start, video }: CompareOptions & InputOptions): SideOptions => ({
  firstFrame: frames?.first,
  start,
  video,
});

export const withInputs = <T>(
  inputs: readonly [string, string],
  options: CompareOptions & InputOptions,
  work: (a: Side, b: Side) => Promise<T>,
): Promise<T> => withSides(inputs, { cacheBytes: CACHE_BYTES, ...options, ...sideOptionsOf(options) }, work);

export function measureSides(a: Side, b: Side, { normals, ...options }: MeasureFilesOptions): Promise<MetricsReport> {
  const given = normals === undefined ? undefined : cloudsSide(normals, a.stream ?? b.stream, sideOptionsOf(options));
  return metrics(a, b, { ...options, normals: given });
}

/** Where two things part. Each is a stream, a PLY file, pattern or folder, or decoded YUV. */
export const diffFiles = (a: string, b: string, options: DiffFilesOptions = {}): Promise<DiffReport> =>
  withInputs([a, b], options, (ours, theirs) => diff(ours, theirs, options));

/** How far two things are apart. Besides what `diff` takes, one may be a TMIV sequence. */
export const measureFiles = (a: string, b: string, options: MeasureFilesOptions = {}): Promise<MetricsReport> =>
  withInputs([a, b], options, (ours, theirs) => measureSides(ours, theirs, options));
