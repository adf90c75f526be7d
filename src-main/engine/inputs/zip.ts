import { constants, gunzipSync, inflateRawSync } from 'node:zlib';
import { memorySource, sliceSource, type ByteSource } from '@shared/base/byte-source';
import { concatBytes } from '@shared/base/bytes';
import { InputError, messageOf } from '@shared/base/errors';
import { requireWithin } from '@shared/base/limits';
import { clamp } from '@shared/base/math';
import { isV3cStream } from '@shared/formats/sniff';
import type { Member } from './input';

/** From the central directory. Only that and the entries that are wanted are read, since zips hold large YUV files too. */
interface Entry {
  name: string;
  isEncrypted: boolean;
  method: number;
  crc: number;
  size: number;
  packedSize: number;
  headerOffset: number;
}

const [STORED, DEFLATED] = [0, 8];
const END_BYTES = 22;
const IN_ZIP64 = 0xffffffff;
/** Deflate expands this to 1 MB at most. */
const SNIFFED_PACKED_BYTES = 1024;

function bufferAt(source: ByteSource, byteOffset: number, byteLength: number): Buffer {
  const bytes = source.read(byteOffset, byteLength);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

const u64 = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

function directoryOf(source: ByteSource): Buffer | undefined {
  const tail = bufferAt(source, Math.max(0, source.byteLength - 2 ** 17), 2 ** 17);
  const end = tail.lastIndexOf('PK\x05\x06', -END_BYTES, 'latin1');
  if (end < 0) return undefined;
  let [byteLength, byteOffset] = [tail.readUInt32LE(end + 12), tail.readUInt32LE(end + 16)];
  if (end >= 20 && tail.toString('latin1', end - 20, end - 16) === 'PK\x06\x07') {
    const end64 = bufferAt(source, u64(tail, end - 12), 56);
    [byteLength, byteOffset] = [u64(end64, 40), u64(end64, 48)];
  }
  requireWithin('bytes unpacked from a zip', byteLength);
  return byteOffset + byteLength <= source.byteLength ? bufferAt(source, byteOffset, byteLength) : undefined;
}

/** Values that do not fit in 32 bits stand in the extra field of ID 1, in this order. */
function widened(values: number[], extra: Buffer): number[] {
  let at = 0;
  while (at + 4 <= extra.length && extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  return values.map((value) => (value === IN_ZIP64 ? u64(extra, (at += 8) - 4) : value));
}

function entriesIn(directory: Buffer): Entry[] {
  const entries: Entry[] = [];
  for (let at = 0; directory.toString('latin1', at, at + 4) === 'PK\x01\x02';) {
    const nameEnd = at + 46 + directory.readUInt16LE(at + 28);
    const extraEnd = nameEnd + directory.readUInt16LE(at + 30);
    const narrow = [24, 20, 42].map((field) => directory.readUInt32LE(at + field));
    const [size = 0, packedSize = 0, headerOffset = 0] = widened(narrow, directory.subarray(nameEnd, extraEnd));
    entries.push({
      name: directory.toString('utf8', at + 46, nameEnd).replaceAll(/\p{Cc}/gu, '?'),
      isEncrypted: (directory.readUInt16LE(at + 8) & 1) === 1,
      method: directory.readUInt16LE(at + 10),
      crc: directory.readUInt32LE(at + 16),
      size,
      packedSize,
      headerOffset,
    });
    at = extraEnd + directory.readUInt16LE(at + 32);
  }
  return entries;
}

function packedBytesOf(source: ByteSource, { headerOffset, packedSize }: Entry): ByteSource {
  const header = bufferAt(source, headerOffset, 30);
  const start = headerOffset + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
  return sliceSource(source, start, clamp(packedSize, 0, source.byteLength - start));
}

/** In the frame of a gzip file, so that zlib checks the CRC and the size. */
function inflate(packed: ByteSource, { crc, size }: Entry): Uint8Array {
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(crc, 0);
  trailer.writeUInt32LE(size, 4);
  const header = Uint8Array.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0);
  const bytes = gunzipSync(concatBytes([header, packed.read(0, packed.byteLength), trailer]), {
    maxOutputLength: Math.max(1, size),
  });
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The files in a zip, hidden ones aside. */
export function zipMembers(source: ByteSource, zipName: string): Member[] {
  /** Reading past a record, and whatever zlib objects to, means damage. */
  function guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Error && 'code' in error)) throw error;
      throw new InputError(`${zipName} is a damaged zip${error instanceof RangeError ? '' : `: ${messageOf(error)}`}.`);
    }
  }
  const directory = guarded(() => directoryOf(source));
  if (!directory)
    throw new InputError(`${zipName} is a zip without its directory; it is cut short, or still being written.`);
  const entries = guarded(() => entriesIn(directory)).filter(
    ({ name, size }) => size > 0 && !/(^|\/)\.[^/]*$/.test(name),
  );
  const closed = entries.find(({ isEncrypted, method }) => isEncrypted || (method !== STORED && method !== DEFLATED));
  if (closed)
    throw new InputError(
      `${zipName} is ${closed.isEncrypted ? 'encrypted' : 'packed with a method other than deflate'}; unpack it first.`,
    );

  let unpackedBytes = 0;
  const memberOf = (entry: Entry): Member => ({
    name: entry.name,
    isStream: () =>
      guarded(() => {
        const packed = packedBytesOf(source, entry);
        if (entry.method === STORED) return isV3cStream(packed);
        const head = inflateRawSync(packed.read(0, SNIFFED_PACKED_BYTES), { finishFlush: constants.Z_SYNC_FLUSH });
        return isV3cStream({ ...memorySource(head), byteLength: entry.size });
      }),
    open: () =>
      guarded(() => {
        const packed = packedBytesOf(source, entry);
        if (entry.method === STORED) return packed;
        requireWithin('bytes unpacked from a zip', (unpackedBytes += Math.max(entry.size, entry.packedSize)));
        return memorySource(inflate(packed, entry));
      }),
  });
  return entries.map(memberOf);
}
