import { createRequire } from 'node:module';
import { InputError } from '@shared/base/errors';
import type { Codec } from '@shared/syntax/video/codec';
import { builtProgram } from '../programs';
import { Child } from './child';
import { findProgram } from './command';
import type { VideoDecoder } from './decoder';
import {
  decodeWithExecutable,
  faultsWithExecutable,
  probeExecutable,
  requireRecent,
  type Executable,
} from './executable';
import { decodeInChild, faultsInChild, type NodeAvChild } from './node-av-child';
import { decodeWithNodeAv, faultsWithNodeAv } from './node-av-decoder';
import { abilitiesOf, loadNodeAv } from './node-av-library';
import { cachedProbe, RELEASES, type Abilities } from './probe-cache';

export interface DecoderOptions {
  /** An ffmpeg executable to try first, or `node-av` to try that first. */
  ffmpeg?: string | undefined;
  /** Commands of the user's own decoders, with `{in}` and `{out}`. For HEVC, `builtin` is our own decoder. */
  decoder?: Partial<Record<Codec, string>> | undefined;
  /** False saves the time that holding decoded pictures against their hashes takes. A check still does it. */
  pictureHashes?: boolean | undefined;
}

/** A build of FFmpeg. It is an executable, or node-av under another runtime, or else node-av in this process. */
export interface BackEnd extends Abilities, Pick<Required<VideoDecoder>, 'description' | 'open' | 'faultsIn'> {
  executable?: Executable;
  child?: NodeAvChild;
}

const requireFromHere = createRequire(__filename);

async function fromExecutable(name: string, label: string): Promise<BackEnd | undefined> {
  const executable = await probeExecutable(name);
  if (!executable) return undefined;
  const description = `${label} (FFmpeg ${executable.version})`;
  return {
    ...executable,
    executable,
    description,
    open: (video) => decodeWithExecutable(executable, video),
    faultsIn: (video) => faultsWithExecutable(executable, video),
  };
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

const describeNodeAv = (abilities: Abilities): Omit<BackEnd, 'open' | 'faultsIn'> => ({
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
  return abilities && { ...describeNodeAv(abilities), open: decodeWithNodeAv, faultsIn: faultsWithNodeAv };
}

/** Last of all: what node-av cannot do in this runtime, it may in an installed Node. */
async function nodeAvUnderNode(): Promise<BackEnd | undefined> {
  const [node, script] = [findProgram('node'), builtProgram('node-av')];
  if (!node || !script || !process.versions.electron) return undefined;
  const [child, abilities] = [{ node, script }, await probeNodeAv(node, script)];
  return (
    abilities && {
      ...describeNodeAv(abilities),
      child,
      open: (video) => decodeInChild(child, video),
      faultsIn: (video) => faultsInChild(child, video),
    }
  );
}

const found = new Map<string, Promise<BackEnd | undefined>>();

function once(key: string, find: () => Promise<BackEnd | undefined>): Promise<BackEnd | undefined> {
  if (!found.has(key)) found.set(key, find());
  return found.get(key)!;
}

async function named(ffmpeg: string): Promise<BackEnd> {
  const backEnd =
    ffmpeg === 'node-av'
      ? ((await once('node-av', nodeAv)) ?? (await once('node-av under Node', nodeAvUnderNode)))
      : await fromExecutable(ffmpeg, ffmpeg);
  if (backEnd?.executable) requireRecent(backEnd.executable);
  if (backEnd) return backEnd;
  throw new InputError(
    ffmpeg === 'node-av' ? 'node-av cannot be loaded here.' : `${ffmpeg} is not an ffmpeg program that can be run.`,
  );
}

/**
 * The first build of FFmpeg that `isFit`; later ones are not even looked for. node-av comes before ffmpeg-static, whose
 * release is older and differs between platforms.
 */
export async function findBackEnd(
  { ffmpeg }: DecoderOptions,
  isFit: (backEnd: BackEnd, isNamed: boolean) => boolean,
): Promise<BackEnd | undefined> {
  const candidates = [
    async () => (ffmpeg ? named(ffmpeg) : undefined),
    () => once('node-av', nodeAv),
    () => once('ffmpeg-static', ffmpegStatic),
    () => once('PATH', () => fromExecutable('ffmpeg', 'ffmpeg on the PATH')),
    () => once('node-av under Node', nodeAvUnderNode),
  ];
  for (const candidate of candidates) {
    const backEnd = await candidate();
    if (backEnd && backEnd.libavcodec >= RELEASES['4.0'] && isFit(backEnd, candidate === candidates[0])) return backEnd;
  }
  return undefined;
}
