import { InvalidArgumentError, Option, type Command } from 'commander';
import { definedIn, flagOf, READING_NAMES, READINGS, valuesOf, type GivenReadings } from '@shared/atlas/readings';
import { InputError } from '@shared/base/errors';
import { MIV_STAGES, VPCC_STAGES, type ReconstructionOptions, type Stage } from '@shared/cloud/options';
import type { Codec } from '@shared/syntax/video/codec';
import type { FrameRange } from '../engine/frame-range';
import { openStream, type Stream, type StreamOptions } from '../engine/stream';
import { tellFindings } from './output';

export { framesOf, type FrameRange } from '../engine/frame-range';

/** `groupSize` is `group-size` on the command line. */
export const kebabCase = (name: string): string => name.replaceAll(/[A-Z]/g, (c) => `-${c.toLowerCase()}`);

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text.trim())) throw new InvalidArgumentError('It must be a whole number, 0 or more.');
  return Number(text);
}

function parseFrames(text: string): FrameRange {
  const match = /^(\d+)(?:(-)(\d*))?$/.exec(text.trim());
  if (!match) throw new InvalidArgumentError('Give one frame, such as 3, or a range, such as 3-7.');
  const first = Number(match[1]);
  const last = match[2] ? (match[3] ? Number(match[3]) : undefined) : first;
  if (last !== undefined && last < first) throw new InvalidArgumentError('The range ends before it starts.');
  return { first, last };
}

export const framesOption = (): Option =>
  new Option('--frames <range>', 'frames from 0, such as 3, 3-7 (inclusive) or 3-; by default all').argParser(
    parseFrames,
  );

export interface StreamFlags extends GivenReadings {
  ffmpeg?: string;
  decoder?: Partial<Record<Codec, string>>;
  decoded?: string;
  pictureHashes?: boolean;
}

const DECODER_FORMS = 'hevc=builtin, or a command as in "hevc=TAppDecoder -b {in} -o {out}"';

function parseDecoder(text: string, earlier: StreamFlags['decoder']): StreamFlags['decoder'] {
  const match = /^(avc|hevc|vvc)=(.+)$/is.exec(text);
  if (!match) throw new InvalidArgumentError(`Give avc, hevc or vvc and its decoder: ${DECODER_FORMS}.`);
  return { ...earlier, [match[1]!.toLowerCase()]: match[2] };
}

/** The flags of every command that opens a stream. */
export function withStreamFlags(command: Command): Command {
  command
    .option('--ffmpeg <path>', 'the ffmpeg executable to try first, or "node-av"')
    .option('--decoder <codec=command>', `the decoder of one codec: ${DECODER_FORMS}`, parseDecoder)
    .option('--decoded <dir>', 'take the video from the decoded YUV files in this folder')
    .option('--no-picture-hashes', 'do not hold decoded pictures against their hashes');
  for (const name of READING_NAMES)
    command.addOption(new Option(`${flagOf(name)} <reading>`, READINGS[name].about).choices(valuesOf(name)));
  return command;
}

export function streamOptionsOf(flags: StreamFlags): StreamOptions {
  const { ffmpeg, decoder, decoded, pictureHashes } = flags;
  return { ffmpeg, decoder, decoded, pictureHashes, readings: definedIn(flags) };
}

/** A command walks forwards through a stream, so it gains little from keeping pictures. */
const CACHE_BYTES = 32 * 2 ** 20;

/** Opens a stream for the time that `work` takes. What casts doubt on every result is told first. */
export async function withStream<T>(
  file: string,
  flags: StreamFlags,
  work: (stream: Stream) => Promise<T> | T,
): Promise<T> {
  const stream = await openStream(file, { ...streamOptionsOf(flags), cacheBytes: CACHE_BYTES });
  try {
    tellFindings(stream.bitstream.streamFindings());
    const result = await work(stream);
    // Pictures that the work has decoded may have raised more.
    tellFindings(stream.bitstream.streamFindings());
    return result;
  } finally {
    await stream.close();
  }
}

export interface ReconstructionFlags {
  rec?: '0' | '1' | '2';
  enable?: Stage[];
  disable?: Stage[];
  entities?: number[];
  exactColours?: boolean;
}

const STAGES = new Map([...VPCC_STAGES, ...MIV_STAGES].map((stage) => [kebabCase(stage), stage]));

function parseStages(text: string, earlier: Stage[] = []): Stage[] {
  const stageOf = (name: string): Stage => {
    const stage = STAGES.get(name.trim());
    if (!stage) throw new InvalidArgumentError(`The stages are ${[...STAGES.keys()].join(', ')}.`);
    return stage;
  };
  return [...earlier, ...text.split(',').map(stageOf)];
}

export const withReconstructionFlags = (command: Command): Command =>
  command
    .addOption(
      new Option('--rec <profile>', 'V-PCC reconstruction profile; by default as signalled').choices(['0', '1', '2']),
    )
    .option('--enable <stages>', `switch stages on: ${[...STAGES.keys()].join(', ')}`, parseStages)
    .option('--exact-colours', "V-PCC: give moved points TMC2's very colours, which takes longer")
    .option('--disable <stages>', 'switch stages off', parseStages)
    .option('--entities <ids>', 'MIV: keep only these entities, as in 0,3', (text) => text.split(',').map(wholeNumber));

export function reconstructionOptionsOf({
  rec,
  enable = [],
  disable = [],
  entities,
  exactColours,
}: ReconstructionFlags): ReconstructionOptions {
  const both = enable.find((stage) => disable.includes(stage));
  if (both) throw new InputError(`The stage ${both} is both enabled and disabled.`);
  const stages = Object.fromEntries([
    ...enable.map((stage) => [stage, true]),
    ...disable.map((stage) => [stage, false]),
  ]);
  return {
    stages,
    ...(rec && { rec: Number(rec) as 0 | 1 | 2 }),
    ...(entities && { entities }),
    ...(exactColours && { exactColours }),
  };
}
