import { useMemo, type ReactNode } from 'react';
import { sumOf } from '@shared/base/math';
import { COST_COMPONENTS, type ComponentCost, type FrameCosts } from '@shared/inspect/blocks/types';
import { blocksService } from '@shared/protocol/blocks';
import { BusyBar } from '../../components/empty-state';
import { formatCount, plural } from '../../components/format';
import { call } from '../../engine/client';
import { sentenceOf } from '../../store/toasts';
import { COMPONENT_COLOURS } from '../../styles/palettes';
import { bitsOf, CostToggle, totalsOf, useFrameCosts } from '../patches/costs';
import { Measure, percent } from './measure';
import { overAllFrames } from './over-all-frames';

type Totals = Omit<FrameCosts, 'patches'>;

const thousandths = (value: number): string => value.toFixed(3);

function Shares({ title, frames }: { title: string; frames: Totals[] }): ReactNode {
  const rowOf = (name: ReactNode, costsOf: (frame: Totals) => ComponentCost[]): ReactNode => {
    // A frame whose blocks were not read counts with neither its bits nor its points.
    const read = frames.filter((frame) => costsOf(frame).length > 0);
    const costs = read.flatMap(costsOf);
    const [bits, points] = [sumOf(costs, bitsOf), sumOf(read, (frame) => frame.points)];
    return (
      bits > 0 && (
        <tr>
          <th>{name}</th>
          <td>{formatCount(bits)}</td>
          <td>{points > 0 && thousandths(bits / points)}</td>
          {(['patches', 'padding', 'emptyBlocks', 'headers'] as const).map((part) => (
            <td key={part}>{percent((100 * sumOf(costs, (cost) => cost[part])) / bits)}</td>
          ))}
        </tr>
      )
    );
  };
  const [occupancy, geometry, attribute] = COST_COMPONENTS.map((component) =>
    rowOf(
      <>
        <span className="swatch" style={{ background: COMPONENT_COLOURS[component] }} /> {component}
      </>,
      ({ components }) => (components[component] ? [components[component]] : []),
    ),
  );
  const problems = [...new Set(frames.flatMap((frame) => frame.problems))];
  return (
    <>
      {(occupancy || geometry || attribute) && (
        <table aria-label={`Video bits of ${title.toLowerCase()}`}>
          <thead>
            <tr>
              <th>{title}</th>
              <th>Bits</th>
              <th>Per point</th>
              <th title="The share of the occupied samples">Patches</th>
              <th title="The share of the samples that are not occupied">Padding</th>
              <th title="The part of the padding that lies in blocks without any occupied sample">of it empty</th>
              <th title="Parameter sets, slice headers and all else that belongs to no block">Headers</th>
            </tr>
          </thead>
          <tbody>
            {occupancy}
            {geometry}
            {attribute}
            {rowOf('total', ({ components }) => Object.values(components))}
          </tbody>
        </table>
      )}
      {problems.length > 0 && (
        <p className="muted">
          {sentenceOf(problems[0])} {problems.length > 1 && `And ${plural(problems.length - 1, 'more reason')}.`}
        </p>
      )}
    </>
  );
}

const useTotals = overAllFrames('Reading the blocks of every frame', (options, task) =>
  call(blocksService.totals, { options }, task),
);

/** The charts of the video's bits, once every frame has been read. */
export function VideoBitCharts(): ReactNode {
  const { result } = useTotals();
  const series = useMemo(() => {
    const totals = result?.map(totalsOf) ?? [];
    const of = (key: 'perPoint' | 'padding'): Float64Array => Float64Array.from(totals, (each) => each[key]);
    return totals.some(({ bits }) => bits > 0) && { perPoint: of('perPoint'), padding: of('padding') };
  }, [result]);
  return (
    series && (
      <>
        <Measure title="Video bits per point" values={series.perPoint} format={thousandths} />
        <Measure title="Video bits on padding" values={series.padding} format={percent} />
      </>
    )
  );
}

export function VideoBits(): ReactNode {
  const { data, error, isLoading } = useFrameCosts();
  const { result, isRunning, run } = useTotals();
  return (
    <>
      <BusyBar isBusy={isLoading} />
      <h3>
        Where the bits go <CostToggle label="In this frame" />
        {!result && (
          <button className="link" disabled={isRunning} onClick={run}>
            {isRunning ? 'Reading…' : 'Read the blocks of every frame'}
          </button>
        )}
      </h3>
      {error && <p className="error">{sentenceOf(error)}</p>}
      {data && <Shares title={`Frame ${data.frame}`} frames={[data]} />}
      {result && <Shares title="All frames" frames={result} />}
    </>
  );
}
