import type { AtlasData, CommonAtlasData } from '../atlas/decode';
import type { ParsedNal } from '../atlas/decoder';
import type { AtlasFrame } from '../atlas/frame';
import type { Group } from '../stream/group';
import type { Afps } from '../syntax/atlas/afps';
import type { Asps } from '../syntax/atlas/asps';
import type { NalUnit } from '../syntax/atlas/nal';
import type { TileLayer } from '../syntax/atlas/tile';
import type { TileHeader } from '../syntax/atlas/tile-header';
import type { SeiMessage } from '../syntax/sei/message';
import { describeAtlas, toolsetOf, type AtlasDescription } from '../syntax/v3c/components';
import type { ProfileTierLevel } from '../syntax/v3c/profile';
import type { Vps } from '../syntax/v3c/vps';
import type { Vui } from '../syntax/vui/vui';
import type { Toolset } from '../toolsets';
import { resolveReferences, type Reference } from './reference-lists';
import { child, type Place, type Placed } from './rule';

export interface CheckedNal extends Placed<Partial<NalUnit>> {
  parsed: ParsedNal;
  type: number;
  temporalId: number;
}

export interface CheckedTile {
  nal: CheckedNal;
  layer: Placed<TileLayer>;
  header: Placed<TileHeader>;
  references: Reference[];
}

export type CheckedSei = Placed<SeiMessage> & { nal: CheckedNal };

/** The NAL units of one atlas frame or common atlas frame. */
export interface NalRun {
  nals: CheckedNal[];
  /** Those of its NAL units that hold the frame itself; never none. */
  coded: CheckedNal[];
  sei: CheckedSei[];
  nalType: number;
  temporalId: number;
  /** Of the first of `coded`. */
  place: Place;
}

export interface CheckedAccessUnit
  extends NalRun, Pick<AtlasData['accessUnits'][number], 'decodeIndex' | 'sequence' | 'orderCount' | 'asps' | 'afps'> {
  startsSequence: boolean;
  tiles: CheckedTile[];
  /** Absent if it is not output. */
  frame: AtlasFrame | undefined;
}

/** The atlas data of one atlas, or the common atlas data. */
export interface CheckedSubBitstream {
  nals: CheckedNal[];
  /** In decoding order. */
  accessUnits: NalRun[];
}

export interface CheckedAtlas extends CheckedSubBitstream {
  id: number;
  description: AtlasDescription;
  accessUnits: CheckedAccessUnit[];
  /** Every one that was read whole, whether it is used or not. */
  sequenceSets: Placed<Asps>[];
  frameSets: (Placed<Afps> & { asps: Asps })[];
}

/** A group of frames as rules see it: each structure with its place. */
export interface CheckedGroup {
  group: Group;
  toolset: Toolset;
  vps: Placed<Vps>;
  ptl: Placed<ProfileTierLevel>;
  atlases: CheckedAtlas[];
  common: CheckedSubBitstream | undefined;
  /** The atlases, then the common atlas data. */
  subBitstreams: CheckedSubBitstream[];
  /** The VUI of the common atlas data, which holds for all atlases. */
  commonVui: Placed<Vui> | undefined;
  /** Whether files of decoded pictures make up for video that the stream does not carry. */
  hasDecodedFiles?: boolean;
}

/** The structures of one kind in NAL units that were read whole. */
export const payloadsOf = <Name extends `${string}_rbsp` & keyof NalUnit>(
  nals: readonly CheckedNal[],
  name: Name,
): Placed<NonNullable<NalUnit[Name]>>[] =>
  nals.flatMap(({ value, place, parsed }) =>
    parsed.isComplete && value[name] ? { value: value[name], place: { ...place, path: [name] } } : [],
  );

export const seiOf = (nals: readonly CheckedNal[]): CheckedSei[] =>
  nals.flatMap((nal) =>
    (nal.value.sei_rbsp?.sei_message ?? []).flatMap((value, i) =>
      value.payloadSize === undefined
        ? []
        : { value, nal, place: { ...nal.place, path: ['sei_rbsp', 'sei_message', i] } },
    ),
  );

function placeNals(group: Group, data: AtlasData | CommonAtlasData, atlas: number | undefined): CheckedNal[] {
  const starts = group.firstFramesOf(data.frames);
  const frames = new Map(data.frames.map(({ decodeIndex }, i) => [decodeIndex, starts[i]!]));
  return data.nals.map((parsed) => {
    const { unit, nal, type, value, decodeIndex = -1 } = parsed;
    const temporalId = (value.nal_unit_header?.nal_temporal_id_plus1 ?? 1) - 1;
    return { parsed, type, temporalId, value, place: { unit, nal, atlas, frame: frames.get(decodeIndex) } };
  });
}

function runsOf(all: readonly CheckedNal[], isCoded: (nal: CheckedNal) => boolean): NalRun[] {
  const runs: CheckedNal[][] = [];
  for (const nal of all) if (nal.parsed.decodeIndex !== undefined) (runs[nal.parsed.decodeIndex] ??= []).push(nal);
  return runs.flatMap((nals) => {
    const coded = nals.filter(isCoded);
    const [first] = coded;
    return first
      ? { nals, coded, sei: seiOf(nals), nalType: first.type, temporalId: first.temporalId, place: first.place }
      : [];
  });
}

function checkedAtlas(group: Group, vps: Vps, id: number, data: AtlasData): CheckedAtlas {
  const nals = placeNals(group, data, id);
  const frames = new Map(data.frames.map((frame) => [frame.decodeIndex, frame]));
  const hasHeader = ({ value }: CheckedNal): boolean => value.atlas_tile_layer_rbsp?.atlas_tile_data_unit !== undefined;
  const accessUnits = runsOf(nals, hasHeader).map((run): CheckedAccessUnit => {
    const { decodeIndex, sequence, orderCount, asps, afps } = data.accessUnits[run.nals[0]!.parsed.decodeIndex!]!;
    const tiles = run.coded.map((nal) => {
      const layer = child(nal, 'atlas_tile_layer_rbsp')!;
      return { nal, layer, header: child(layer, 'atlas_tile_header')!, references: [] };
    });
    const startsSequence = sequence !== data.accessUnits[decodeIndex - 1]?.sequence;
    return {
      ...run,
      decodeIndex,
      sequence,
      orderCount,
      asps,
      afps,
      startsSequence,
      tiles,
      frame: frames.get(decodeIndex),
    };
  });
  resolveReferences(accessUnits);

  const inForce = new Map<number, Asps>();
  const frameSets = nals.flatMap((nal) => {
    for (const { value } of payloadsOf([nal], 'atlas_sequence_parameter_set_rbsp'))
      inForce.set(value.asps_atlas_sequence_parameter_set_id, value);
    return payloadsOf([nal], 'atlas_frame_parameter_set_rbsp').map((afps) => {
      const aspsId = afps.value.afps_atlas_sequence_parameter_set_id;
      return { ...afps, asps: inForce.get(aspsId) ?? data.sets.asps.get(aspsId)! };
    });
  });
  const sequenceSets = payloadsOf(nals, 'atlas_sequence_parameter_set_rbsp');
  return { id, description: describeAtlas(vps, id), nals, accessUnits, sequenceSets, frameSets };
}

export function checkedGroup(group: Group, vps: Placed<Vps>): CheckedGroup {
  const atlases = [...group.atlases].map(([id, data]) => checkedAtlas(group, vps.value, id, data));
  const nals = group.common && placeNals(group, group.common, undefined);
  const common = nals && {
    nals,
    accessUnits: runsOf(nals, ({ value, parsed }) => parsed.isComplete && value.common_atlas_frame_rbsp !== undefined),
  };
  const commonVui = payloadsOf(nals ?? [], 'common_atlas_sequence_parameter_set_rbsp')
    .map((casps) => child(child(casps, 'casps_miv_extension'), 'vui_parameters'))
    .find(Boolean);
  const subBitstreams = common ? [...atlases, common] : atlases;
  return {
    group,
    toolset: toolsetOf(vps.value),
    vps,
    ptl: child(vps, 'profile_tier_level')!,
    atlases,
    common,
    subBitstreams,
    commonVui,
  };
}

/** The VUI that holds for an atlas frame. */
export const vuiOf = (group: CheckedGroup, { asps }: { asps: Asps }): Vui | undefined =>
  asps.vui_parameters ?? group.commonVui?.value;

/** A VPS extension, in whichever form it came. */
export function placedExtension<
  Name extends 'vps_packed_video_extension' | 'vps_miv_extension' | 'vps_miv_2_extension',
>({ value: vps, place }: Placed<Vps>, name: Name): Placed<NonNullable<Vps[Name]>> | undefined {
  const item = vps.vps_extension?.findIndex((extension) => extension[name]) ?? -1;
  const value = (vps.vps_extension?.[item] ?? vps)[name] as Vps[Name];
  return (
    value && { value, place: { ...place, path: [...place.path!, ...(item < 0 ? [] : ['vps_extension', item]), name] } }
  );
}

export const placedMivExtension = (vps: Placed<Vps>) =>
  placedExtension(vps, 'vps_miv_extension') ?? child(placedExtension(vps, 'vps_miv_2_extension'), 'vps_miv_extension');
