import { countFrom, largestOf } from '@shared/base/math';
import type { Statistics, VideoStatistics } from '@shared/inspect/statistics';
import { COMPONENT_COLOURS } from '../../styles/palettes';
import type { Series } from './frame-chart';

export const formatQp = (qp: number): string => (Number.isNaN(qp) ? '?' : String(Number(qp.toFixed(1))));

/** Such as `I 24 P 27`: the type and the QP of each picture that a video has for a frame. */
export const picturesText = ({ types, qps }: VideoStatistics, frame: number): string =>
  (qps[frame] ?? []).map((qp, i) => `${types[frame]![i]} ${formatQp(qp)}`).join(' ');

/** A line for each video and each map in it; those after a video's first are dashed. */
export const qpSeries = ({ videos, patches }: Statistics): Series[] =>
  videos.flatMap(({ component, qps }) =>
    countFrom(
      0,
      largestOf(qps, ({ length }) => length),
    ).map((map) => ({
      colour: COMPONENT_COLOURS[component],
      isDashed: map > 0,
      values: Float64Array.from(patches, (_, frame) => qps[frame]?.[map] ?? NaN),
    })),
  );
