import { byte_alignment } from '../../bits/alignment';
import type { Coder } from '../../bits/coder';
import { profile_tier_level, type ProfileTierLevel } from './profile';
import { attribute_information, geometry_information, occupancy_information } from './video-information';
import type { AttributeInformation, GeometryInformation, OccupancyInformation } from './video-information';
import { vpsExtensions, type VpsExtensions } from './vps-extensions';

/** Except for `vps_atlas_id`, arrays go by atlas ID. */
export interface Vps extends VpsExtensions {
  profile_tier_level: ProfileTierLevel;
  vps_v3c_parameter_set_id: number;
  vps_atlas_count_minus1: number;
  vps_atlas_id: number[];
  vps_frame_width: number[];
  vps_frame_height: number[];
  vps_map_count_minus1: number[];
  vps_multiple_map_streams_present_flag: number[];
  vps_map_absolute_coding_enabled_flag?: number[][];
  vps_map_predictor_index_diff?: number[][];
  vps_auxiliary_video_present_flag: number[];
  vps_occupancy_video_present_flag: number[];
  vps_geometry_video_present_flag: number[];
  vps_attribute_video_present_flag: number[];
  occupancy_information?: OccupancyInformation[];
  geometry_information?: GeometryInformation[];
  attribute_information?: AttributeInformation[];
  vps_extension_present_flag: number;
}

function atlasInformation(s: Coder<Vps>, j: number): void {
  s.ue(['vps_frame_width', j], { min: 1 });
  s.ue(['vps_frame_height', j], { min: 1 });
  const lastMap = s.u(['vps_map_count_minus1', j], 4);
  const hasMapStreams = s.flagIf(lastMap > 0, ['vps_multiple_map_streams_present_flag', j]);
  for (let i = 1; i <= lastMap; i++) {
    if (!s.flagIf(hasMapStreams, ['vps_map_absolute_coding_enabled_flag', j, i], 1)) {
      s.ue(['vps_map_predictor_index_diff', j, i], { max: i - 1 });
    }
  }
  const hasAuxiliary = s.flag(['vps_auxiliary_video_present_flag', j]);
  const hasOccupancy = s.flag(['vps_occupancy_video_present_flag', j]);
  const hasGeometry = s.flag(['vps_geometry_video_present_flag', j]);
  const hasAttributes = s.flag(['vps_attribute_video_present_flag', j]);
  if (hasOccupancy) s.struct(['occupancy_information', j], occupancy_information);
  if (hasGeometry) s.struct(['geometry_information', j], (g) => geometry_information(g, hasAuxiliary));
  if (hasAttributes) s.struct(['attribute_information', j], (a) => attribute_information(a, hasAuxiliary, lastMap > 0));
}

/** 23090-5, 8.3.4.1 */
export function v3c_parameter_set(s: Coder<Vps>): void {
  s.struct('profile_tier_level', profile_tier_level);
  s.u('vps_v3c_parameter_set_id', 4);
  s.fixed('vps_reserved_zero_8bits', 8, 0);
  const last = s.u('vps_atlas_count_minus1', 6);
  for (let k = 0; k <= last; k++) atlasInformation(s, s.u(['vps_atlas_id', k], 6, { preset: k }));
  if (s.flag('vps_extension_present_flag')) vpsExtensions(s as unknown as Coder<VpsExtensions>, s.value.vps_atlas_id);
  byte_alignment(s);
  s.leftover('leftover_bits');
}
