import { z } from 'zod';
import { create } from 'zustand';
import type { Finding } from '@shared/base/findings';
import { strictly, type CheckReport, type ReportFormat } from '@shared/check/report';
import { checkService, type CheckAssumptions } from '@shared/protocol/check';
import type { Progress } from '@shared/protocol/service';
import { call, type CallOptions } from '../../engine/client';
import { choosePath } from '../../host/choose';
import { remembered } from '../../store/preferences';
import { useStudio } from '../../store/studio';
import { runTask } from '../../store/tasks';
import { toast } from '../../store/toasts';

interface CheckState {
  /** Of this revision; never strict. */
  report: CheckReport | undefined;
  isDecoded: boolean;
  assumptions: CheckAssumptions;
  /** Set while a check runs. */
  running: { progress?: Progress; cancel(): void } | undefined;
}

const BLANK: CheckState = { report: undefined, isDecoded: false, assumptions: { hrd: {} }, running: undefined };

export const useCheck = create<CheckState>(() => BLANK);
export const useStrict = remembered('check', z.object({ isStrict: z.boolean() }), { isStrict: false });

/** The findings that the check has put in the studio's list, among those that panels met in decoding. */
let published = new Set<Finding>();

function currentFindings(): Finding[] {
  const { report } = useCheck.getState();
  const findings = report ? (useStrict.getState().isStrict ? strictly(report) : report).findings : [];
  published = new Set(findings);
  return findings;
}

function publish(): void {
  const others = useStudio.getState().findings.filter((finding) => !published.has(finding));
  useStudio.setState({ findings: [...currentFindings(), ...others] });
}

async function run(decode: boolean, { signal, onProgress }: CallOptions): Promise<void> {
  useCheck.getState().running?.cancel();
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  const isCurrent = (): boolean => useCheck.getState().running?.cancel === cancel;
  signal?.addEventListener('abort', cancel);
  useCheck.setState({ running: { cancel } });
  const report = (progress: Progress): void => {
    onProgress?.(progress);
    if (isCurrent()) useCheck.setState({ running: { cancel, progress } });
  };
  try {
    useCheck.setState(
      await call(
        checkService.run,
        { assumptions: useCheck.getState().assumptions, decode },
        { signal: controller.signal, onProgress: report },
      ),
    );
  } finally {
    if (isCurrent()) useCheck.setState({ running: undefined });
  }
}

let checkedStream: number | undefined;

/** A check reads the headers of the whole stream, which a larger one is spared until the user asks. */
const MOST_BYTES_UNASKED = 2 ** 28;

/** Checks each revision, without decoding its video. */
export async function loadFindings(options: CallOptions): Promise<Finding[]> {
  const { id, byteLength = 0 } = useStudio.getState().stream ?? {};
  const { assumptions, running } = useCheck.getState();
  running?.cancel();
  useCheck.setState({ ...BLANK, ...(id === checkedStream && { assumptions }) });
  checkedStream = id;
  if (byteLength > MOST_BYTES_UNASKED) {
    published = new Set(await call(checkService.framing, {}, options));
    return [...published];
  }
  await run(false, options);
  return currentFindings();
}

export const checkAgain = (decode: boolean): Promise<unknown> =>
  runTask(decode ? 'Checking the video' : 'Checking', (options) => run(decode, options).then(publish));

export function assume(assumptions: CheckAssumptions): void {
  useCheck.setState({ assumptions });
  void checkAgain(false);
}

useStrict.subscribe(() => useCheck.getState().report && publish());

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
