import { z } from 'zod';
import type { Finding } from '@shared/base/findings';
import { strictly, type CheckReport, type ReportFormat } from '@shared/check/report';
import { checkService, type CheckAssumptions } from '@shared/protocol/check';
import type { Progress } from '@shared/protocol/service';
import { call, type CallOptions } from '../../engine/client';
import { choosePath } from '../../host/choose';
import { remembered } from '../../store/preferences';
import { streamState } from '../../store/stream-state';
import { findingKey, findingKeys, useStudio } from '../../store/studio';
import { runTask } from '../../store/tasks';
import { reportError, toast } from '../../store/toasts';
import { bookmarksToReport } from '../bookmarks/store';

interface CheckState {
  revision?: number;
  /** Of this revision; never strict. */
  report: CheckReport | undefined;
  isDecoded: boolean;
  assumptions: CheckAssumptions;
  /** Set while a check runs. */
  running: { progress?: Progress; cancel(): void } | undefined;
  /** The findings that the check has put in the studio's list, among those that panels met in decoding. */
  published: ReadonlySet<Finding>;
}

const BLANK = { report: undefined, isDecoded: false, running: undefined };

export const useCheck = streamState<CheckState>({ ...BLANK, assumptions: { hrd: {} }, published: new Set() });
export const useStrict = remembered('check', z.object({ isStrict: z.boolean() }), { isStrict: false });

function publish(): void {
  const { report, published } = useCheck.getState();
  if (!report) return;
  const { findings } = useStrict.getState().isStrict ? strictly(report) : report;
  const keys = new Set(findings.flatMap(findingKeys));
  const others = useStudio.getState().findings.filter((each) => !published.has(each) && !keys.has(findingKey(each)));
  useCheck.setState({ published: new Set(findings) });
  useStudio.setState({ findings: [...findings, ...others] });
}

/** It goes on while another tab is shown. */
async function run(decode: boolean, { signal, onProgress }: CallOptions = {}): Promise<void> {
  const tab = useStudio.getState().stream?.id ?? 0;
  const { running, assumptions } = useCheck.getState();
  running?.cancel();
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  const isCurrent = (): boolean => useCheck.of(tab).running?.cancel === cancel;
  signal?.addEventListener('abort', cancel);
  useCheck.setState({ running: { cancel } });
  const report = (progress: Progress): void => {
    onProgress?.(progress);
    if (isCurrent()) useCheck.setOf(tab, { running: { cancel, progress } });
  };
  try {
    const options = { tab, signal: controller.signal, onProgress: report };
    useCheck.setOf(tab, await call(checkService.run, { assumptions, decode }, options));
    if (useStudio.getState().stream?.id === tab) publish();
  } finally {
    if (isCurrent()) useCheck.setOf(tab, { running: undefined });
  }
}

/** A check reads the headers of the whole stream, which a larger one is spared until the user asks. */
export const MOST_BYTES_UNASKED = 2 ** 28;

/** Checks each revision, without decoding its video. */
export function followRevisions(): void {
  useStrict.subscribe(publish);
  useStudio.subscribe(({ stream }, before) => {
    if (!stream || stream.revision === before.stream?.revision) return;
    const { revision, running } = useCheck.getState();
    if (revision === stream.revision) return queueMicrotask(publish);
    running?.cancel();
    useCheck.setState({ ...BLANK, revision: stream.revision });
    if (stream.byteLength <= MOST_BYTES_UNASKED) run(false).catch(reportError);
  });
}

export const checkAgain = (decode: boolean): Promise<unknown> =>
  runTask(decode ? 'Checking the video' : 'Checking', (options) => run(decode, options));

export function assume(assumptions: CheckAssumptions): void {
  useCheck.setState({ assumptions });
  void checkAgain(false);
}

export const FORMATS: Record<ReportFormat, { title: string; extension: string }> = {
  text: { title: 'Text', extension: 'txt' },
  json: { title: 'JSON', extension: 'json' },
  csv: { title: 'CSV', extension: 'csv' },
};

export async function exportReport(format: ReportFormat): Promise<void> {
  const stem = useStudio.getState().stream?.name.replace(/\.\w+$/, '');
  const path = await choosePath({
    kind: 'save',
    title: 'Export the report',
    defaultName: `${stem}-check.${FORMATS[format].extension}`,
  });
  if (!path) return;
  const params = { assumptions: useCheck.getState().assumptions, strict: useStrict.getState().isStrict, format, path };
  await runTask('Exporting the report', async (options) => {
    await call(checkService.export, params, options);
    toast('success', `The report is in ${path}.`);
  });
}

/** The report to attach to a bug: one HTML file, with the bookmarks and their pictures. */
export async function exportPage(): Promise<void> {
  const { id: tab = 0, name } = useStudio.getState().stream ?? {};
  const path = await choosePath({
    kind: 'save',
    title: 'Save the report',
    defaultName: `${name?.replace(/\.\w+$/, '')}-report.html`,
  });
  if (!path) return;
  const params = { assumptions: useCheck.of(tab).assumptions, strict: useStrict.getState().isStrict, path };
  await runTask('Writing the report', async (options) => {
    await call(checkService.html, { ...params, bookmarks: await bookmarksToReport(tab) }, { ...options, tab });
    toast('success', `The report is in ${path}.`);
  });
}
