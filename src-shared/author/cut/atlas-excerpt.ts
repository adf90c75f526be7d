import type { AtlasData, CommonAtlasData } from '../../atlas/decode';
import type { ParsedNal } from '../../atlas/decoder';
import { memorySource, sliceSource, type ByteSource } from '../../base/byte-source';
import { nodeAt } from '../../bits/trace';
import type { Bitstream } from '../../stream/bitstream';
import type { Group } from '../../stream/group';
import { sampleStream } from '../../stream/sample-stream';
import { NalType } from '../../syntax/atlas/nal-types';
import { splice } from '../splice';
import type { Span } from './access-points';

type Data = AtlasData | CommonAtlasData;

/** Such as `afps 0`, for a parameter set. */
function setKeyOf({ value, isComplete }: ParsedNal): string | undefined {
  const ids = {
    asps: value.atlas_sequence_parameter_set_rbsp?.asps_atlas_sequence_parameter_set_id,
    afps: value.atlas_frame_parameter_set_rbsp?.afps_atlas_frame_parameter_set_id,
    aaps: value.atlas_adaptation_parameter_set_rbsp?.aaps_atlas_adaptation_parameter_set_id,
    casps: value.common_atlas_sequence_parameter_set_rbsp?.casps_common_atlas_sequence_parameter_set_id,
  };
  return isComplete
    ? Object.entries(ids)
        .find(([, id]) => id !== undefined)
        ?.join(' ')
    : undefined;
}

/** The latest of each parameter set before `kept`, from this group or, where it borrows them, from earlier ones. */
function setsBefore(
  bitstream: Bitstream,
  group: Group,
  dataIn: (group: Group) => Data | undefined,
  kept: ParsedNal[],
): ParsedNal[] {
  const { nals, sets } = dataIn(group)!;
  const found = new Map(nals.slice(0, nals.indexOf(kept[0]!)).map((nal) => [setKeyOf(nal), nal]));
  const used = Object.entries(sets).flatMap(([kind, byId]) => [...byId.keys()].map((id) => `${kind} ${id}`));
  for (const { asps } of sets.afps.values()) used.push(`asps ${asps.asps_atlas_sequence_parameter_set_id}`);
  const own = new Set(nals.filter(({ decodeIndex = 0 }) => decodeIndex <= (kept[0]!.decodeIndex ?? 0)).map(setKeyOf));
  const borrowed = new Set(used.filter((key) => !own.has(key)));
  for (let i = group.index - 1; i >= 0 && borrowed.size > 0; i--) {
    for (const nal of [...(dataIn(bitstream.groups[i]!)?.nals ?? [])].reverse())
      if (borrowed.delete(setKeyOf(nal) ?? '')) found.set(setKeyOf(nal), nal);
  }
  found.delete(undefined);
  const repeated = new Set(kept.filter(({ decodeIndex }) => decodeIndex === kept[0]!.decodeIndex).map(setKeyOf));
  return [...found.keys()].every((key) => repeated.has(key)) ? [] : [...found.values()].sort((a, b) => a.type - b.type);
}

/** The NAL units of some access units, with the parameter sets and SEI messages that are in force at their start. */
export function atlasNalsIn(
  bitstream: Bitstream,
  group: Group,
  atlasId: number | undefined,
  { start, end }: Span,
): ParsedNal[] {
  const dataIn = (other: Group): Data | undefined =>
    atlasId === undefined ? other.common : other.atlases.get(atlasId);
  const { nals, frames } = dataIn(group)!;
  const kept = nals.filter(({ decodeIndex = 0 }) => decodeIndex >= start && decodeIndex < end);
  if (kept.length === 0) return [];
  const inForce =
    frames.find(({ decodeIndex }) => decodeIndex >= start)?.activeSei.filter(({ isSuffix }) => !isSuffix) ?? [];
  // Some messages last beyond their group.
  const isInherited = inForce.some(({ address }) => address.unit < group.units[0]!.index);
  const earlier = isInherited
    ? bitstream.groups.slice(0, group.index).flatMap((other) => dataIn(other)?.nals ?? [])
    : [];
  const messages = [...earlier, ...nals.slice(0, nals.indexOf(kept[0]!))].filter(({ unit, nal }) =>
    inForce.some(({ address }) => address.unit === unit && address.nal === nal),
  );
  const opener = kept.findIndex(({ type }) => type !== NalType.AUD && type !== NalType.V3C_AUD);
  return [...kept.slice(0, opener), ...setsBefore(bitstream, group, dataIn, kept), ...messages, ...kept.slice(opener)];
}

const LSB = ['atlas_tile_layer_rbsp', 'atlas_tile_header', 'ath_atlas_frm_order_cnt_lsb'];

/** TMC2 lets the order count run on through IDR frames and takes it for the frame's index, so an excerpt takes `rebase` off it. */
export function rebasedTile(
  bitstream: Bitstream,
  { unit, nal, byteOffset, byteLength, value }: ParsedNal,
  rebase: number,
): Uint8Array | undefined {
  const node = rebase > 0 && value.atlas_tile_layer_rbsp ? nodeAt(bitstream.nalSyntax(unit, nal), LSB) : undefined;
  if (!node) return undefined;
  const range = 2 ** node.bitCount;
  return splice(
    bitstream.source.read(byteOffset, byteLength),
    byteOffset,
    node,
    (Number(node.value) + range - (rebase % range)) % range,
  );
}

/** A NAL sample stream. `changed` has, by index, the bytes of those that do not stay as they are. */
export function atlasPayload(
  source: ByteSource,
  nals: readonly ParsedNal[],
  changed: readonly (Uint8Array | undefined)[],
): ByteSource {
  const items = nals.map(({ byteOffset, byteLength }, i) => ({
    source: changed[i] ? memorySource(changed[i]) : sliceSource(source, byteOffset, byteLength),
  }));
  return sampleStream(items, { sizePrecision: nals.at(-1)?.sizePrecision });
}
