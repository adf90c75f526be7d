import type { Coder } from '../../bits/coder';
import { TOOLSET_PROFILES } from '../../toolsets';
import type { Codec } from '../video/codec';

export const CODEC_GROUPS: Record<number, string> = {
  0: 'AVC Progressive High',
  1: 'HEVC Main10',
  2: 'HEVC444',
  3: 'VVC Main10',
  4: 'HEVC Main',
  127: 'MP4RA',
};
/** The codec of each codec group that names one. */
export const GROUP_CODECS: Partial<Record<number, Codec>> = { 0: 'avc', 1: 'hevc', 2: 'hevc', 3: 'vvc', 4: 'hevc' };
export const RECONSTRUCTIONS: Record<number, string> = { 0: 'Rec0', 1: 'Rec1', 2: 'Rec2', 255: 'Rec Unconstrained' };

export const levelName = (idc: number): string => (idc / 30).toFixed(1);

export interface ToolsetConstraints {
  ptc_one_v3c_frame_only_flag: number;
  ptc_eom_constraint_flag: number;
  ptc_max_map_count_minus1: number;
  ptc_max_atlas_count_minus1: number;
  ptc_multiple_map_streams_constraint_flag: number;
  ptc_plr_constraint_flag: number;
  ptc_attribute_max_dimension_minus1: number;
  ptc_attribute_max_dimension_partitions_minus1: number;
  ptc_no_eight_orientations_constraint_flag: number;
  ptc_no_45degree_projection_patch_constraint_flag: number;
  ptc_restricted_geometry_flag: number;
  ptc_num_reserved_constraint_bytes: number;
  ptc_reserved_constraint_byte?: number[];
}

/** 23090-5, 8.3.4.6 */
function profile_toolset_constraints_information(s: Coder<ToolsetConstraints>): void {
  s.flag('ptc_one_v3c_frame_only_flag');
  s.flag('ptc_eom_constraint_flag');
  s.u('ptc_max_map_count_minus1', 4, { preset: 15 });
  s.u('ptc_max_atlas_count_minus1', 4, { preset: 15 });
  s.flag('ptc_multiple_map_streams_constraint_flag');
  s.flag('ptc_plr_constraint_flag');
  s.u('ptc_attribute_max_dimension_minus1', 6, { preset: 63 });
  s.u('ptc_attribute_max_dimension_partitions_minus1', 6, { preset: 63 });
  s.flag('ptc_no_eight_orientations_constraint_flag');
  s.flag('ptc_no_45degree_projection_patch_constraint_flag');
  s.flag('ptc_restricted_geometry_flag');
  s.fixed('ptc_reserved_zero_5bits', 5, 0);
  const count = s.u('ptc_num_reserved_constraint_bytes', 8);
  for (let i = 0; i < count; i++) s.u(['ptc_reserved_constraint_byte', i], 8);
}

export interface ProfileTierLevel {
  ptl_tier_flag: number;
  ptl_profile_codec_group_idc: number;
  ptl_profile_toolset_idc: number;
  ptl_profile_reconstruction_idc: number;
  ptl_reserved_0xffff_16bits?: number;
  ptl_max_decodes_idc: number;
  ptl_level_idc: number;
  ptl_num_sub_profiles: number;
  ptl_extended_sub_profile_flag: number;
  ptl_sub_profile_idc?: string[];
  ptl_toolset_constraints_present_flag: number;
  profile_toolset_constraints_information?: ToolsetConstraints;
}

export const MAX_DECODES = [1, 2, 3, 4, 6, 12, 16, 24, 32];

/** 23090-5, 8.3.4.2. The second edition takes `ptl_max_decodes_idc` out of 16 bits that were all ones. */
export function profile_tier_level(s: Coder<ProfileTierLevel>): void {
  s.flag('ptl_tier_flag', { meaning: ['main tier', 'high tier'] });
  s.u('ptl_profile_codec_group_idc', 7, { meaning: CODEC_GROUPS, preset: 1 });
  s.u('ptl_profile_toolset_idc', 8, { meaning: TOOLSET_PROFILES });
  s.u('ptl_profile_reconstruction_idc', 8, { meaning: RECONSTRUCTIONS });
  s.fixed('ptl_reserved_zero_16bits', 16, 0);
  if (s.has('ptl_reserved_0xffff_16bits', (bits) => bits.remaining >= 16 && bits.u(16) === 0)) {
    // TMC2 13 and 14 write zeros, which do not mean a single decoder.
    s.u('ptl_reserved_0xffff_16bits', 16, { max: 0 });
    s.infer('ptl_max_decodes_idc', 15);
  } else {
    s.u('ptl_max_decodes_idc', 4, {
      preset: 15,
      meaning: (idc) => (idc === 15 ? 'unconstrained' : MAX_DECODES[idc]?.toString()),
    });
    s.fixed('ptl_reserved_0xfff_12bits', 12, 0xfff);
  }
  s.u('ptl_level_idc', 8, { preset: 30, meaning: (idc) => `level ${levelName(idc)}` });
  const count = s.u('ptl_num_sub_profiles', 6);
  const isExtended = s.flag('ptl_extended_sub_profile_flag');
  for (let i = 0; i < count; i++) s.bytes(['ptl_sub_profile_idc', i], isExtended ? 8 : 4);
  if (s.flag('ptl_toolset_constraints_present_flag')) {
    s.struct('profile_toolset_constraints_information', profile_toolset_constraints_information);
  }
}

/** Such as `HEVC Main10 V-PCC Basic Rec1`. */
export function profileName(ptl: ProfileTierLevel): string {
  const constraints = ptl.profile_toolset_constraints_information;
  const parts = [
    CODEC_GROUPS[ptl.ptl_profile_codec_group_idc] ?? `codec group ${ptl.ptl_profile_codec_group_idc}`,
    TOOLSET_PROFILES[ptl.ptl_profile_toolset_idc] ?? `toolset ${ptl.ptl_profile_toolset_idc}`,
    constraints?.ptc_restricted_geometry_flag && 'Restricted Geometry',
    constraints?.ptc_one_v3c_frame_only_flag && 'Still',
    ptl.ptl_profile_reconstruction_idc !== 255 &&
      (RECONSTRUCTIONS[ptl.ptl_profile_reconstruction_idc] ?? 'Rec reserved'),
  ];
  return parts.filter(Boolean).join(' ');
}
