import { useState, type ReactNode } from 'react';
import { describeHrdData, type HrdTest } from '@shared/check/hrd/tests';
import type { CheckReport } from '@shared/check/report';
import type { CheckAssumptions } from '@shared/protocol/check';
import { Button, NumberField, Select, Spacer, Toolbar } from '../../components/controls';
import { EmptyState } from '../../components/empty-state';
import { formatBits, formatNumber, plural } from '../../components/format';
import { BufferPlot } from './buffer-plot';
import { assume, useCheck } from './store';

const MODES = [
  ['vbr', 'VBR'],
  ['cbr', 'CBR'],
] as const;
const SOURCES = { stream: 'the stream', user: 'you', level: 'the level', 'frame rate': 'the frame rate' };

function Parameters({ test, frameRate }: { test: HrdTest; frameRate: number }): ReactNode {
  const assumptions = useCheck((state) => state.assumptions);
  const change = (hrd: CheckAssumptions['hrd']): void =>
    assume({ ...assumptions, hrd: { ...assumptions.hrd, ...hrd } });
  const field = (
    label: string,
    unit: string,
    value: number,
    step: number,
    onChange: (value: number) => void,
  ): ReactNode => (
    <label className="row hrd-field">
      <NumberField
        label={label}
        value={Number(formatNumber(value))}
        min={step}
        step={step}
        width={step < 1 ? 52 : 78}
        onChange={onChange}
      />
      {unit}
    </label>
  );
  return (
    <>
      {field('Bit rate', 'bit/s', test.bitRate, 1, (bitRate) => change({ bitRate }))}
      {field('Size of the coded atlas buffer', 'bit buffer', test.cabSize, 1, (cabSize) => change({ cabSize }))}
      {field('Initial delay', 's delay', test.initialDelay, 0.001, (initialDelay) => change({ initialDelay }))}
      {test.timingFrom !== 'stream' &&
        field('Frame rate', 'frames/s', frameRate, 0.001, (rate) => assume({ ...assumptions, frameRate: rate }))}
      <Select
        label="Delivery"
        value={test.isCbr ? 'cbr' : 'vbr'}
        options={MODES}
        onChange={(mode) => change({ isCbr: mode === 'cbr' })}
      />
      <Spacer />
      {(test.parametersFrom === 'user' || assumptions.frameRate !== undefined) && (
        <Button onClick={() => assume({ logs: assumptions.logs, hrd: {} })}>Reset</Button>
      )}
    </>
  );
}

export function HrdView({ report, tests }: { report: CheckReport; tests: HrdTest[] }): ReactNode {
  const [chosen, setChosen] = useState<number>();
  const index = Math.min(
    chosen ??
      Math.max(
        0,
        tests.findIndex(({ type }) => type === 'II'),
      ),
    tests.length - 1,
  );
  const test = tests[index];
  if (!test) return <EmptyState title="The stream has no atlas frames to buffer" />;
  const hasSchedules = tests.some((other) => other.index > 0);
  const options = tests.map(
    (other, i) =>
      [i, `${describeHrdData(other)}, Type ${other.type}${hasSchedules ? `, schedule ${other.index}` : ''}`] as const,
  );
  return (
    <>
      <Toolbar>
        <Select
          label="HRD test: Type I counts tiles and filler, Type II all atlas data"
          value={index}
          options={options}
          onChange={(i) => setChosen(i)}
        />
        <Parameters test={test} frameRate={report.frameRate} />
      </Toolbar>
      <BufferPlot test={test} />
      <p className="check-hint" role="status">
        <span className={test.faultCount > 0 ? 'error' : 'success'}>
          {test.faultCount > 0 ? plural(test.faultCount, 'fault') : 'No fault'}.
        </span>{' '}
        The coded buffer peaks at {formatBits(test.cabPeak)} of {formatBits(test.cabSize)}, the decoded buffer at{' '}
        {test.dabSize > 0 ? `${test.dabPeak} of ${plural(test.dabSize, 'frame')}` : plural(test.dabPeak, 'frame')}.
        Parameters from {SOURCES[test.parametersFrom]}, times from {SOURCES[test.timingFrom]}.
      </p>
    </>
  );
}
