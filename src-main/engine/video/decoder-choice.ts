import { InputError, unsupported } from '@shared/base/errors';
import type { Codec } from '@shared/syntax/video/codec';
import { suitsBuiltinDecoder } from '@shared/video/format';
import type { VideoFormat } from '@shared/video/types';
import { findBackEnd, type BackEnd, type DecoderOptions } from './back-ends';
import { builtinDecoder } from './builtin';
import { CODEC_NAMES, FFMPEG_NAMES, type VideoDecoder } from './decoder';
import { RELEASES } from './probe-cache';
import { userDecoder } from './user-decoder';

export type { DecoderOptions } from './back-ends';

async function findFfmpeg(codec: Codec, options: DecoderOptions): Promise<VideoDecoder> {
  const isAble = ({ decoders }: BackEnd): boolean => decoders.includes(FFMPEG_NAMES[codec]);
  const hasEarlyVvc = ({ libavcodec }: BackEnd): boolean => codec === 'vvc' && libavcodec < RELEASES['8.0'];
  const backEnd =
    (await findBackEnd(options, (build, isNamed) => isAble(build) && (isNamed || !hasEarlyVvc(build)))) ??
    (await findBackEnd(options, isAble));
  if (!backEnd && codec === 'hevc') return builtinDecoder;
  if (!backEnd) {
    const message = `no decoder for ${CODEC_NAMES[codec]} was found; name one with --ffmpeg or --decoder, or give decoded video with --decoded`;
    throw unsupported('video.no-decoder', message);
  }
  const { description, open, faultsIn } = backEnd;
  return { description, open, faultsIn, isFfmpeg: true, givesUncropped: true, hasEarlyVvc: hasEarlyVvc(backEnd) };
}

/** The user's decoder for a codec, or else the best FFmpeg. HEVC has our own as a last resort. */
export async function findDecoder(codec: Codec, options: DecoderOptions): Promise<VideoDecoder> {
  const command = options.decoder?.[codec]?.trim();
  if (command === 'builtin' && codec === 'hevc') return builtinDecoder;
  if (command === 'builtin') throw new InputError(`There is no built-in decoder for ${CODEC_NAMES[codec]}.`);
  return command ? userDecoder(command) : findFfmpeg(codec, options);
}

/** Chooses the decoder for each video of a stream, by what its parameter sets say that it needs. */
export class DecoderChoice {
  private readonly usual = new Map<Codec, Promise<VideoDecoder>>();

  constructor(private readonly options: DecoderOptions) {}

  async decoderOf(codec: Codec, format?: VideoFormat): Promise<VideoDecoder> {
    if (!this.usual.has(codec)) this.usual.set(codec, findDecoder(codec, this.options));
    const decoder = await this.usual.get(codec)!;
    const tool = format?.undecodableTool ?? (decoder.hasEarlyVvc ? format?.lateTool : undefined);
    if (!tool || !(decoder.isFfmpeg || decoder === builtinDecoder)) return decoder;
    if (suitsBuiltinDecoder(codec, format!)) return builtinDecoder;
    const [rule, which] = format!.undecodableTool
      ? ['video.undecodable', decoder.isFfmpeg ? 'FFmpeg decodes wrongly' : 'the built-in decoder lacks']
      : ['video.no-decoder', `needs FFmpeg 8 or later, where there is ${decoder.description}`];
    const remedy = 'name another decoder with --decoder, or give decoded video with --decoded';
    throw unsupported(rule, `it uses ${tool}, which ${which}; ${remedy}`);
  }
}
