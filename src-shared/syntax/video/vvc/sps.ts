import { ceilLog2 } from '../../../base/math';
import { zeroBitsToAlignment } from '../../../bits/alignment';
import type { Coder } from '../../../bits/coder';
import { bounded, CHROMA_FORMATS, croppingWindow, flags, restOfRbsp, ues, videoPayloadEnd } from '../elements';
import { vui_parameters } from '../vui';
import { general_timing_hrd_parameters, ols_timing_hrd_parameters } from './hrd';
import { profile_tier_level } from './profile';
import { codingTools } from './sps-tools';

/** `columns` and `rows` count coding tree blocks. */
function subpictures(s: Coder, columns: number, rows: number): void {
  const last = bounded(s, 'sps_num_subpics_minus1', 999);
  const isIndependent = last === 0 || s.flag('sps_independent_subpics_flag');
  const isSameSize = last > 0 && s.flag('sps_subpic_same_size_flag');
  for (let i = 0; last > 0 && i <= last; i++) {
    const pair = (horizontal: string, vertical: string): void => {
      if (columns > 1) s.u([horizontal, i], ceilLog2(columns));
      if (rows > 1) s.u([vertical, i], ceilLog2(rows));
    };
    if (i > 0 && !isSameSize) pair('sps_subpic_ctu_top_left_x', 'sps_subpic_ctu_top_left_y');
    if (i < last && (i === 0 || !isSameSize)) pair('sps_subpic_width_minus1', 'sps_subpic_height_minus1');
    if (!isIndependent)
      flags(s, ['sps_subpic_treated_as_pic_flag', i], ['sps_loop_filter_across_subpic_enabled_flag', i]);
  }
  const idBits = bounded(s, 'sps_subpic_id_len_minus1', 15) + 1;
  if (s.flag('sps_subpic_id_mapping_explicitly_signalled_flag') && s.flag('sps_subpic_id_mapping_present_flag'))
    for (let i = 0; i <= last; i++) s.u(['sps_subpic_id', i], idBits);
}

/** H.266, 7.3.4 */
function dpb_parameters(s: Coder, first: number, last: number): void {
  for (let i = first; i <= last; i++)
    ues(
      s,
      ['dpb_max_dec_pic_buffering_minus1', i],
      ['dpb_max_num_reorder_pics', i],
      ['dpb_max_latency_increase_plus1', i],
    );
}

function vui(s: Coder): void {
  const payload = (s: Coder): void =>
    void s.struct('vui_parameters', (s) => {
      vui_parameters(s);
      videoPayloadEnd(s, 'vui');
    });
  const size = s.measure(payload);
  const last = bounded(s, 'sps_vui_payload_size_minus1', 1023, { derived: size && size - 1 });
  zeroBitsToAlignment(s, 'sps_vui_alignment_zero_bit');
  s.payload(last + 1, payload);
}

/** H.266, 7.3.2.22 */
function sps_range_extension(s: Coder, hasTransformSkip: boolean): void {
  s.flag('sps_extended_precision_flag');
  if (hasTransformSkip) s.flag('sps_ts_residual_coding_rice_present_in_sh_flag');
  flags(s, 'sps_rrc_rice_extension_flag', 'sps_persistent_rice_adaptation_enabled_flag');
  s.flag('sps_reverse_last_sig_coeff_enabled_flag');
}

/** H.266, 7.3.2.4 */
export function seq_parameter_set_rbsp(s: Coder): void {
  s.u('sps_seq_parameter_set_id', 4);
  s.u('sps_video_parameter_set_id', 4);
  const last = s.u('sps_max_sublayers_minus1', 3, { max: 6 });
  s.u('sps_chroma_format_idc', 2, { meaning: CHROMA_FORMATS });
  const blockSize = 32 << s.u('sps_log2_ctu_size_minus5', 2, { max: 2 });
  const hasProfile = s.flag('sps_ptl_dpb_hrd_params_present_flag');
  if (hasProfile) s.struct('profile_tier_level', (s) => profile_tier_level(s, last));
  s.flag('sps_gdr_enabled_flag');
  if (s.flag('sps_ref_pic_resampling_enabled_flag')) s.flag('sps_res_change_in_clvs_allowed_flag');
  const columns = Math.ceil(s.ue('sps_pic_width_max_in_luma_samples', { min: 1 }) / blockSize);
  const rows = Math.ceil(s.ue('sps_pic_height_max_in_luma_samples', { min: 1 }) / blockSize);
  if (s.flag('sps_conformance_window_flag')) croppingWindow(s, 'sps_conf_win');
  if (s.flag('sps_subpic_info_present_flag')) subpictures(s, columns, rows);
  bounded(s, 'sps_bitdepth_minus8', 8);
  flags(s, 'sps_entropy_coding_sync_enabled_flag', 'sps_entry_point_offsets_present_flag');
  s.u('sps_log2_max_pic_order_cnt_lsb_minus4', 4, { max: 12 });
  if (s.flag('sps_poc_msb_cycle_flag')) bounded(s, 'sps_poc_msb_cycle_len_minus1', 27);
  for (const header of ['ph', 'sh']) {
    const count = 8 * s.u(`sps_num_extra_${header}_bytes`, 2);
    for (let i = 0; i < count; i++) s.flag([`sps_extra_${header}_bit_present_flag`, i]);
  }
  const firstSubLayer = (name: string): number => (last > 0 && s.flag(name) ? 0 : last);
  if (hasProfile) {
    const first = firstSubLayer('sps_sublayer_dpb_params_flag');
    s.struct('dpb_parameters', (s) => dpb_parameters(s, first, last));
  }
  codingTools(s);
  if (hasProfile && s.flag('sps_timing_hrd_params_present_flag')) {
    const general = s.struct('general_timing_hrd_parameters', general_timing_hrd_parameters);
    const first = firstSubLayer('sps_sublayer_cpb_params_present_flag');
    s.struct('ols_timing_hrd_parameters', (s) => ols_timing_hrd_parameters(s, general, first, last));
  }
  s.flag('sps_field_seq_flag');
  if (s.flag('sps_vui_parameters_present_flag')) vui(s);
  if (s.flag('sps_extension_flag')) {
    const hasRange = s.flag('sps_range_extension_flag');
    s.u('sps_extension_7bits', 7);
    const hasTransformSkip = s.value.sps_transform_skip_enabled_flag === 1;
    if (hasRange) s.struct('sps_range_extension', (s) => sps_range_extension(s, hasTransformSkip));
  }
  restOfRbsp(s);
}
