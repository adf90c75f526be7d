import { readFileSync } from 'node:fs';
import { memorySource } from '@shared/base/byte-source';
import { concatBytes } from '@shared/base/bytes';
import { presets, write } from '@shared/bits/write';
import { escapeNal } from '@shared/syntax/video/emulation';
import { nalRole } from '@shared/syntax/video/nal-types';
import { bodyIn, videoNalUnit } from '@shared/syntax/video/nal-unit';
import { joinLengthPrefixed, sniffCodec, splitLengthPrefixed, START_CODE } from '@shared/video/annexb';
import { indexVideo } from '@shared/video/indexing';
import { corpusFile } from './corpus';

/** Indexes NAL units as the payload of one V3C unit. */
export function indexNals(nals: Uint8Array[], codec: any) {
  const bytes = concatBytes([new Uint8Array(4), joinLengthPrefixed(nals)]);
  const source = memorySource(bytes);
  const unit: any = { index: 0, byteOffset: 0, byteLength: bytes.length, declaredLength: bytes.length };
  return { bytes, source, index: indexVideo(source, [unit], codec) };
}

/** The video sub-bitstreams of a corpus stream, each over the whole file, in the order of their first units. */
export function corpusVideos(name: string) {
  const file = readFileSync(corpusFile(name));
  const source = memorySource(new Uint8Array(file));
  const precision = (file[0]! >> 5) + 1;
  const byHeader = new Map<number, any[]>();
  for (let at = 1, index = 0; at < file.length; index++) {
    const [byteOffset, byteLength] = [at + precision, file.readUIntBE(at, precision)];
    const header = file.readUInt32BE(byteOffset) & ~(15 << 23);
    if ([2, 3, 4, 5].includes(header >>> 27))
      byHeader.set(header, [...(byHeader.get(header) ?? []), { index, byteOffset, byteLength }]);
    at = byteOffset + byteLength;
  }
  return [...byHeader.values()].map((units) => {
    const codec = sniffCodec(source.read(units[0].byteOffset + 4, units[0].byteLength - 4))!;
    return { source, index: indexVideo(source, units, codec) };
  });
}

/** Writes NAL units, each from its type and some of its elements, with presets or a filler for the rest. */
export function nalWriter(codec: any, fill: any = presets) {
  const sets = new Map<string, any>();
  const table = videoNalUnit({ codec, sets: (kind) => sets.get(kind) });
  const bodies = [
    'video_parameter_set_rbsp',
    'seq_parameter_set_rbsp',
    'pic_parameter_set_rbsp',
    'picture_header_structure',
    'slice_header',
    'slice_segment_header',
    'sei_rbsp',
  ];
  return (nal_unit_type: number, body: any = {}, header: any = {}) => {
    const nal_unit_header = { nal_unit_type, nuh_layer_id: 0, nal_ref_idc: 1, ...header };
    const given = { nal_unit_header, ...Object.fromEntries(bodies.map((name) => [name, body])) };
    const { bytes, value, trace } = write<any>(table, given, { fill, trace: true });
    const role = nalRole(codec, nal_unit_type)!;
    sets.set(role, bodyIn(codec, value));
    return Object.assign(escapeNal(role === 'slice' ? concatBytes([bytes, Uint8Array.of(0x80)]) : bytes), {
      value,
      trace,
      table,
    });
  };
}

export const lengthPrefixedToAnnexB = (payload: Uint8Array): Uint8Array => joinAnnexB(splitLengthPrefixed(payload));

export const joinAnnexB = (nals: readonly Uint8Array[]): Uint8Array =>
  concatBytes(nals.flatMap((nal) => [START_CODE, nal]));
