import os from 'node:os';
import { invalid, type StreamError } from '@shared/base/errors';
import type { Codec } from '@shared/syntax/video/codec';
import type { PictureFormat } from '@shared/video/picture';

/** Coded pictures of one format, from a point at which decoding can begin. */
export interface CodedVideo {
  codec: Codec;
  format: PictureFormat;
  /** Each an access unit, as an Annex B byte stream. */
  accessUnits: Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

/** Gives pictures one after the other, in output order, laid out as in a planar YUV file. */
export interface PictureReader {
  /** Fills `target` with the next picture. False when there are no more. */
  next(target: Uint8Array): Promise<boolean>;
  /** What the decoder has complained of so far. */
  complaint(): string | undefined;
  /** May be called at any time. Leaves no process or file behind. */
  close(): Promise<void>;
}

export interface VideoDecoder {
  /** For the user, such as `node-av (FFmpeg 8.1)`. */
  description: string;
  /** FFmpeg decodes some tools wrongly and says nothing, so those must not reach it. */
  isFfmpeg: boolean;
  open(video: CodedVideo): PictureReader;
}

export const CODEC_NAMES: Record<Codec, string> = { avc: 'AVC', hevc: 'HEVC', vvc: 'VVC' };

/** FFmpeg's name of each codec's decoder, and of its Annex B format. */
export const FFMPEG_NAMES = { avc: 'h264', hevc: 'hevc', vvc: 'vvc' } as const;

export const decoderFailed = (message: string): StreamError => invalid('video.decoder', message);

/** The sub-bitstreams decode side by side, and beside reconstruction, so each decoder takes only a share of the cores. */
export const DECODER_THREADS = Math.min(8, Math.ceil(os.availableParallelism() / 2));
