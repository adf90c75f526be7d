import { constants, deflateSync, gzipSync } from 'node:zlib';
import { scratch } from '@shared/base/scratch';
import type { Bitmap } from '@shared/formats/png';

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
/** By the number of channels. */
const COLOUR_TYPES = { 1: 0, 3: 2, 4: 6 };
const FILTER_UP = 2;
/** The top bit of each of four bytes. */
const TOPS = 0x80808080 | 0;

/** Writes each byte of the row at `from` less the one above it, four at a time. */
function filterRow(bytes: DataView, from: number, length: number, lines: DataView, to: number): void {
  let i = 0;
  for (; i + 4 <= length; i += 4) {
    const own = bytes.getInt32(from + i, true);
    const above = bytes.getInt32(from - length + i, true);
    lines.setInt32(to + i, ((own | TOPS) - (above & ~TOPS)) ^ ((own ^ ~above) & TOPS), true);
  }
  for (; i < length; i++) lines.setUint8(to + i, bytes.getUint8(from + i) - bytes.getUint8(from - length + i));
}

function scanlinesOf({ height, data }: Bitmap): Uint8Array {
  const own = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const bytes = data instanceof Uint16Array ? Buffer.from(own).swap16() : own;
  const length = bytes.length / height;
  const lines = scratch('PNG scanlines', Uint8Array, height * (length + 1));
  const [from, to] = [new DataView(bytes.buffer, bytes.byteOffset), new DataView(lines.buffer)];
  lines.set(bytes.subarray(0, length), 1);
  for (let y = 0; y < height; y++) {
    lines[y * (length + 1)] = FILTER_UP;
    if (y > 0) filterRow(from, y * length, length, to, y * (length + 1) + 1);
  }
  return lines.subarray(0, height * (length + 1));
}

/** Older Node has the checksum only at the end of a gzip file. */
function crcOf(bytes: Uint8Array): number {
  const stored = gzipSync(bytes, { level: 0, chunkSize: bytes.length + 1024 });
  return stored.readUInt32LE(stored.length - 8);
}

function chunk(type: string, content: Uint8Array): Buffer {
  const bytes = Buffer.allocUnsafe(content.length + 12);
  bytes.writeUInt32BE(content.length);
  bytes.write(type, 4);
  bytes.set(content, 8);
  bytes.writeUInt32BE(crcOf(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** Looks only for runs in the differences between rows: on video that is both quicker and smaller than a light search. */
export function encodePng(bitmap: Bitmap): Uint8Array {
  const { width, height, channels, data } = bitmap;
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  header.set([8 * data.BYTES_PER_ELEMENT, COLOUR_TYPES[channels]], 8);
  const content = deflateSync(scanlinesOf(bitmap), { level: 1, strategy: constants.Z_RLE, chunkSize: 2 ** 18 });
  const chunks = [chunk('IHDR', header), chunk('IDAT', content), chunk('IEND', new Uint8Array())];
  return Buffer.concat([Uint8Array.from(SIGNATURE), ...chunks]);
}
