import type { ByteSource } from '../base/byte-source';
import type { Finding } from '../base/findings';
import { UNIT_HEADER_BYTES, type UnitEntry } from '../syntax/v3c/unit';
import type { Codec } from '../syntax/video/codec';
import { nalTypeName, peekNalHeader, type NalHeader } from '../syntax/video/nal-types';
import { LENGTH_BYTES, lengthAt, splitAnnexB } from './annexb';
import type { VideoNal } from './types';

type FoundNal = [VideoNal, NalHeader, isCut: boolean];

function* nalsOfByteStream(source: ByteSource, entry: UnitEntry, start: number, codec: Codec): Generator<FoundNal> {
  const bytes = source.read(entry.byteOffset + start, Math.max(0, entry.byteLength - start));
  for (const [nal, content] of splitAnnexB(bytes).entries()) {
    const header = peekNalHeader(codec, content);
    const { type } = header;
    const place = {
      byteOffset: entry.byteOffset + start + content.byteOffset - bytes.byteOffset,
      byteLength: content.length,
    };
    yield [
      { unit: entry.index, nal, ...place, type, typeName: nalTypeName(codec, type), accessUnit: 0 },
      header,
      false,
    ];
  }
}

/** Walks the NAL units of one video unit by their lengths, or in an old draft by their start codes. */
export function* nalsOfUnit(
  source: ByteSource,
  entry: UnitEntry,
  codec: Codec,
  report: (finding: Finding) => void,
): Generator<FoundNal> {
  if (entry.byteStreamStart !== undefined) return yield* nalsOfByteStream(source, entry, entry.byteStreamStart, codec);
  const end = entry.byteOffset + entry.byteLength;
  const headerBytes = codec === 'avc' ? 1 : 2;
  for (let at = entry.byteOffset + UNIT_HEADER_BYTES, nal = 0; at < end; nal++) {
    const place = { unit: entry.index, bitOffset: at * 8, bitCount: Math.min(LENGTH_BYTES, end - at) * 8 };
    const fault = (message: string, details?: Partial<Finding>): void =>
      report({ severity: 'error', rule: 'video.nal-length', clause: 'V3C A.3', message, ...place, ...details });
    const byteOffset = at + LENGTH_BYTES;
    const room = end - byteOffset;
    if (room < headerBytes) return fault('the unit ends inside the length or header of a video NAL unit');
    const head = source.read(at, LENGTH_BYTES + headerBytes);
    const found = lengthAt(head, 0);
    if (found === 1 && nal === 0)
      return fault('the video has start codes, where V3C puts a 4-byte length before each NAL unit');
    if (found < headerBytes)
      return fault(`a video NAL unit of ${found} byte(s) cannot hold its header; ${room} byte(s) are left unread`, {
        found,
      });
    if (found > room)
      fault(`the video NAL unit has ${found} bytes, but its V3C unit ends after ${room}`, {
        nal,
        found,
        allowed: `at most ${room}`,
      });
    const header = peekNalHeader(codec, head.subarray(LENGTH_BYTES));
    const { type } = header;
    const byteLength = Math.min(found, room);
    yield [
      { unit: entry.index, nal, byteOffset, byteLength, type, typeName: nalTypeName(codec, type), accessUnit: 0 },
      header,
      found > room,
    ];
    at = byteOffset + byteLength;
  }
}
