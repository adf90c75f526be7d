import type { Checker } from '@shared/check/checker';
import { checkService } from '@shared/protocol/check';
import { examine } from '../check/check-stream';
import { illustrate } from '../check/illustrate';
import { formatReports } from '../check/report-formats';
import { reportPage } from '../check/report-page';
import { requireNotInput, writeWhole } from '../files/atomic';
import { implement, type CallContext } from '../host/implement';
import { sessionState } from '../session';

/** A table has room for more than a terminal, and the timeline marks only what is listed. */
const MOST_ALIKE = 200;

const examinedOf = sessionState('revision', (): { plain?: Checker; decoded?: Checker } => ({}));

async function checkerOf(
  decode: boolean,
  { session, signal, progress }: CallContext,
): Promise<{ checker: Checker; isDecoded: boolean }> {
  const [examined, kind] = [examinedOf(session), decode ? 'decoded' : 'plain'] as const;
  if (!examined.decoded)
    examined[kind] ??= await examine(session.stream, { decode, mostAlike: MOST_ALIKE, signal, progress });
  return { checker: examined.decoded ?? examined.plain!, isDecoded: examined.decoded !== undefined };
}

export default implement(checkService, {
  async run({ assumptions, decode }, context) {
    const { checker, isDecoded } = await checkerOf(decode, context);
    return { report: checker.finish(assumptions), isDecoded };
  },

  framing: (_, { session }) => session.stream.bitstream.containerFindings,

  async export({ assumptions, strict, format, path }, context) {
    const { stream, guard } = context.session;
    const file = guard.write(path);
    requireNotInput(file, stream.paths);
    const { checker } = await checkerOf(false, context);
    await writeWhole(
      file,
      formatReports([{ path: stream.name, ...checker.finish({ ...assumptions, strict }) }], format),
    );
  },

  async html({ assumptions, strict, bookmarks, path }, context) {
    const { stream, guard } = context.session;
    const file = guard.write(path);
    requireNotInput(file, stream.paths);
    const { checker, isDecoded } = await checkerOf(false, context);
    const report = { path: stream.name, ...checker.finish({ ...assumptions, strict }) };
    await writeWhole(
      file,
      reportPage([await illustrate(stream, report, { signal: context.signal, bookmarks, isDecoded })]),
    );
  },
});
