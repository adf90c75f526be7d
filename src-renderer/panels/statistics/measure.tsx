import { useMemo, type ReactNode } from 'react';
import { sumOf } from '@shared/base/math';
import { useStudio } from '../../store/studio';
import { FrameChart } from '../timeline/frame-chart';

export const percent = (value: number): string => `${value.toFixed(1)}%`;

const NEUTRAL = '#7f93b2';

export function Measure({
  title,
  values,
  format,
}: {
  title: string;
  values: Float64Array;
  format(value: number): string;
}): ReactNode {
  const frame = useStudio((state) => state.frame);
  const series = useMemo(() => [{ colour: NEUTRAL, values }], [values]);
  const summary = useMemo(() => {
    const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    return `min ${format(least)} · mean ${format(sumOf(values) / values.length)} · max ${format(most)}`;
  }, [values, format]);
  return (
    <section className="measure" aria-label={title}>
      <h3>
        {title} <output title="In the current frame">{format(values[frame] ?? 0)}</output> <small>{summary}</small>
      </h3>
      <FrameChart label={title} series={series} format={format} />
    </section>
  );
}
