import type { ParsedNal } from '../atlas/decoder';
import type { ByteSource } from '../base/byte-source';
import { InputError } from '../base/errors';
import type { Table } from '../bits/coder';
import { read } from '../bits/read';
import type { TraceNode } from '../bits/trace';
import { UnitType, v3c_unit_header, UNIT_HEADER_BYTES, type UnitEntry } from '../syntax/v3c/unit';
import { v3c_parameter_set } from '../syntax/v3c/vps';
import { traceVideoNal } from '../video/trace';
import type { AtlasContent, Group } from './group';
import type { SubBitstream } from './sub-bitstreams';
import { payloadOf } from './units';

export interface NalEntry {
  nal: number;
  /** In the file, behind its size field. */
  byteOffset: number;
  byteLength: number;
  type: number;
  typeName: string;
  /** The first frame of the stream that it belongs to. */
  frame?: number | undefined;
  /** A few words on what it holds. */
  summary?: string | undefined;
}

export interface UnitSyntax {
  trace: TraceNode[];
  nals: NalEntry[];
}

/** A field of the framing, which follows from what it frames. */
const sizeNode = (name: string, bitOffset: number, bitCount: number, value: number): TraceNode => ({
  name,
  indices: [],
  bitOffset,
  bitCount,
  descriptor: `u(${bitCount})`,
  value,
  isDerived: true,
});

function traceOf<T>(name: string, table: Table<T>, bytes: Uint8Array, bitOffset: number): TraceNode[] {
  const { trace: children, bitCount } = read(table, bytes, { trace: true, bitOffset });
  return [{ name, indices: [], bitOffset, bitCount, children }];
}

const dataOf = ({ atlases, common }: AtlasContent, { header }: UnitEntry) =>
  header.vuh_unit_type === UnitType.CAD
    ? common
    : header.vuh_unit_type === UnitType.AD
      ? atlases.get(header.vuh_atlas_id ?? 0)
      : undefined;

const videoOf = (group: Group, entry: UnitEntry): SubBitstream | undefined =>
  group.videos.find(({ units }) => units.includes(entry));

function describe({ value }: ParsedNal): string | undefined {
  const tile = value.atlas_tile_layer_rbsp;
  const asps = value.atlas_sequence_parameter_set_rbsp;
  if (tile?.atlas_tile_data_unit) {
    const { ath_id: id, ath_type: type } = tile.atlas_tile_header;
    return `tile ${id}, ${type === 2 ? 'skipped' : `${tile.atlas_tile_data_unit.patch_information_data?.length ?? 0} patches`}`;
  }
  if (asps?.asps_frame_height) return `${asps.asps_frame_width}x${asps.asps_frame_height}`;
  const names = value.sei_rbsp?.sei_message?.flatMap((message) => Object.keys(message).slice(2));
  return names && [...new Set(names)].join(', ').replaceAll('_', ' ');
}

function atlasNals(group: Group, entry: UnitEntry): NalEntry[] {
  const data = dataOf(group, entry);
  if (!data) return [];
  const firstFrames = group.firstFramesOf(data.frames);
  const frames = new Map<number | undefined, number | undefined>(
    data.frames.map(({ decodeIndex }, i) => [decodeIndex, firstFrames[i]]),
  );
  return data.nals
    .filter(({ unit }) => unit === entry.index)
    .map((parsed) => {
      const { nal, byteOffset, byteLength, type, typeName, decodeIndex } = parsed;
      return { nal, byteOffset, byteLength, type, typeName, frame: frames.get(decodeIndex), summary: describe(parsed) };
    });
}

function videoNals(group: Group, entry: UnitEntry, video: SubBitstream): NalEntry[] {
  const { index } = video;
  return index.nals.flatMap(({ unit, nal, byteOffset, byteLength, type, typeName, picture }, i) => {
    if (unit !== entry.index) return [];
    const coded = picture === undefined ? undefined : index.pictures[picture];
    const frame = picture === undefined ? undefined : group.frameOfPicture(video, picture);
    const summary = coded?.firstSlice === i ? `${coded.type} picture, order count ${coded.orderCount}` : undefined;
    return { nal, byteOffset, byteLength, type, typeName, frame, summary };
  });
}

export function unitSyntax(source: ByteSource, group: Group, entry: UnitEntry, sizePrecision: number): UnitSyntax {
  const { header, byteOffset, declaredLength } = entry;
  const bitOffset = byteOffset * 8;
  const isVps = header.vuh_unit_type === UnitType.VPS;
  const trace = [
    sizeNode('ssvu_v3c_unit_size', bitOffset - sizePrecision * 8, sizePrecision * 8, declaredLength),
    ...traceOf('v3c_unit_header', v3c_unit_header, source.read(byteOffset, UNIT_HEADER_BYTES), bitOffset),
  ];
  if (isVps && (group.vps || group.videos.length === 0)) {
    const { payload, bitOffset: start } = payloadOf(source, entry);
    trace.push(...traceOf('v3c_parameter_set', v3c_parameter_set, payload, start));
    return { trace, nals: [] };
  }
  if (header.vuh_unit_type === UnitType.AD || header.vuh_unit_type === UnitType.CAD) {
    const [first] = entry.byteLength > UNIT_HEADER_BYTES ? source.read(byteOffset + UNIT_HEADER_BYTES, 1) : [];
    if (first !== undefined)
      trace.push(sizeNode('ssnh_unit_size_precision_bytes_minus1', bitOffset + UNIT_HEADER_BYTES * 8, 3, first >> 5));
    return { trace, nals: atlasNals(group, entry) };
  }
  const video = videoOf(group, entry);
  return { trace, nals: video ? videoNals(group, entry, video) : [] };
}

/** The NAL units of each sub-bitstream by unit and index, so that a trace of all of them does not search for each. */
const lookups = new WeakMap<object, Map<string, number>>();

function positionIn(nals: readonly { unit: number; nal: number }[], unit: number, nal: number): number {
  if (!lookups.has(nals)) lookups.set(nals, new Map(nals.map((entry, i) => [`${entry.unit} ${entry.nal}`, i])));
  const position = lookups.get(nals)!.get(`${unit} ${nal}`);
  if (position === undefined) throw new InputError(`Unit ${unit} has no NAL unit ${nal}.`);
  return position;
}

export function nalSyntax(source: ByteSource, group: Group, entry: UnitEntry, nal: number): TraceNode[] {
  const video = videoOf(group, entry);
  if (video) return traceVideoNal(source, video.index, positionIn(video.index.nals, entry.index, nal)).trace;
  const nals = dataOf(group.traced, entry)?.nals ?? [];
  const { byteOffset, byteLength, sizePrecision, trace } = nals[positionIn(nals, entry.index, nal)]!;
  return [sizeNode('ssnu_nal_unit_size', (byteOffset - sizePrecision) * 8, sizePrecision * 8, byteLength), ...trace];
}
