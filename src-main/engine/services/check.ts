import type { Checker } from '@shared/check/checker';
import { compareLogs } from '@shared/check/logs/compare';
import type { Log } from '@shared/check/logs/log';
import { withLogs, type CheckReport } from '@shared/check/report';
import { checkService, type CheckAssumptions } from '@shared/protocol/check';
import { examine } from '../check/check-stream';
import { findLogs } from '../check/given-logs';
import { illustrate } from '../check/illustrate';
import { logsOf, writeLogs } from '../check/own-logs';
import { formatReports } from '../check/report-formats';
import { reportPage } from '../check/report-page';
import { requireNotInput, writeWhole } from '../files/atomic';
import { implement, type CallContext } from '../host/implement';
import { sessionState } from '../session';

/** A table has room for more than a terminal, and the timeline marks only what is listed. */
const MOST_ALIKE = 200;

type Examined = Partial<Record<'plain' | 'decoded', { checker: Checker; logs?: Log[] }>>;

const examinedOf = sessionState('revision', (): Examined => ({}));

/** Once the video has been decoded, what that showed is kept. The stream's logs are read again each time. */
async function reportOf(
  { logs: folder, ...options }: CheckAssumptions & { strict?: boolean },
  decode: boolean,
  { session, signal, progress }: CallContext,
): Promise<{ report: CheckReport; isDecoded: boolean }> {
  const { stream, guard } = session;
  const examined = examinedOf(session);
  const isDecoded = decode || examined.decoded !== undefined;
  const work = { decode: isDecoded, signal, progress };
  // On the desktop only the stream was chosen. The logs beside it are named by the engine, not by the window.
  const isOwnChoice = folder === undefined && guard.folders.length === 0;
  const given = findLogs(stream, folder, (file) => (isOwnChoice ? file : guard.read(file)));
  const known = (examined[isDecoded ? 'decoded' : 'plain'] ??= {
    checker: await examine(stream, { ...work, mostAlike: MOST_ALIKE }),
  });
  const compared =
    given.length > 0 ? compareLogs(given, (known.logs ??= (await logsOf(stream, work)).logs)) : undefined;
  return { report: withLogs(known.checker.finish(options), compared), isDecoded };
}

function outputOf(path: string, { session: { tabs, guard } }: CallContext): string {
  const file = guard.write(path);
  requireNotInput(file, tabs.paths);
  return file;
}

export default implement(checkService, {
  run: ({ assumptions, decode }, context) => reportOf(assumptions, decode, context),

  framing: (_, { session }) => session.stream.bitstream.containerFindings,

  async export({ assumptions, strict, format, path }, context) {
    const file = outputOf(path, context);
    const { report } = await reportOf({ ...assumptions, strict }, false, context);
    await writeWhole(file, formatReports([{ path: context.session.stream.name, ...report }], format));
  },

  async html({ assumptions, strict, bookmarks, path }, context) {
    const [file, { stream }] = [outputOf(path, context), context.session];
    const { report, isDecoded } = await reportOf({ ...assumptions, strict }, false, context);
    const extras = { signal: context.signal, bookmarks, isDecoded };
    await writeWhole(file, reportPage([await illustrate(stream, { path: stream.name, ...report }, extras)]));
  },

  writeLogs: ({ folder }, { session: { stream, guard }, signal, progress }) =>
    writeLogs(stream, folder, { signal, progress, admit: (file) => guard.write(file) }),
});
