import { errorMaps } from '@shared/compare/metrics/error-maps';
import { cloudMetricsOf } from '@shared/compare/metrics/summary';
import { toDisplayCloud } from '@shared/inspect/display/cloud';
import type { ComparedClouds, PointMeasure } from '@shared/protocol/compare';
import { encodeMessage } from '@shared/protocol/encoding';
import { defineJob } from '../pool/job';
import { loadAndMeasure, type CloudsToMeasure } from './measure-clouds';

interface Input extends CloudsToMeasure, Pick<ComparedClouds, 'metadata' | 'notes' | 'findings'> {
  names: string[];
  peak?: number | undefined;
  measure: PointMeasure;
  mostPoints: number;
}

/** Two clouds with their errors, encoded for the window. */
export default defineJob('display-errors', (input: Input) => {
  const { metadata, measure, mostPoints, findings } = input;
  const { clouds, measurement } = loadAndMeasure(input, true);
  const [a, b] = (['a', 'b'] as const).map((side) => measurement.perPoint?.[side][measure]?.map(Math.sqrt));
  const largestOf = (values = new Float32Array()): number => values.reduce((most, value) => Math.max(most, value), 0);
  return encodeMessage({
    clouds: {
      a: toDisplayCloud(clouds.a, { metadata: metadata.a, values: a, mostPoints }),
      b: toDisplayCloud(clouds.b, { metadata: metadata.b, values: b, mostPoints }),
    },
    metadata,
    metrics: cloudMetricsOf([{ frame: metadata.a.index, ...measurement }], input.peak, input.names),
    largestError: Math.max(largestOf(a), largestOf(b)),
    maps: a && clouds.a.origins ? errorMaps(metadata.a, clouds.a.origins, a) : [],
    suggestedTransform: measurement.suggestedTransform,
    notes: [...input.notes, ...measurement.notes],
    findings,
  } satisfies ComparedClouds);
});
