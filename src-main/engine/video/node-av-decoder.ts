import type { Frame } from 'node-av/lib';
import { planeSize, type PictureFormat } from '@shared/video/picture';
import {
  CONCEALED,
  DECODER_THREADS,
  decoderFailed,
  FFMPEG_NAMES,
  type CodedVideo,
  type PictureReader,
} from './decoder';
import { loadNodeAv, type Library } from './node-av-library';

function copyPlanes(av: Library, frame: Frame, format: PictureFormat, target: Uint8Array): void {
  if (frame.width !== format.width || frame.height !== format.height) {
    throw decoderFailed(
      `the decoder gave a ${frame.width}x${frame.height} picture, not ${format.width}x${format.height}`,
    );
  }
  const [planes, strides] = [frame.data ?? [], frame.linesize];
  let at = 0;
  for (let plane = 0; at < target.length; plane++) {
    const { width, height } = planeSize(format, plane);
    const rowBytes = width * (format.bitDepth > 8 ? 2 : 1);
    const [source, stride] = [planes[plane], strides[plane] ?? 0];
    if (!source || stride < rowBytes)
      throw decoderFailed('the decoder gave another picture format than the stream signals');
    // FFmpeg copies the plane, as so many bytes, since JavaScript writes to shared memory only word by word.
    const destination = Buffer.from(target.buffer, target.byteOffset + at, rowBytes * height);
    av.avImageCopyToBuffer(
      destination,
      destination.length,
      [source],
      [stride],
      av.avGetPixFmtFromName('gray'),
      rowBytes,
      height,
      1,
    );
    at += destination.length;
  }
  // Electron forbids views on native memory, so there the planes are copies. Left to the collector, they would set off
  // a full collection for every few pictures.
  if (process.versions.electron)
    for (const { buffer } of planes)
      if (buffer.byteLength >= 2 ** 16) (buffer as { transfer?(length: 0): void }).transfer?.(0);
}

/** More than a decoder has pictures under way. */
const MOST_FAILURES_IN_A_ROW = 32;

/** Each frame is good until the next is asked for. */
async function* decodeFrames(
  { codec, accessUnits, isUncropped, isLenient }: CodedVideo,
  threads: number,
  complain: (text: string) => void,
): AsyncGenerator<Frame> {
  const av = await loadNodeAv();
  const decoder = av.Codec.findDecoderByName(FFMPEG_NAMES[codec] as never);
  const [context, packet, frame] = [new av.CodecContext(), new av.Packet(), new av.Frame()];
  context.allocContext3(decoder);
  packet.alloc();
  frame.alloc();
  async function* send(coded: typeof packet | null): AsyncGenerator<Frame> {
    const status = await context.sendPacket(coded);
    if (status < 0) complain(av.FFmpegError.strerror(status));
    for (let failures = 0; ;) {
      const received = await context.receiveFrame(frame);
      if (received < 0) {
        const { isEAGAIN, isEOF } = new av.FFmpegError(received);
        if (isEAGAIN || isEOF) return;
        complain(av.FFmpegError.strerror(received));
        // The pictures that wait behind a failed one must still be fetched.
        if (++failures > MOST_FAILURES_IN_A_ROW) return;
      } else yield frame;
    }
  }
  try {
    // Exact samples: crop to the sample, and leave out the film grain that SEI messages ask for.
    const options = av.Dictionary.fromObject({
      threads,
      flags: '+unaligned+output_corrupt',
      export_side_data: '+film_grain',
      apply_cropping: isUncropped ? 0 : 1,
      // Its log is one for the whole process, so a fault must come back as a status.
      err_detect: isLenient ? 0 : 'explode',
    });
    const status = await context.open2(decoder, options);
    if (status < 0) throw decoderFailed(`the decoder does not start: ${av.FFmpegError.strerror(status)}`);
    for await (const { bytes, label } of accessUnits) {
      packet.data = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
      packet.pts = BigInt(label);
      yield* send(packet);
    }
    yield* send(null);
  } finally {
    frame.free();
    packet.free();
    context.freeContext();
  }
}

/** Decodes in this process, on libuv's threads. */
export function decodeWithNodeAv(video: CodedVideo): PictureReader {
  let complaint: string | undefined;
  const frames = decodeFrames(video, DECODER_THREADS, (text) => (complaint ??= text));
  return {
    async next(target) {
      const { done, value } = await frames.next();
      if (done) return undefined;
      copyPlanes(await loadNodeAv(), value, video.format, target);
      return { label: Number(value.pts), damage: value.decodeErrorFlags ? CONCEALED : undefined };
    },
    complaint: () => complaint,
    close: async () => void (await frames.return(undefined)),
  };
}

export async function faultsWithNodeAv(video: CodedVideo): Promise<string[]> {
  const faults: string[] = [];
  // The AVC decoder marks what it conceals, and if strict it would also stop at faults that harm no sample.
  const frames = decodeFrames({ ...video, isLenient: video.codec === 'avc' }, 1, (text) => faults.push(text));
  for await (const frame of frames) if (frame.decodeErrorFlags) faults.push(CONCEALED);
  return faults;
}
