import type { ByteSource } from '../base/byte-source';
import { fromBigEndian } from '../base/bytes';
import { InputError } from '../base/errors';
import type { Finding } from '../base/findings';
import { read } from '../bits/read';
import { NalType } from '../syntax/atlas/nal-types';
import { UnitType, UNIT_HEADER_BYTES } from '../syntax/v3c/unit';
import { v3c_parameter_set } from '../syntax/v3c/vps';
import { sniffCodec, SNIFFED_BYTES } from '../video/annexb';
import { isPly } from './ply-header';

/** The first few items of a sample stream (23090-5, Annexes C and D), each with its size and first bytes. */
function itemsOf(source: ByteSource, start: number): { size: number; head: Uint8Array; end: number }[] {
  const precision = ((source.read(start, 1)[0] ?? 0) >> 5) + 1;
  const items = [];
  for (let at = start + 1; items.length < 4 && at < source.byteLength;) {
    const bytes = source.read(at, precision + UNIT_HEADER_BYTES);
    const size = fromBigEndian(bytes.subarray(0, precision));
    at += precision + size;
    items.push({ size, head: bytes.subarray(precision), end: at });
  }
  return items;
}

/** A VPS is small, and its unit header is all zeros. */
const looksLikeVps = ({ size, head }: { size: number; head: Uint8Array }): boolean =>
  size > UNIT_HEADER_BYTES && size < 2 ** 20 && head.every((byte) => byte === 0);

/** It opens with a VPS, or else its sizes lead from one unit to the next, as when the VPS is damaged or elsewhere. */
export function isV3cStream(source: ByteSource): boolean {
  const units = itemsOf(source, 0);
  const [first] = units;
  if (!first || first.end > source.byteLength) return false;
  if ((source.read(0, 1)[0]! & 31) === 0 && looksLikeVps(first)) return true;
  const isUnit = ({ size, head: [type = 255, , , last = 255] }: (typeof units)[number]): boolean =>
    size > UNIT_HEADER_BYTES && type >> 3 <= UnitType.CAD && (last === 0 || type >> 3 === UnitType.AVD);
  const isChained =
    units.at(-1)!.end === source.byteLength || (units.length === 4 && units[3]!.end < source.byteLength);
  return isChained && units.slice(units.length === 4 ? 1 : 0).every(isUnit);
}

/** The types of the NAL units with which a NAL sample stream at `start` opens, if one does. */
function atlasNalTypes(source: ByteSource, start: number): number[] {
  const nals = itemsOf(source, start);
  const isNal = ({ size, head: [first = 255, second = 0] }: (typeof nals)[number]): boolean =>
    size >= 2 && (first & 0x81) === 0 && second >= 1 && second <= 7;
  const isStream = (source.read(start, 1)[0]! & 31) === 0 && nals.length > 1 && nals.every(isNal);
  return isStream ? nals.map(({ head }) => head[0]! >> 1) : [];
}

/** Where the NAL sample stream of a bare atlas sub-bitstream starts: at 0, or behind its V3C unit header. */
export function atlasDataStart(source: ByteSource): number | undefined {
  const hasHeader = source.read(0, 1)[0]! >> 3 === UnitType.AD;
  const start = hasHeader ? UNIT_HEADER_BYTES : 0;
  return atlasNalTypes(source, start).includes(NalType.ASPS) ? start : undefined;
}

const textOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 256));

export const isZip = (source: ByteSource): boolean => ['PK\x03\x04', 'PK\x05\x06'].includes(textOf(source.read(0, 4)));

/** TMC2 wrote the number 23021981 first, in one byte order or the other, up to its release 9. */
const OLD_CONTAINERS = ['\x01\x5f\x49\x9d', '\x9d\x49\x5f\x01'];

const ARCHIVES = {
  gzip: '\x1f\x8b\x08',
  xz: '\xfd7zXZ',
  '7z': '7z\xbc\xaf',
  RAR: 'Rar!',
  bzip2: 'BZh',
  Zstandard: '\x28\xb5\x2f\xfd',
};

/** What a file that is no V3C stream is, as the rest of a sentence that starts with its name. */
function describeOther(source: ByteSource): string {
  const head = source.read(0, SNIFFED_BYTES);
  const text = textOf(head);
  if (head.length === 0) return 'is empty';
  if (/^(\xef\xbb\xbf)?version https:\/\/git-lfs/.test(text))
    return 'is a Git LFS pointer, not the stream itself; fetch that with "git lfs pull"';
  if (/^(ftyp|styp|moov|moof|sidx)$/.test(text.slice(4, 8)))
    return 'is an MP4 file; take the V3C sample stream out of it first';
  if (isPly(head)) return 'is a PLY point cloud, not a V3C stream; "encode" makes a stream of it';
  if (OLD_CONTAINERS.includes(text.slice(0, 4)))
    return 'is from an old draft of V-PCC (TMC2 release 9 or earlier), whose syntax is not that of the standard';
  const archive = isZip(source) ? 'zip' : Object.entries(ARCHIVES).find(([, magic]) => text.startsWith(magic))?.[0];
  if (archive) return `is packed with ${archive}; unpack it first`;
  const codec = sniffCodec(head);
  if (codec) return `is plain ${codec.toUpperCase()} video, not a V3C stream; "mux" joins video and atlas data`;
  if (atlasDataStart(source) !== undefined) return 'is a bare atlas sub-bitstream, not a whole V3C stream';
  if (atlasNalTypes(source, 0).includes(NalType.CASPS))
    return 'is bare common atlas data, which cannot be opened without its V3C stream';
  if (/^(\xef\xbb\xbf)?\s*[[{]\s*["{[]/.test(text))
    return 'is JSON, not a V3C stream; "build" makes a stream of a stream document';
  if (head.every((byte) => byte === 0))
    return 'starts with nothing but zeros; it is no V3C stream, or has not been written yet';
  const [first] = itemsOf(source, 0);
  if ((head[0]! & 31) === 0 && (!first || first.head.length === 0 || looksLikeVps(first)))
    return 'ends before its first V3C unit does; it is cut short, or still being written';
  return 'is not a V3C stream';
}

/** Throws one plain sentence that says what the source is, unless it is a V3C sample stream. */
export function requireV3cStream(source: ByteSource, name: string): void {
  if (!isV3cStream(source)) throw new InputError(`${name} ${describeOther(source)}.`);
}

/** The last drafts were framed as the standard is, so only a VPS that is whole and yet does not read tells of them. */
export function draftFindings(source: ByteSource): Finding[] {
  const [first] = itemsOf(source, 0);
  if (!first || !looksLikeVps(first)) return [];
  const payloadBytes = first.size - UNIT_HEADER_BYTES;
  const { findings } = read(v3c_parameter_set, source.read(first.end - payloadBytes, payloadBytes));
  if (!findings.some(({ rule }) => rule === 'syntax.truncated' || rule === 'syntax.leftover')) return [];
  const message =
    'the V3C parameter set does not have the syntax of the standard; the stream is from an old draft, or damaged';
  return [{ severity: 'note', rule: 'input.old-draft', message, unit: 0 }];
}
