import { concatBytes } from '@shared/base/bytes';
import { InputError } from '@shared/base/errors';
import type { Picture } from '@shared/video/picture';
import { onAbort, type Cancellable } from '../abort';
import { replaceFile } from '../files/atomic';
import { findBackEnd, type BackEnd, type DecoderOptions } from './back-ends';
import { Child } from './child';
import { FFMPEG_NAMES } from './decoder';
import { encoderSettings, type EncoderChoices, type EncoderSettings } from './encoder-settings';
import { childArguments } from './node-av-child';
import { encodeWithNodeAv } from './node-av-encoder';

export interface VideoToEncode extends EncoderChoices, Cancellable, Pick<DecoderOptions, 'ffmpeg'> {
  pictures: Iterable<Picture> | AsyncIterable<Picture>;
}

/** Each picture as in a planar YUV file. */
async function* checked({ pictures, format, signal }: VideoToEncode): AsyncGenerator<Uint8Array> {
  for await (const picture of pictures) {
    signal?.throwIfAborted();
    const differing = (['width', 'height', 'bitDepth', 'chroma'] as const).find((key) => picture[key] !== format[key]);
    if (differing) throw new Error(`a picture's ${differing} is not that of the video`);
    yield concatBytes(picture.planes.map((plane) => new Uint8Array(plane.buffer, plane.byteOffset, plane.byteLength)));
  }
}

function ffmpegArguments(video: VideoToEncode, settings: EncoderSettings, mp4: string | undefined): string[] {
  const { width, height } = video.format;
  return [
    ['-v', 'error', '-f', 'rawvideo', '-pixel_format', settings.pixelFormat, '-video_size', `${width}x${height}`],
    [
      '-framerate',
      String(settings.frameRate),
      '-i',
      'pipe:0',
      '-c:v',
      settings.encoder,
      '-pix_fmt',
      `+${settings.pixelFormat}`,
    ],
    Object.entries(settings.options).flatMap(([name, value]) => [`-${name}`, value]),
    mp4 === undefined
      ? ['-f', FFMPEG_NAMES[video.codec], 'pipe:1']
      : ['-f', 'mp4', '-movflags', '+faststart', `file:${mp4}`],
  ].flat();
}

async function encodeInChild(program: string, args: string[], video: VideoToEncode): Promise<Uint8Array> {
  let cause: { error: unknown } | undefined;
  async function* input(): AsyncGenerator<Uint8Array> {
    try {
      yield* checked(video);
    } catch (error) {
      cause = { error };
    }
  }
  const child = new Child(program, args, input());
  const stopListening = onAbort(video.signal, () => void child.stop());
  const { bytes, failure } = await child.printed();
  stopListening();
  video.signal?.throwIfAborted();
  if (cause) throw cause.error;
  if (failure) throw new InputError(`The video could not be encoded: ${failure}`);
  return bytes;
}

async function encode(video: VideoToEncode, mp4?: string): Promise<Uint8Array> {
  const settings = encoderSettings(video);
  const { encoder } = settings;
  // x264 asks for memory that is aligned to 2 MB, and Electron's allocator ends the process for that.
  const needsOwnProcess = encoder === 'libx264' && process.versions.electron !== undefined;
  const isFit = ({ encoders, executable, child }: BackEnd): boolean =>
    encoders.includes(encoder) && (!needsOwnProcess || Boolean(executable ?? child));
  const backEnd = await findBackEnd(video, isFit);
  if (!backEnd) {
    throw new InputError(
      needsOwnProcess
        ? 'H.264 cannot be encoded inside Electron. Install ffmpeg with libx264, or Node.js, or name an ffmpeg in the settings or with --ffmpeg.'
        : `No FFmpeg with ${encoder} was found. Name one with --ffmpeg.`,
    );
  }
  const { executable, child } = backEnd;
  const { format } = video;
  if (executable) return encodeInChild(executable.path, ffmpegArguments(video, settings, mp4), video);
  if (child) return encodeInChild(child.node, childArguments(child, { task: 'encode', format, settings, mp4 }), video);
  return encodeWithNodeAv(checked(video), format, settings, mp4);
}

/** Gives an Annex B byte stream, with parameter sets before each IDR picture. Samples go in as they are. */
export const encodeVideo = (video: VideoToEncode): Promise<Uint8Array> => encode(video);

/** Writes an MP4 file, whole or not at all. */
export const encodeMp4 = (video: VideoToEncode, file: string): Promise<void> =>
  replaceFile(file, async (temporary) => void (await encode(video, temporary)));
