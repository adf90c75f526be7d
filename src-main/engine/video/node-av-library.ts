import type { AVLogLevel } from 'node-av/constants';
import type * as NodeAv from 'node-av/lib';
import { FFMPEG_NAMES } from './decoder';
import type { Abilities } from './probe-cache';

export type Library = typeof NodeAv;

const LOG_NOTHING = -8 as AVLogLevel;

/** Aborts the process under a runtime that is too old for it, so a child process tries it first. */
export async function loadNodeAv(): Promise<Library> {
  const av = await import('node-av/lib');
  av.Log.setLevel(LOG_NOTHING);
  return av;
}

function libavcodecOf(av: Library): number {
  const [major = 0, minor = 0] = av.getFFmpegInfo().libraries.avcodec.split('.').map(Number);
  return major * 1000 + minor;
}

export const abilitiesOf = (av: Library): Abilities => ({
  version: av.getFFmpegInfo().version,
  libavcodec: libavcodecOf(av),
  decoders: Object.values(FFMPEG_NAMES).filter((name) => av.Codec.findDecoderByName(name as never)),
  encoders: ['libx264', 'libx265'].filter((name) => av.Codec.findEncoderByName(name as never)),
});
