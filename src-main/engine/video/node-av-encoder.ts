import type { AVCodecFlag } from 'node-av/constants';
import type { CodecContext, Packet } from 'node-av/lib';
import { concatBytes } from '@shared/base/bytes';
import { InputError } from '@shared/base/errors';
import type { PictureFormat } from '@shared/video/picture';
import type { EncoderSettings } from './encoder-settings';
import { loadNodeAv, type Library } from './node-av-library';

/** MP4 keeps the parameter sets in its header. */
const GLOBAL_HEADER = (1 << 22) as AVCodecFlag;

interface Sink {
  write(packet: Packet): Promise<void>;
  end(): Promise<void>;
  free(): Promise<void>;
}

function succeeded(av: Library, status: number): void {
  if (status < 0) throw new InputError(`The video could not be encoded: ${av.FFmpegError.strerror(status)}`);
}

async function mp4Sink(av: Library, context: CodecContext, file: string): Promise<Sink> {
  const muxer = new av.FormatContext();
  succeeded(av, muxer.allocOutputContext2(null, 'mp4', `file:${file}`));
  const track = muxer.newStream(null);
  succeeded(av, track.codecpar.fromContext(context));
  track.timeBase = context.timeBase;
  succeeded(av, await muxer.openOutput());
  succeeded(av, await muxer.writeHeader(av.Dictionary.fromObject({ movflags: '+faststart' })));
  return {
    async write(packet) {
      packet.duration = 1n;
      packet.rescaleTs(context.timeBase, track.timeBase);
      succeeded(av, await muxer.interleavedWriteFrame(packet));
    },
    end: async () => succeeded(av, await muxer.writeTrailer()),
    async free() {
      await muxer.closeOutput();
      muxer.freeContext();
    },
  };
}

/** Gives the Annex B byte stream, or nothing if it writes an MP4 file instead. */
export async function encodeWithNodeAv(
  pictures: AsyncIterable<Uint8Array>,
  { width, height }: PictureFormat,
  settings: EncoderSettings,
  mp4: string | undefined,
): Promise<Uint8Array> {
  const av = await loadNodeAv();
  const encoder = av.Codec.findEncoderByName(settings.encoder as never);
  const format = av.avGetPixFmtFromName(settings.pixelFormat);
  const timeBase = new av.Rational(1000, Math.round(settings.frameRate * 1000));
  const [context, packet] = [new av.CodecContext(), new av.Packet()];
  const parts: Uint8Array[] = [];
  let sink: Sink | undefined;
  context.allocContext3(encoder);
  packet.alloc();
  const drain = async (): Promise<void> => {
    while ((await context.receivePacket(packet)) >= 0) {
      if (sink) await sink.write(packet);
      else parts.push(Uint8Array.from(packet.data ?? []));
      packet.unref();
    }
  };
  try {
    Object.assign(context, { width, height, pixelFormat: format, timeBase, framerate: timeBase.inv(), threadCount: 0 });
    if (mp4 !== undefined) context.setFlags(GLOBAL_HEADER);
    succeeded(av, await context.open2(encoder, av.Dictionary.fromObject(settings.options)));
    if (mp4 !== undefined) sink = await mp4Sink(av, context, mp4);
    let pts = 0n;
    for await (const bytes of pictures) {
      const frame = av.Frame.fromVideoBuffer(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), {
        width,
        height,
        format,
        timeBase,
        pts: pts++,
      });
      const status = await context.sendFrame(frame);
      frame.free();
      succeeded(av, status);
      await drain();
    }
    succeeded(av, await context.sendFrame(null));
    await drain();
    await sink?.end();
    return concatBytes(parts);
  } finally {
    await sink?.free();
    packet.free();
    context.freeContext();
  }
}
