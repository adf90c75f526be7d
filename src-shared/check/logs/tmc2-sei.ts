// The entries of TMC2's hls_md5 log for SEI messages. They hash parsed values, not the payload.
import { hexToBytes } from '@noble/hashes/utils';
import type { AtlasFrame } from '../../atlas/frame';
import type { SyntaxAddress } from '../../base/findings';
import { countFrom } from '../../base/math';
import { valueAt, type SyntaxValues } from '../../bits/field';
import { HASH_TYPES } from '../../syntax/sei/hash';
import { digest } from '../hash/digests';

/** The values of those elements that are there, all with the same indices. */
const present = (payload: SyntaxValues, prefix: string, names: readonly string[], ...indices: number[]): number[] =>
  names.flatMap((name) => (valueAt(payload, [`${prefix}_${name}`, ...indices]) as number | undefined) ?? []);

const each = (count: unknown, bytesOf: (i: number) => number[]): number[] =>
  countFrom(0, (count as number | undefined) ?? 0).flatMap(bytesOf);

const INSTANCE = ['instance_index', 'instance_cancel_flag', 'method_type'];

const geometrySmoothing = (payload: SyntaxValues): number[] => [
  ...present(payload, 'gs', ['persistence_flag', 'reset_flag', 'instances_updated']),
  ...each(payload.gs_instances_updated, (i) =>
    present(payload, 'gs', [...INSTANCE, 'filter_eom_points_flag', 'grid_size_minus2', 'threshold'], i),
  ),
];

const occupancySynthesis = (payload: SyntaxValues): number[] => [
  ...present(payload, 'os', ['persistence_flag', 'reset_flag', 'instances_updated']),
  ...each(payload.os_instances_updated, (i) => {
    const [index = 0, isCancelled = 0, method = 0] = present(payload, 'os', INSTANCE, i);
    const filter = present(payload, 'os', ['log2_threshold_minus1', 'passes_count_minus1', 'filter_size_minus1'], i);
    return [index, isCancelled, method, ...filter];
  }),
];

const SMOOTHING = [
  'filter_eom_points_flag',
  'grid_size_minus2',
  'threshold',
  'threshold_variation',
  'threshold_difference',
];

const attributeSmoothing = (payload: SyntaxValues): number[] => [
  ...present(payload, 'as', ['persistence_flag', 'reset_flag', 'num_attributes_updated']),
  ...each(payload.as_num_attributes_updated, (j) => [
    ...present(payload, 'as', ['attribute_idx', 'attribute_smoothing_cancel_flag', 'instances_updated'], j),
    ...each(valueAt(payload, ['as_instances_updated', j]), (i) =>
      present(payload, 'as', [...INSTANCE, ...SMOOTHING], j, i),
    ),
  ]),
];

/** The codes are those of the IDs from 0 up, whichever IDs were sent. */
function codecMapping(payload: SyntaxValues): number[] {
  const { ccm_codec_id: ids = [], ccm_codec_4cc: codes = [] } = payload as {
    ccm_codec_id?: number[];
    ccm_codec_4cc?: string[];
  };
  return [
    ...present(payload, 'ccm', ['component_codec_cancel_flag', 'codec_mappings_count_minus1']),
    ...ids,
    ...each(ids.length, (id) => [...new TextEncoder().encode(codes[ids.lastIndexOf(id)])]),
  ];
}

const littleEndian = (value: number, byteCount: number): number[] =>
  each(byteCount, (i) => [(value >>> (8 * i)) & 0xff]);

function atlasHash(payload: SyntaxValues): number[] {
  const parts = ['high_level', 'atlas', 'atlas_b2p', 'atlas_tiles', 'atlas_tiles_b2p'];
  const flags = [
    'cancel_flag',
    'persistence_flag',
    'hash_type',
    ...parts.map((part) => `decoded_${part}_hash_present_flag`),
  ];
  const head = present(payload, 'daih', flags);
  const type = HASH_TYPES[payload.daih_hash_type as number];
  if (!type || !payload.daih_decoded_high_level_hash_present_flag) return head;
  function hashOf(part: string, ...indices: number[]): number[] {
    const value = valueAt(payload, [`decoded_${part}_hash`, ...indices, `daih_${part}_${type}`]) as
      | string
      | number
      | undefined;
    if (value === undefined) return [];
    return typeof value === 'string' ? [...hexToBytes(value)] : littleEndian(value, type === 'crc' ? 2 : 4);
  }
  const [atlas, blocks] = [hashOf('atlas'), hashOf('atlas_b2p')];
  if (type === 'checksum' && blocks.length > 0) blocks[0] = atlas[0] ?? 0;
  const tileIds = (payload.daih_tile_id as number[] | undefined) ?? [];
  const tileList = [...present(payload, 'daih', ['num_tiles_minus1', 'tile_id_len_minus1']), ...tileIds];
  return [
    ...head,
    ...hashOf('high_level'),
    ...atlas,
    ...blocks,
    ...tileList.flatMap((value) => littleEndian(value, 4)),
    ...each(tileIds.length, (t) => [...hashOf('atlas_tile', t), ...hashOf('atlas_tile_b2p', t)]),
  ];
}

type Entry = [name: string, title: string, bytesOf: (payload: SyntaxValues) => number[]];

/** In their order before each tile. */
const PREFIXES: Entry[] = [
  ['geometry_smoothing', 'GEOMETRY_SMOOTHING_ESEI', geometrySmoothing],
  ['occupancy_synthesis', 'OCCUPANCY_SYNTHESIS_ESEI', occupancySynthesis],
  ['attribute_smoothing', 'ATTRIBUTE_SMOOTHING_ESEI', attributeSmoothing],
  ['component_codec_mapping', 'CODEC_COMPONENT_MAPPING_ESEI', codecMapping],
];
const SUFFIX: Entry = ['decoded_atlas_information_hash', 'DECODED_ATLAS_INFORMATION_HASH_NSEI', atlasHash];

function linesOf(messages: AtlasFrame['sei'], [name, title, bytesOf]: Entry): string[] {
  const message = messages.find((sei) => sei.message[name])?.message;
  if (!message) return [];
  const hash = digest(Uint8Array.from(bytesOf(message[name] as SyntaxValues)), 'md5', 'TMC2');
  return [`**********${title}***********`, `SEI${message.payloadType}MD5 = ${hash}`];
}

const isBefore = (a: SyntaxAddress, b: SyntaxAddress): boolean => (a.unit - b.unit || (a.nal ?? 0) - (b.nal ?? 0)) < 0;

export function seiLines({ sei, tiles }: AtlasFrame): string[] {
  const byTile: AtlasFrame['sei'][] = [];
  for (const located of sei) {
    const tilesBefore = tiles.filter(({ address }) => address && isBefore(address, located.address)).length;
    (byTile[tilesBefore] ??= []).push(located);
  }
  return [
    ...byTile.flatMap((messages) => PREFIXES.flatMap((entry) => linesOf(messages, entry))),
    ...linesOf(sei, SUFFIX),
  ];
}
