import type { CodedUnit } from '@shared/video/feed';
import type { CodedVideo } from './decoder';

// IVF is the plainest container that FFmpeg reads: a file header, then each packet behind its length and time.
const FILE_HEADER_BYTES = 32;
const PACKET_HEADER_BYTES = 12;

/** The time of label 0. Where FFmpeg distrusts times it counts from 0 itself, which must not pass for a label. */
export const FIRST_TIME = 2 ** 24;

const FOUR_CHARACTER_CODES = { avc: 'H264', hevc: 'HEVC', vvc: 'VVC1' };

export async function* toIvf({ codec, format, accessUnits }: CodedVideo): AsyncGenerator<Uint8Array> {
  const header = Buffer.alloc(FILE_HEADER_BYTES);
  header.write('DKIF');
  header.writeUInt16LE(FILE_HEADER_BYTES, 6);
  header.write(FOUR_CHARACTER_CODES[codec], 8);
  // FFmpeg only wants to see some size here.
  header.writeUInt16LE(Math.min(format.width, 2 ** 12), 12);
  header.writeUInt16LE(Math.min(format.height, 2 ** 12), 14);
  // A tick of 1/25 s, which is also what FFmpeg takes a picture to last.
  header.writeUInt32LE(25, 16);
  header.writeUInt32LE(1, 20);
  yield header;
  for await (const { bytes, label } of accessUnits) {
    const packet = Buffer.alloc(PACKET_HEADER_BYTES);
    packet.writeUInt32LE(bytes.length);
    packet.writeUInt32LE(FIRST_TIME + label, 4);
    yield Buffer.concat([packet, bytes]);
  }
}

export async function* fromIvf(chunks: AsyncIterable<Buffer>): AsyncGenerator<CodedUnit> {
  let held = Buffer.alloc(0);
  let at = FILE_HEADER_BYTES;
  for await (const chunk of chunks) {
    held = Buffer.concat([held, chunk]);
    while (held.length >= at + PACKET_HEADER_BYTES) {
      const [start, length] = [at + PACKET_HEADER_BYTES, held.readUInt32LE(at)];
      if (held.length < start + length) break;
      yield {
        bytes: held.subarray(start, start + length),
        label: held.readUInt32LE(at + 4) - FIRST_TIME,
        isOutput: true,
      };
      [held, at] = [held.subarray(start + length), 0];
    }
  }
}
