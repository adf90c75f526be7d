import { create } from 'zustand';
import { rdSvg } from '@shared/compare/rd/chart';
import { rdRows, type RdMeasure, type RdRate, type RdReport } from '@shared/compare/rd/report';
import { reportJson } from '@shared/compare/tables';
import { csvRows } from '@shared/formats/csv';
import { rdService } from '@shared/protocol/rd';
import { sessionService } from '@shared/protocol/session';
import { call } from '../../engine/client';
import { choosePath } from '../../host/choose';
import { runTask } from '../../store/tasks';
import { toast } from '../../store/toasts';

export interface Input {
  series: string;
  file: string;
}

interface Question {
  source?: string;
  inputs: Input[];
  estimateNormals: boolean;
}

interface RdState extends Question {
  /** The series that the next stream joins. */
  series: string;
  report?: RdReport | undefined;
  isMeasuring: boolean;
  measure?: RdMeasure;
  rate: RdRate;
}

/** It is about several streams, so all tabs share it. */
export const useRd = create<RdState>(() => ({
  inputs: [],
  estimateNormals: false,
  series: 'anchor',
  isMeasuring: false,
  rate: 'kbitPerSecond',
}));

export const ask = (changed: Partial<Question>): void => useRd.setState({ ...changed, report: undefined });

export async function chooseSource(kind: 'open' | 'folder'): Promise<void> {
  const title =
    kind === 'open' ? 'The source: a PLY file or a stream' : 'The source: PLY files, or views with their sequence';
  const source = await choosePath({ kind, title });
  if (source !== undefined) ask({ source });
}

export async function addStream(): Promise<void> {
  const series = useRd.getState().series.trim() || 'streams';
  const file = await choosePath({ kind: 'open', title: `Add a stream to "${series}"` });
  if (file !== undefined) ask({ inputs: [...useRd.getState().inputs, { series, file }] });
}

export async function measure(): Promise<void> {
  const { source, inputs, estimateNormals } = useRd.getState();
  useRd.setState({ isMeasuring: true });
  const report = await runTask('Measuring rate and distortion', (options) =>
    call(rdService.measure, { source: source!, inputs, estimateNormals }, options),
  );
  useRd.setState({ report, isMeasuring: false });
}

export async function save(report: RdReport): Promise<void> {
  const filters = ['csv', 'json', 'svg'].map((extension) => ({
    name: extension.toUpperCase(),
    extensions: [extension],
  }));
  const path = await choosePath({ kind: 'save', title: 'Save figures or curves', defaultName: 'rd.csv', filters });
  if (path === undefined) return;
  const text = /\.svg$/i.test(path)
    ? rdSvg(report, useRd.getState().rate)
    : /\.json$/i.test(path)
      ? reportJson(report)
      : csvRows(rdRows(report));
  await call(sessionService.writeText, { path, text });
  toast('success', `Saved ${path}`);
}
