import { setImmediate } from 'node:timers/promises';
import { sumOf } from '@shared/base/math';
import { Checker } from '@shared/check/checker';
import { compareLogs } from '@shared/check/logs/compare';
import { withLogs, type CheckOptions, type CheckReport } from '@shared/check/report';
import { mapInOrder, type LongWork } from '../abort';
import { THREAD_COUNT } from '../pool';
import { Stream } from '../stream';
import { findLogs } from './given-logs';
import { logsOf } from './own-logs';
import { checkTrack } from './pictures';

export interface StreamCheckOptions extends CheckOptions, LongWork {
  /** False leaves the video undecoded, so that picture hashes and the number of projected points are not checked. */
  decode?: boolean | undefined;
  /** The folder or zip of the conformance logs, by default the stream's own. False leaves logs aside. */
  logs?: string | false | undefined;
}

type CheckedStream = Pick<Stream, 'bitstream' | 'tracksOf'>;

/** Goes through the whole stream. What comes back gives the report, for any frame rate and HRD parameters. */
export async function examine(stream: CheckedStream, options: StreamCheckOptions): Promise<Checker> {
  const { bitstream } = stream;
  const { signal, decode = true, progress } = options;
  const checker = new Checker(bitstream, options);
  // Some readings, and the doubts about them, are told from decoded pictures.
  if (decode && stream instanceof Stream) await stream.readings();
  for (const group of bitstream.groups) {
    // A request to cancel can only arrive while the thread is let go.
    await setImmediate(undefined, { signal });
    progress?.(group.firstFrame, bitstream.frameCount);
    const tracks = stream.tracksOf(group);
    const use = checker.add(group, tracks.length > group.videos.length);
    if (!use || !decode) continue;
    const pictureCount = sumOf(tracks, (track) => track.pictureCount);
    let done = 0;
    const onPicture = (): void =>
      progress?.(group.firstFrame + Math.floor((group.frameCount * ++done) / pictureCount), bitstream.frameCount);
    const checks = { checker, group, use, signal, onPicture };
    for await (const _ of mapInOrder(tracks, THREAD_COUNT + 1, (track) => checkTrack(checks, track), signal));
  }
  progress?.(bitstream.frameCount, bitstream.frameCount);
  return checker;
}

/** Checks a stream against V3C, V-PCC and MIV. A fault of the stream is a finding in the report, and is never thrown. */
export async function checkStream(stream: CheckedStream, options: StreamCheckOptions = {}): Promise<CheckReport> {
  const { logs, decode = true } = options;
  if (logs === false || !(stream instanceof Stream)) return (await examine(stream, options)).finish(options);
  const given = findLogs(stream, logs);
  const report = (await examine(stream, options)).finish(options);
  if (given.length === 0) return report;
  return withLogs(report, compareLogs(given, (await logsOf(stream, { ...options, decode })).logs));
}
