import os from 'node:os';
import { invalid, type StreamError } from '@shared/base/errors';
import type { Codec } from '@shared/syntax/video/codec';
import type { CodedUnit } from '@shared/video/feed';
import type { PictureFormat } from '@shared/video/picture';

/** Coded pictures of one format, from a point at which decoding can begin. */
export interface CodedVideo {
  codec: Codec;
  /** Of the pictures that are wanted. */
  format: PictureFormat;
  /** Whether that is their size before cropping. Only a decoder that `givesUncropped` is asked for it. */
  isUncropped?: boolean;
  /** The video is known to be damaged: the decoder should conceal what it can, and need not complain. */
  isLenient?: boolean;
  accessUnits: Iterable<CodedUnit> | AsyncIterable<CodedUnit>;
}

export interface DecodedPicture {
  /** That of its access unit. */
  label: number;
  /** What the decoder found wrong in the picture's own data. */
  damage?: string | undefined;
}

/** Gives pictures one after the other, in output order, laid out as in a planar YUV file. It may leave some out. */
export interface PictureReader {
  /** Fills `target` with the next picture. Nothing when there are no more. */
  next(target: Uint8Array): Promise<DecodedPicture | undefined>;
  /** A fault that the decoder has met so far, in a picture that it does not name. */
  complaint?(): string | undefined;
  /** May be called at any time. Leaves no process or file behind. */
  close(): Promise<void>;
}

export interface VideoDecoder {
  /** For the user, such as `node-av (FFmpeg 8.1)`. */
  description: string;
  /** FFmpeg decodes some tools wrongly and says nothing, so those must not reach it. */
  isFfmpeg: boolean;
  givesUncropped?: boolean;
  /** Its reader complains of each fault in slice data, no later than it gives any picture that is decoded after it. */
  missesNoFault?: boolean;
  /** It is older than FFmpeg 8, the first whose VVC decoder has all the tools of the Main 10 profiles. */
  hasEarlyVvc?: boolean;
  open(video: CodedVideo): PictureReader;
  /** Decodes all of `video` for nothing but the faults that it meets, which are the same each time. */
  faultsIn?(video: CodedVideo): Promise<string[]>;
}

export const CODEC_NAMES: Record<Codec, string> = { avc: 'AVC', hevc: 'HEVC', vvc: 'VVC' };

/** FFmpeg's name of each codec's decoder, and of its Annex B format. */
export const FFMPEG_NAMES = { avc: 'h264', hevc: 'hevc', vvc: 'vvc' } as const;

export const CONCEALED = 'it concealed errors';

export const decoderFailed = (message: string): StreamError => invalid('video.decoder', message);

/** The sub-bitstreams decode side by side, and beside reconstruction, so each decoder takes only a share of the cores. */
export const DECODER_THREADS = Math.min(8, Math.ceil(os.availableParallelism() / 2));
