import type { Coder } from '../../../bits/coder';
import { cpbSchedules, fixedPictureRate } from '../cpb';
import { bounded, croppingWindow, flags, ues } from '../elements';
import { vuiOpening } from '../vui';

/** Gives whether there are parameters for decoding units. */
function commonHrd(s: Coder): number {
  const hasSubPictures = s.flag('sub_pic_hrd_params_present_flag');
  if (hasSubPictures) {
    s.u('tick_divisor_minus2', 8);
    s.u('du_cpb_removal_delay_increment_length_minus1', 5);
    s.flag('sub_pic_cpb_params_in_pic_timing_sei_flag');
    s.u('dpb_output_delay_du_length_minus1', 5);
  }
  s.u('bit_rate_scale', 4);
  s.u('cpb_size_scale', 4);
  if (hasSubPictures) s.u('cpb_size_du_scale', 4);
  s.u('initial_cpb_removal_delay_length_minus1', 5);
  s.u('au_cpb_removal_delay_length_minus1', 5);
  s.u('dpb_output_delay_length_minus1', 5);
  return hasSubPictures;
}

/** H.265, E.2.2 */
function hrd_parameters(s: Coder, lastSubLayer: number): void {
  const kinds = ['nal', 'vcl'].filter((kind) => s.flag(`${kind}_hrd_parameters_present_flag`));
  const hasSubPictures = kinds.length > 0 ? commonHrd(s) : 0;
  for (let i = 0; i <= lastSubLayer; i++) {
    const isLowDelay = !fixedPictureRate(s, i) && s.flag(['low_delay_hrd_flag', i]);
    const count = isLowDelay ? 1 : bounded(s, ['cpb_cnt_minus1', i], 31) + 1;
    for (const kind of kinds) s.struct([`${kind}_hrd_parameters`, i], (s) => cpbSchedules(s, count, hasSubPictures));
  }
}

/** H.265, E.2.1 */
export function vui_parameters(s: Coder, lastSubLayer: number): void {
  vuiOpening(s, 'matrix_coeffs');
  flags(s, 'neutral_chroma_indication_flag', 'field_seq_flag', 'frame_field_info_present_flag');
  if (s.flag('default_display_window_flag')) croppingWindow(s, 'def_disp_win');
  if (s.flag('vui_timing_info_present_flag')) {
    s.u('vui_num_units_in_tick', 32, { min: 1 });
    s.u('vui_time_scale', 32, { min: 1 });
    if (s.flag('vui_poc_proportional_to_timing_flag')) s.ue('vui_num_ticks_poc_diff_one_minus1');
    if (s.flag('vui_hrd_parameters_present_flag')) s.struct('hrd_parameters', (s) => hrd_parameters(s, lastSubLayer));
  }
  if (s.flag('bitstream_restriction_flag')) {
    flags(s, 'tiles_fixed_structure_flag', 'motion_vectors_over_pic_boundaries_flag', 'restricted_ref_pic_lists_flag');
    ues(s, 'min_spatial_segmentation_idc', 'max_bytes_per_pic_denom', 'max_bits_per_min_cu_denom');
    ues(s, 'log2_max_mv_length_horizontal', 'log2_max_mv_length_vertical');
  }
}
