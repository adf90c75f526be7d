import { bytesOf } from '../base/byte-source';
import type { SyntaxValues } from '../bits/field';
import { presets, type Given } from '../bits/write';
import type { Aaps } from '../syntax/atlas/aaps';
import type { Afps } from '../syntax/atlas/afps';
import type { Asps } from '../syntax/atlas/asps';
import { NalType } from '../syntax/atlas/nal-types';
import { END_OF_PATCHES, patchModeOf, type PatchInformation } from '../syntax/atlas/tile';
import { TileType, type TileHeader } from '../syntax/atlas/tile-header';
import type { Caf } from '../syntax/miv/caf';
import type { Casps } from '../syntax/miv/casps';
import { SEI_MESSAGES } from '../syntax/sei/catalogue';
import { UnitType, type V3cUnitHeader } from '../syntax/v3c/unit';
import type { VideoId } from '../syntax/v3c/video-id';
import type { Vps } from '../syntax/v3c/vps';
import { annexBToLengthPrefixed } from '../video/annexb';
import { buildStream } from './build';
import { formatPath } from './json';
import type { NalDocument, StreamDocument, UnitDocument } from './types';

export const nalOf = (type: number, payload: NalDocument = {}): NalDocument => ({
  nal_unit_header: { nal_unit_type: type },
  ...payload,
});

export const aspsNal = (asps: Given<Asps>): NalDocument =>
  nalOf(NalType.ASPS, { atlas_sequence_parameter_set_rbsp: asps });

export const afpsNal = (afps: Given<Afps> = {}): NalDocument =>
  nalOf(NalType.AFPS, { atlas_frame_parameter_set_rbsp: afps });

export const aapsNal = (aaps: Given<Aaps>): NalDocument =>
  nalOf(NalType.AAPS, { atlas_adaptation_parameter_set_rbsp: aaps });

export const caspsNal = (casps: Given<Casps>): NalDocument =>
  nalOf(NalType.CASPS, { common_atlas_sequence_parameter_set_rbsp: casps });

/** A frame with the whole list of views is an IDR frame. */
export const cafNal = (caf: Given<Caf>): NalDocument =>
  nalOf(caf.caf_miv_extension?.miv_view_params_list ? NalType.CAF_IDR : NalType.CAF_TRAIL, {
    common_atlas_frame_rbsp: caf,
  });

/** The modes follow from the patches. The tile is an I tile unless the header says otherwise. */
export function tileNal(type: number, header: Given<TileHeader>, patches: Given<PatchInformation>[] = []): NalDocument {
  const ath_type = header.ath_type ?? TileType.I;
  const data = {
    atdu_patch_mode: [...patches.map((patch) => patchModeOf(patch, ath_type)), END_OF_PATCHES],
    ...(patches.length > 0 && { patch_information_data: patches }),
  };
  return nalOf(type, {
    atlas_tile_layer_rbsp: {
      atlas_tile_header: { ...header, ath_type },
      atlas_tile_data_unit: ath_type === TileType.SKIP ? {} : data,
    },
  });
}

/** One message, in the type of NAL unit that 23090-5, Table F-1 gives it. */
export function seiNal(name: string, payload: object = {}): NalDocument {
  const found = Object.entries(SEI_MESSAGES).find(([, definition]) => definition.name === name);
  if (!found) throw new Error(`there is no SEI message named ${name}`);
  const [payloadType, { place, isEssential }] = found;
  const prefix = isEssential ? NalType.PREFIX_ESEI : NalType.PREFIX_NSEI;
  const sei_message = [{ payloadType: Number(payloadType), [name]: payload as SyntaxValues }];
  return nalOf(prefix + Number(place === 'suffix'), { sei_rbsp: { sei_message } } as NalDocument);
}

export const vpsUnit = (vps: Given<Vps>): UnitDocument => ({
  v3c_unit_header: { vuh_unit_type: UnitType.VPS },
  v3c_parameter_set: vps,
});

export const atlasUnit = (nals: NalDocument[], atlasId = 0, vpsId = 0): UnitDocument => ({
  v3c_unit_header: { vuh_unit_type: UnitType.AD, vuh_v3c_parameter_set_id: vpsId, vuh_atlas_id: atlasId },
  nal_units: nals,
});

export const commonAtlasUnit = (nals: NalDocument[], vpsId = 0): UnitDocument => ({
  v3c_unit_header: { vuh_unit_type: UnitType.CAD, vuh_v3c_parameter_set_id: vpsId },
  nal_units: nals,
});

const UNIT_TYPES = { occupancy: UnitType.OVD, geometry: UnitType.GVD, attribute: UnitType.AVD, packed: UnitType.PVD };

type VideoPlace = Partial<VideoId> & Pick<VideoId, 'component'>;

export function videoHeader(
  { component, atlas = 0, attribute = 0, partition = 0, map = 0, aux = false }: VideoPlace,
  vpsId: number,
): V3cUnitHeader {
  const hasMaps = component === 'geometry' || component === 'attribute';
  return {
    vuh_unit_type: UNIT_TYPES[component],
    vuh_v3c_parameter_set_id: vpsId,
    vuh_atlas_id: atlas,
    ...(component === 'attribute' && { vuh_attribute_index: attribute, vuh_attribute_partition_index: partition }),
    ...(hasMaps && { vuh_map_index: map, vuh_auxiliary_video_flag: Number(aux) }),
  };
}

export const videoUnit = (place: VideoPlace, annexB: Uint8Array, vpsId = 0): UnitDocument => ({
  v3c_unit_header: videoHeader(place, vpsId),
  payload: annexBToLengthPrefixed(annexB),
});

/**
 * A whole sample stream from partial values: what is left out gets its preset, and sizes follow from the content.
 * With `isStrict`, a value that is out of range or is not written is a bug of the caller, and throws.
 */
export function writeStream(
  units: UnitDocument[],
  { isStrict = false, readings }: { isStrict?: boolean } & Pick<StreamDocument, 'readings'> = {},
): Uint8Array {
  const { source, findings } = buildStream({ units, readings }, { fill: presets });
  if (isStrict && findings[0]) throw new Error(`${formatPath(findings[0].path ?? [])}: ${findings[0].message}`);
  return bytesOf(source);
}
