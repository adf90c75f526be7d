import { ChartSpline, Download, File, Folder, Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  bdRateText,
  RD_MEASURES,
  RD_RATES,
  rdMeasuresIn,
  type RdPoint,
  type RdRate,
  type RdReport,
} from '@shared/compare/rd/report';
import { notesOf } from '@shared/compare/tables';
import { Button, Checkbox, Divider, IconButton, Select, Spacer, Toolbar } from '../../components/controls';
import { BusyBar, EmptyState } from '../../components/empty-state';
import { Table, type Column } from '../../components/table';
import { baseName } from '../../store/session';
import { reportError } from '../../store/toasts';
import { Notes, psnrText } from '../compare/parts';
import { Curves } from './curves';
import { addStream, ask, chooseSource, measure, save, useRd, type Input } from './store';
import '../compare/compare.css';
import './rd.css';

function Setting(): ReactNode {
  const { source, inputs, series, estimateNormals, isMeasuring } = useRd();
  return (
    <fieldset className="rd-setting" disabled={isMeasuring}>
      <Toolbar>
        <span className="muted">Source</span>
        <IconButton
          icon={File}
          title="Choose a file as the source"
          onClick={() => chooseSource('open').catch(reportError)}
        />
        <IconButton
          icon={Folder}
          title="Choose a folder as the source"
          onClick={() => chooseSource('folder').catch(reportError)}
        />
        <span className="rd-source ellipsis" title={source}>
          {source ? baseName(source) : 'none'}
        </span>
        <Divider />
        <span className="muted">Series</span>
        <input
          className="rd-series"
          aria-label="Series"
          value={series}
          onChange={(event) => useRd.setState({ series: event.target.value })}
        />
        <IconButton icon={Plus} title="Add a stream to this series" onClick={() => addStream().catch(reportError)} />
        <Divider />
        <Checkbox label="D2" value={estimateNormals} onChange={(value) => ask({ estimateNormals: value })} />
        <Button isPrimary disabled={!source || inputs.length === 0} onClick={() => void measure()}>
          Measure
        </Button>
      </Toolbar>
    </fieldset>
  );
}

function columnsOf(report: RdReport | undefined, isMeasuring: boolean): Column<Input>[] {
  const pointOf = ({ series, file }: Input): RdPoint | undefined =>
    report?.series.find(({ name }) => name === series)?.points.find((point) => point.file === file);
  const figure = (
    title: string,
    value: (point: RdPoint) => number | undefined,
    text: (value: number) => string,
  ): Column<Input> => {
    const valueOf = (input: Input): number | undefined => [pointOf(input)].map((point) => point && value(point))[0];
    const textOf = (input: Input): string => (valueOf(input) === undefined ? '' : text(valueOf(input)!));
    return { title, width: Math.max(58, 7 * title.length + 16), isNumeric: true, value: valueOf, render: textOf };
  };
  const replace = (input: Input, ...others: Input[]): void =>
    ask({ inputs: useRd.getState().inputs.flatMap((each) => (each === input ? others : each)) });
  return [
    {
      title: 'Series',
      hint: 'The first is the anchor. Double-click to rename',
      width: 80,
      value: ({ series }) => series,
      edit: isMeasuring ? undefined : (input, series) => replace(input, { ...input, series }),
    },
    { title: 'Stream', width: 110, grows: true, value: ({ file }) => baseName(file) },
    figure(
      'kbit/s',
      (point) => point.kbitPerSecond,
      (value) => value.toFixed(0),
    ),
    figure(
      'Bits/point',
      (point) => point.bitsPerPoint,
      (value) => value.toFixed(3),
    ),
    ...rdMeasuresIn(report?.series ?? []).map((each) => figure(RD_MEASURES[each], ({ psnr }) => psnr[each], psnrText)),
    {
      title: '',
      width: 34,
      value: () => undefined,
      render: (input) => (
        <IconButton
          icon={X}
          title={`Remove ${baseName(input.file)}`}
          disabled={isMeasuring}
          onClick={() => replace(input)}
        />
      ),
    },
  ];
}

function Result({ report }: { report: RdReport }): ReactNode {
  const { measure: wanted, rate: wantedRate } = useRd();
  const measures = rdMeasuresIn(report.series);
  const shown = measures.find((each) => each === wanted) ?? measures[0];
  if (!shown) return <EmptyState title="Nothing could be measured" />;
  const rates = (Object.keys(RD_RATES) as RdRate[]).filter((each) => report.series[0]!.points[0]![each] !== undefined);
  const rate = rates.includes(wantedRate) ? wantedRate : rates[0]!;
  const gains = report.bdRates.filter((each) => each.measure === shown);
  return (
    <>
      <Toolbar>
        <Select
          label="Measure"
          value={shown}
          options={measures.map((each) => [each, RD_MEASURES[each]])}
          onChange={(value) => useRd.setState({ measure: value })}
        />
        <span className="muted">over</span>
        <Select
          label="Rate"
          value={rate}
          options={rates.map((each) => [each, RD_RATES[each]])}
          onChange={(value) => useRd.setState({ rate: value })}
        />
        <Spacer />
        <span className="ellipsis" role="status">
          {gains.length > 0 &&
            `BD-rate against ${report.series[0]!.name}: ${gains.map((gain) => `${gain.series} ${bdRateText(gain)}`).join('; ')}`}
        </span>
        <IconButton icon={Download} title="Save as CSV, JSON or SVG" onClick={() => save(report).catch(reportError)} />
      </Toolbar>
      <Curves report={report} measure={shown} rate={rate} />
    </>
  );
}

export default function RdPanel(): ReactNode {
  const { inputs, report, isMeasuring } = useRd();
  return (
    <>
      <Setting />
      <BusyBar isBusy={isMeasuring} />
      {report && <Result report={report} />}
      {inputs.length === 0 ? (
        <EmptyState icon={ChartSpline} title="Compare encoders or settings">
          Choose the source, and add each stream to a named series. The first series is the anchor of the BD-rates.
        </EmptyState>
      ) : (
        <div className="rd-streams">
          <Table label="Streams" columns={columnsOf(report, isMeasuring)} rows={inputs} />
        </div>
      )}
      {report && <Notes notes={notesOf(report)} />}
    </>
  );
}
