import { createRequire } from 'node:module';
import { InputError, unsupported } from '@shared/base/errors';
import type { Codec } from '@shared/syntax/video/codec';
import { builtProgram } from '../programs';
import { Child } from './child';
import { CODEC_NAMES, FFMPEG_NAMES, type CodedVideo, type PictureReader, type VideoDecoder } from './decoder';
import { decodeWithExecutable, findProgram, probeExecutable, type Executable } from './executable';
import { decodeInChild } from './node-av-child';
import { decodeWithNodeAv } from './node-av-decoder';
import { abilitiesOf, loadNodeAv } from './node-av-library';
import { cachedProbe, type Abilities } from './probe-cache';
import { userDecoder } from './user-decoder';

export interface DecoderOptions {
  /** An ffmpeg executable to try first, or `node-av` to try that first. */
  ffmpeg?: string | undefined;
  /** Commands of the user's own decoders, with `{in}` and `{out}`. */
  decoder?: Partial<Record<Codec, string>> | undefined;
  /** False saves the time that holding decoded pictures against their hashes takes. A check still does it. */
  pictureHashes?: boolean | undefined;
}

/** A build of FFmpeg. */
export interface BackEnd extends Abilities {
  description: string;
  executable?: Executable;
  /** Whether this process can call node-av. */
  isInProcess?: boolean;
  decode(video: CodedVideo): PictureReader;
}

const requireFromHere = createRequire(__filename);

async function fromExecutable(name: string, label: string): Promise<BackEnd | undefined> {
  const executable = await probeExecutable(name);
  if (!executable) return undefined;
  const description = `${label} (FFmpeg ${executable.version})`;
  return { ...executable, executable, description, decode: (video) => decodeWithExecutable(executable, video) };
}

/** An installed app keeps binaries beside its archive. */
const unpacked = (file: string): string => file.replace(/\bapp\.asar(?=[\\/])/, 'app.asar.unpacked');

async function ffmpegStatic(): Promise<BackEnd | undefined> {
  let file: unknown;
  try {
    file = requireFromHere('ffmpeg-static');
  } catch {
    // It is optional, since its installation downloads.
  }
  return typeof file === 'string' ? fromExecutable(unpacked(file), 'ffmpeg-static') : undefined;
}

const describeNodeAv = (abilities: Abilities): Omit<BackEnd, 'decode'> => ({
  ...abilities,
  description: `node-av (FFmpeg ${abilities.version})`,
});

async function probeNodeAv(runtime: string, script: string): Promise<Abilities | undefined> {
  try {
    return await cachedProbe([runtime, requireFromHere.resolve('node-av/lib')], async () => {
      const { bytes, failure } = await new Child(runtime, [script]).printed();
      return failure ? undefined : (JSON.parse(bytes.toString()) as Abilities);
    });
  } catch {
    return undefined;
  }
}

async function nodeAv(): Promise<BackEnd | undefined> {
  // Under an older Node-API it is sure to abort; the probe is for the failures that cannot be foreseen.
  if (Number(process.versions.napi) < 9) return undefined;
  const script = builtProgram('node-av');
  const abilities = script ? await probeNodeAv(process.execPath, script) : abilitiesOf(await loadNodeAv());
  return abilities && { ...describeNodeAv(abilities), isInProcess: true, decode: decodeWithNodeAv };
}

/** Last of all: where this runtime cannot load node-av, an installed Node may. It is the one way left to decode VVC. */
async function nodeAvUnderNode(): Promise<BackEnd | undefined> {
  const [node, script] = [findProgram('node'), builtProgram('node-av')];
  const abilities = node && script && process.versions.electron ? await probeNodeAv(node, script) : undefined;
  return abilities && { ...describeNodeAv(abilities), decode: (video) => decodeInChild(node!, script!, video) };
}

const found = new Map<string, Promise<BackEnd | undefined>>();

function once(key: string, find: () => Promise<BackEnd | undefined>): Promise<BackEnd | undefined> {
  if (!found.has(key)) found.set(key, find());
  return found.get(key)!;
}

async function named(ffmpeg: string): Promise<BackEnd> {
  const backEnd = await (ffmpeg === 'node-av' ? once('node-av', nodeAv) : fromExecutable(ffmpeg, ffmpeg));
  if (backEnd) return backEnd;
  throw new InputError(
    ffmpeg === 'node-av' ? 'node-av cannot be loaded here.' : `${ffmpeg} is not an ffmpeg program that can be run.`,
  );
}

/** The first build of FFmpeg, in order of preference, that `isFit`. Later ones are not even looked for. */
export async function findBackEnd(
  { ffmpeg }: DecoderOptions,
  isFit: (backEnd: BackEnd) => boolean,
): Promise<BackEnd | undefined> {
  const candidates = [
    async () => (ffmpeg ? named(ffmpeg) : undefined),
    () => once('ffmpeg-static', ffmpegStatic),
    () => once('node-av', nodeAv),
    () => once('PATH', () => fromExecutable('ffmpeg', 'ffmpeg on the PATH')),
    () => once('node-av under Node', nodeAvUnderNode),
  ];
  for (const candidate of candidates) {
    const backEnd = await candidate();
    if (backEnd && isFit(backEnd)) return backEnd;
  }
  return undefined;
}

export async function findDecoder(codec: Codec, options: DecoderOptions): Promise<VideoDecoder> {
  const command = options.decoder?.[codec];
  if (command) return userDecoder(codec, command);
  const backEnd = await findBackEnd(options, ({ decoders }) => decoders.includes(FFMPEG_NAMES[codec]));
  if (backEnd) return { description: backEnd.description, isFfmpeg: true, open: backEnd.decode };
  const message = `no decoder for ${CODEC_NAMES[codec]} was found; name one with --ffmpeg or --decoder, or give decoded video with --decoded`;
  throw unsupported('video.no-decoder', message);
}
