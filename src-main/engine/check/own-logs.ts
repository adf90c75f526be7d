import { createHash } from 'node:crypto';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { ByteSource } from '@shared/base/byte-source';
import { InputError } from '@shared/base/errors';
import type { Finding } from '@shared/base/findings';
import { countFrom } from '@shared/base/math';
import { isWhole, logFileName, textOf, type Log, type LogKind, type LogLine } from '@shared/check/logs/log';
import type { LoggedFrame } from '@shared/check/logs/logged-frame';
import { tmc2Logs } from '@shared/check/logs/tmc2';
import { tmivLogs } from '@shared/check/logs/tmiv';
import { videoName } from '@shared/syntax/v3c/video-id';
import { traitsOf } from '@shared/toolsets';
import type { LongWork } from '../abort';
import { requireNotInput, writeWhole } from '../files/atomic';
import logFrame from '../jobs/log-frame';
import type { Stream } from '../stream';

const PIECE_BYTES = 2 ** 22;

async function bitstreamLine(source: ByteSource, { signal }: LongWork): Promise<LogLine> {
  const hash = createHash('md5');
  for (let at = 0; at < source.byteLength; at += PIECE_BYTES) {
    await setImmediate(undefined, { signal });
    hash.update(source.read(at, PIECE_BYTES));
  }
  return { text: `BITSTRMD5 = ${hash.digest('hex')}` };
}

/** The logs that the stream's reference decoder would write, with what decoding met. Without `decode`, values are left unknown. */
export async function logsOf(
  stream: Stream,
  options: LongWork & { decode: boolean },
): Promise<{ logs: Log[]; findings: Finding[] }> {
  const { bitstream } = stream;
  const { signal, progress, decode } = options;
  const program = traitsOf(bitstream.toolset).referenceProgram;
  const lines = new Map<LogKind, LogLine[][]>();
  const findings: Finding[] = [];
  if (program === 'TMC2') lines.set('bitstream_md5', [[await bitstreamLine(bitstream.source, options)]]);
  for (const group of program ? bitstream.groups : []) {
    await setImmediate(undefined, { signal });
    if (!group.vps || group.frameCount === 0) continue;
    const videos = stream.tracksOf(group);
    const videoNames = videos.map(({ id }) => videoName(id));
    async function logged(index: number): Promise<LoggedFrame> {
      const hashes = decode ? await stream.runOnFrame(logFrame, index, { videoNames }, { signal }) : undefined;
      return { metadata: stream.metadata(index), hashes };
    }
    const frames: LoggedFrame[] = [];
    for await (const frame of stream.mapFrames(countFrom(group.firstFrame, group.frameCount), logged, { signal })) {
      frames.push(frame);
      findings.push(...(frame.hashes?.findings ?? []));
      progress?.(frame.metadata.index + 1, bitstream.frameCount);
    }
    for (const log of (program === 'TMC2' ? tmc2Logs : tmivLogs)({ frames, videos }))
      (lines.get(log.kind) ?? lines.set(log.kind, []).get(log.kind)!).push(log.lines);
  }
  return { logs: [...lines].map(([kind, parts]) => ({ kind, lines: parts.flat() })), findings };
}

export interface WrittenLogs {
  files: string[];
  findings: Finding[];
}

const leftOut = (message: string): Finding => ({ severity: 'error', rule: 'log.unused', message });

/** Writes the conformance logs of a stream into a folder, under the names that the reference decoder gives them. */
export async function writeLogs(
  stream: Stream,
  folder: string,
  { admit = (file) => file, ...options }: LongWork & { admit?: (file: string) => string } = {},
): Promise<WrittenLogs> {
  const { bitstream } = stream;
  if (bitstream.frameCount === 0) throw new InputError(`${stream.name} has no frames to log. The check says why.`);
  const { logs, findings } = await logsOf(stream, { ...options, decode: true });
  if (logs.length === 0) throw new InputError(`${stream.name} is neither V-PCC nor MIV, and so has no reference logs.`);
  const fileOf = ({ kind }: Log): string => path.join(folder, logFileName(path.parse(stream.name).name, kind));
  const whole = logs.filter(isWhole);
  const files = whole.map((log) => admit(fileOf(log)));
  for (const file of files) requireNotInput(file, stream.paths);
  for (const [i, file] of files.entries()) await writeWhole(file, textOf(whole[i]!));
  for (const log of logs.filter((each) => !whole.includes(each)))
    findings.push(leftOut(`${path.basename(fileOf(log))} is not written, as it needs video that cannot be decoded`));
  if (logs.length > 1 && bitstream.groups.some(({ vps }) => vps && vps.vps_atlas_count_minus1 > 0))
    findings.push({ ...leftOut("the logs are of the first atlas alone, as TMC2's are"), severity: 'warning' });
  return { files, findings: [...bitstream.containerFindings, ...findings] };
}
