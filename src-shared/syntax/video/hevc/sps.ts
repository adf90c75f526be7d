import type { Coder } from '../../../bits/coder';
import { bounded, CHROMA_FORMATS, croppingWindow, flags, restOfRbsp, ues } from '../elements';
import { extensions } from './extensions';
import { profile_tier_level } from './profile';
import { shortTermSetOf, st_ref_pic_set, type ShortTermSet } from './reference-sets';
import { scaling_list_data } from './scaling-list';
import { vui_parameters } from './vui';

/** H.265, 7.3.2.1, as far as the profile. */
export function video_parameter_set_rbsp(s: Coder): void {
  s.u('vps_video_parameter_set_id', 4);
  flags(s, 'vps_base_layer_internal_flag', 'vps_base_layer_available_flag');
  s.u('vps_max_layers_minus1', 6);
  const lastSubLayer = s.u('vps_max_sub_layers_minus1', 3, { max: 6 });
  s.flag('vps_temporal_id_nesting_flag');
  s.u('vps_reserved_0xffff_16bits', 16, { preset: 0xffff });
  s.struct('profile_tier_level', (s) => profile_tier_level(s, lastSubLayer));
  restOfRbsp(s);
}

function codingTools(s: Coder): void {
  bounded(s, 'log2_min_luma_coding_block_size_minus3', 3);
  bounded(s, 'log2_diff_max_min_luma_coding_block_size', 3);
  ues(s, 'log2_min_luma_transform_block_size_minus2', 'log2_diff_max_min_luma_transform_block_size');
  ues(s, 'max_transform_hierarchy_depth_inter', 'max_transform_hierarchy_depth_intra');
  if (s.flag('scaling_list_enabled_flag') && s.flag('sps_scaling_list_data_present_flag'))
    s.struct('scaling_list_data', scaling_list_data);
  flags(s, 'amp_enabled_flag', 'sample_adaptive_offset_enabled_flag');
  if (s.flag('pcm_enabled_flag')) {
    s.u('pcm_sample_bit_depth_luma_minus1', 4);
    s.u('pcm_sample_bit_depth_chroma_minus1', 4);
    ues(s, 'log2_min_pcm_luma_coding_block_size_minus3', 'log2_diff_max_min_pcm_luma_coding_block_size');
    s.flag('pcm_loop_filter_disabled_flag');
  }
}

function referenceSets(s: Coder, orderBits: number): void {
  const count = bounded(s, 'num_short_term_ref_pic_sets', 64);
  const sets: ShortTermSet[] = [];
  for (let i = 0; i < count; i++) {
    const set = s.struct(['st_ref_pic_set', i], (s) => st_ref_pic_set(s, sets, false));
    sets.push(shortTermSetOf(set, sets));
  }
  const longTermCount = s.flag('long_term_ref_pics_present_flag') && bounded(s, 'num_long_term_ref_pics_sps', 32);
  for (let i = 0; i < longTermCount; i++) {
    s.u(['lt_ref_pic_poc_lsb_sps', i], orderBits);
    s.flag(['used_by_curr_pic_lt_sps_flag', i]);
  }
}

/** H.265, 7.3.2.2.1 */
export function seq_parameter_set_rbsp(s: Coder): void {
  s.u('sps_video_parameter_set_id', 4);
  const lastSubLayer = s.u('sps_max_sub_layers_minus1', 3, { max: 6 });
  s.flag('sps_temporal_id_nesting_flag');
  s.struct('profile_tier_level', (s) => profile_tier_level(s, lastSubLayer));
  bounded(s, 'sps_seq_parameter_set_id', 15);
  if (bounded(s, 'chroma_format_idc', 3, { meaning: CHROMA_FORMATS }) === 3) s.flag('separate_colour_plane_flag');
  s.ue('pic_width_in_luma_samples', { min: 1 });
  s.ue('pic_height_in_luma_samples', { min: 1 });
  if (s.flag('conformance_window_flag')) croppingWindow(s, 'conf_win');
  bounded(s, 'bit_depth_luma_minus8', 8);
  bounded(s, 'bit_depth_chroma_minus8', 8);
  const orderBits = bounded(s, 'log2_max_pic_order_cnt_lsb_minus4', 12) + 4;
  for (let i = s.flag('sps_sub_layer_ordering_info_present_flag') ? 0 : lastSubLayer; i <= lastSubLayer; i++)
    ues(
      s,
      ['sps_max_dec_pic_buffering_minus1', i],
      ['sps_max_num_reorder_pics', i],
      ['sps_max_latency_increase_plus1', i],
    );
  codingTools(s);
  referenceSets(s, orderBits);
  flags(s, 'sps_temporal_mvp_enabled_flag', 'strong_intra_smoothing_enabled_flag');
  if (s.flag('vui_parameters_present_flag')) s.struct('vui_parameters', (s) => vui_parameters(s, lastSubLayer));
  extensions(s, 'sps');
}
