import './statistics.css';
import { useMemo, type ReactNode } from 'react';
import { create } from 'zustand';
import { sumOf } from '@shared/base/math';
import { PARTS, type Statistics } from '@shared/inspect/statistics';
import { streamService } from '@shared/protocol/stream';
import { Pending } from '../../components/empty-state';
import { formatBits, formatBytes, formatCount, formatNumber } from '../../components/format';
import { NoFrames } from '../../components/frame';
import { call } from '../../engine/client';
import { useQuery } from '../../engine/use-query';
import { useStudio } from '../../store/studio';
import { runTask } from '../../store/tasks';
import { COMPONENT_COLOURS } from '../../styles/palettes';
import { FrameChart } from '../timeline/frame-chart';

const NEUTRAL = '#7f93b2';

function Measure({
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

/** Kept while the panel is hidden, since counting reconstructs every frame. */
const usePointCounts = create<{ key?: string; counts?: Float64Array | undefined; isCounting?: boolean }>(() => ({}));

function Points(): ReactNode {
  const options = useStudio((state) => state.reconstruction);
  const key = JSON.stringify([useStudio(({ stream }) => stream?.revision), options]);
  const { counts, isCounting, key: countedKey } = usePointCounts();
  async function count(): Promise<void> {
    usePointCounts.setState({ isCounting: true });
    const result = await runTask('Counting points', (task) => call(streamService.pointCounts, { options }, task));
    usePointCounts.setState({ key, counts: result, isCounting: false });
  }
  if (counts && countedKey === key) return <Measure title="Points" values={counts} format={formatCount} />;
  return (
    <h3>
      Points
      <button className="link" disabled={isCounting} onClick={count}>
        {isCounting ? 'Counting…' : 'Reconstruct every frame and count them'}
      </button>
    </h3>
  );
}

const percent = (value: number): string => `${value.toFixed(1)}%`;
const tenths = (value: number): string => value.toFixed(1);

function Totals({ bits, videos, frameRate, isFrameRateSignalled }: Statistics): ReactNode {
  const parts = PARTS.map((part) => ({ part, sum: sumOf(bits[part]) })).filter(({ sum }) => sum > 0);
  const total = sumOf(parts, ({ sum }) => sum);
  const cells = (sum: number): ReactNode => (
    <>
      <td>{formatCount(sum / 8)}</td>
      <td>{percent((100 * sum) / total)}</td>
      <td>{formatBits((sum * frameRate) / bits.atlas.length)}/s</td>
    </>
  );
  return (
    <>
      <table aria-label="Bits by component">
        <thead>
          <tr>
            <th>Component</th>
            <th>Bytes</th>
            <th>Share</th>
            <th>
              At {formatNumber(frameRate, 4)} fps{!isFrameRateSignalled && ' (assumed)'}
            </th>
          </tr>
        </thead>
        <tbody>
          {parts.map(({ part, sum }) => (
            <tr key={part}>
              <th>
                <span className="swatch" style={{ background: COMPONENT_COLOURS[part] }} /> {part}
              </th>
              {cells(sum)}
            </tr>
          ))}
          <tr>
            <th>total</th>
            {cells(total)}
          </tr>
        </tbody>
      </table>
      {videos.length > 0 && (
        <table aria-label="Videos">
          <thead>
            <tr>
              <th>Video</th>
              <th>Format</th>
              <th>Size</th>
              <th>I</th>
              <th>P</th>
              <th>B</th>
            </tr>
          </thead>
          <tbody>
            {videos.map(({ name, codec, format, byteLength, types }) => (
              <tr key={name}>
                <th>{name.replaceAll('_', ' ').replaceAll(/\d+/g, ' $&')}</th>
                <td className="words">
                  {codec.toUpperCase()}{' '}
                  {format && `${format.width}×${format.height} ${[...format.chroma].join(':')} ${format.bitDepth}-bit`}
                </td>
                <td>{formatBytes(byteLength)}</td>
                {['I', 'P', 'B'].map((type) => (
                  <td key={type}>{formatCount(types.join('').split(type).length - 1)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}

export function StatisticsPanel(): ReactNode {
  const query = useQuery(streamService.statistics, {}, { isBackground: true });
  const statistics = query.data;
  if (!statistics) return <Pending query={query} />;
  if (statistics.patches.length === 0) return <NoFrames />;
  return (
    <div className="statistics" tabIndex={0}>
      <div>
        <Measure title="Patches" values={statistics.patches} format={formatCount} />
        <Measure title="Atlas fill" values={statistics.fill} format={percent} />
        <Measure title="Bits per patch" values={statistics.bitsPerPatch} format={tenths} />
        <Points />
      </div>
      <div>
        <Totals {...statistics} />
      </div>
    </div>
  );
}
