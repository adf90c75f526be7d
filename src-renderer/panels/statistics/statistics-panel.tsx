import './statistics.css';
import { useMemo, type ReactNode } from 'react';
import { sumOf } from '@shared/base/math';
import { PARTS, type Statistics, type VideoStatistics } from '@shared/inspect/statistics';
import { streamService } from '@shared/protocol/stream';
import { Pending } from '../../components/empty-state';
import { formatBits, formatBytes, formatCount, formatNumber } from '../../components/format';
import { NoFrames } from '../../components/frame';
import { call } from '../../engine/client';
import { useQuery } from '../../engine/use-query';
import { useStudio } from '../../store/studio';
import { COMPONENT_COLOURS } from '../../styles/palettes';
import { FrameChart } from '../timeline/frame-chart';
import { formatQp, picturesText, qpSeries } from '../timeline/qp';
import { Measure, percent } from './measure';
import { overAllFrames } from './over-all-frames';
import { VideoBitCharts, VideoBits } from './video-bits';

const usePointCounts = overAllFrames('Counting points', (options, task) =>
  call(streamService.pointCounts, { options }, task),
);

function Points(): ReactNode {
  const { result: counts, isRunning: isCounting, run: count } = usePointCounts();
  if (counts) return <Measure title="Points" values={counts} format={formatCount} />;
  return (
    <h3>
      Points
      <button className="link" disabled={isCounting} onClick={count}>
        {isCounting ? 'Counting…' : 'Reconstruct every frame and count them'}
      </button>
    </h3>
  );
}

function Qps({ statistics }: { statistics: Statistics }): ReactNode {
  const frame = useStudio((state) => state.frame);
  const series = useMemo(() => qpSeries(statistics), [statistics]);
  return (
    <section className="measure" aria-label="QP by picture">
      <h3>
        QP by picture
        {statistics.videos.map((video) => (
          <output key={video.name} title={`${video.name}, in the current frame`}>
            <span className="swatch" style={{ background: COMPONENT_COLOURS[video.component] }} />{' '}
            {picturesText(video, frame) || 'none'}
          </output>
        ))}
        {series.some(({ isDashed }) => isDashed) && <small>dashed: further maps</small>}
      </h3>
      <FrameChart label="QP by picture" series={series} isLines format={formatQp} />
    </section>
  );
}

function meanQp({ qps }: VideoStatistics): string {
  const known = qps.flat().filter((qp) => !Number.isNaN(qp));
  return formatQp(sumOf(known) / known.length);
}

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
              <th title="The mean over its pictures">QP</th>
            </tr>
          </thead>
          <tbody>
            {videos.map(({ name, codec, format, byteLength, types }, i) => (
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
                <td>{meanQp(videos[i]!)}</td>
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
        {statistics.videos.length > 0 && <Qps statistics={statistics} />}
        <Points />
        <VideoBitCharts />
      </div>
      <div>
        <Totals {...statistics} />
        {statistics.videos.length > 0 && <VideoBits />}
      </div>
    </div>
  );
}
