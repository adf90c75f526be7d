import { zeroBitsToAlignment } from '../../../bits/alignment';
import type { Coder } from '../../../bits/coder';
import {
  CHROMA_LOCATIONS,
  COLOUR_PRIMARIES,
  MATRIX_COEFFICIENTS,
  RANGES,
  TRANSFER_CHARACTERISTICS,
} from '../code-points';
import { bounded, flags, ues } from '../elements';

/** By bit of nnpfc_purpose */
const PURPOSES = [
  'visual quality',
  'chroma upsampling',
  'resampling',
  'picture rate upsampling',
  'bit depth upsampling',
  'colourization',
];
const FORMAT = { max: 255, meaning: ['real numbers', 'integers'] };
const ORDER = { max: 255, meaning: ['luma', 'chroma', 'luma and chroma', 'four luma and two chroma'] };
const PADDING = { max: 15, meaning: ['zeros', 'repetition', 'reflection', 'wrap-around', 'fixed values'] };

function pictures(s: Coder, purpose: number): void {
  const last = bounded(s, 'nnpfc_num_input_pics_minus1', 63);
  if (last > 0) {
    for (let i = 0; i <= last; i++) s.flag(['nnpfc_input_pic_filtering_flag', i]);
    s.flag('nnpfc_absent_input_pic_zero_flag');
  }
  if (purpose & 0x02) s.flag('nnpfc_out_sub_c_flag');
  if (purpose & 0x20) s.u('nnpfc_out_colour_format_idc', 2);
  if (purpose & 0x04)
    for (const side of ['width', 'height']) ues(s, `nnpfc_pic_${side}_num_minus1`, `nnpfc_pic_${side}_denom_minus1`);
  if (purpose & 0x08) for (let i = 0; i < last; i++) s.ue(['nnpfc_interpolated_pics', i]);
}

/** Gives the order of the tensor's channels. */
function tensor(s: Coder, end: 'inp' | 'out'): number {
  const isInteger = s.ue(`nnpfc_${end}_format_idc`, FORMAT) === 1;
  if (end === 'inp') s.ue('nnpfc_auxiliary_inp_idc', { max: 255 });
  const order = s.ue(`nnpfc_${end}_order_idc`, ORDER);
  if (isInteger && order !== 1) s.ue(`nnpfc_${end}_tensor_luma_bitdepth_minus8`, { max: 24 });
  if (isInteger && order !== 0) s.ue(`nnpfc_${end}_tensor_chroma_bitdepth_minus8`, { max: 24 });
  return order;
}

function outputColour(s: Coder, hasChroma: boolean): void {
  if (s.flag('nnpfc_separate_colour_description_present_flag')) {
    s.u('nnpfc_colour_primaries', 8, { meaning: COLOUR_PRIMARIES });
    s.u('nnpfc_transfer_characteristics', 8, { meaning: TRANSFER_CHARACTERISTICS });
    if (s.value.nnpfc_out_format_idc === 1) {
      s.u('nnpfc_matrix_coeffs', 8, { meaning: MATRIX_COEFFICIENTS });
      s.flag('nnpfc_full_range_flag', { meaning: RANGES });
    }
  }
  if (hasChroma && s.flag('nnpfc_chroma_loc_info_present_flag'))
    s.ue('nnpfc_chroma_sample_loc_type_frame', { max: 6, meaning: CHROMA_LOCATIONS });
}

function patches(s: Coder, inputOrder: number): void {
  s.ue('nnpfc_overlap', { max: 16383 });
  const isConstant = s.flag('nnpfc_constant_patch_size_flag');
  for (const side of ['width', 'height'])
    s.ue(isConstant ? `nnpfc_patch_${side}_minus1` : `nnpfc_extended_patch_${side}_cd_delta_minus1`, { max: 32766 });
  if (s.ue('nnpfc_padding_type', PADDING) !== 4) return;
  if (inputOrder !== 1) s.ue('nnpfc_luma_padding_val');
  if (inputOrder !== 0) ues(s, 'nnpfc_cb_padding_val', 'nnpfc_cr_padding_val');
}

function properties(s: Coder, purpose: number): void {
  pictures(s, purpose);
  s.flag('nnpfc_component_last_flag');
  const inputOrder = tensor(s, 'inp');
  outputColour(s, tensor(s, 'out') > 0);
  patches(s, inputOrder);
  if (s.flag('nnpfc_complexity_info_present_flag')) {
    if (s.u('nnpfc_parameter_type_idc', 2) !== 2) s.u('nnpfc_log2_parameter_bit_length_minus3', 2);
    s.u('nnpfc_num_parameters_idc', 6);
    ues(s, 'nnpfc_num_kmac_operations_idc', 'nnpfc_total_kilobyte_size');
  }
  const bitCount = bounded(s, 'nnpfc_num_metadata_extension_bits', 2048);
  if (bitCount > 0) s.bits('nnpfc_reserved_metadata_extension', bitCount);
}

/** H.274, 8.28.2.1 */
export function nn_post_filter_characteristics(s: Coder): void {
  const meaning = (bits: number): string =>
    PURPOSES.filter((_, bit) => (bits >> bit) & 1).join(', ') || 'left to the application';
  const purpose = s.u('nnpfc_purpose', 16, { max: 63, meaning });
  s.ue('nnpfc_id');
  s.flag('nnpfc_base_flag');
  const mode = s.ue('nnpfc_mode_idc', {
    max: 255,
    meaning: ['the network is in the message', 'the network is at a URI'],
  });
  if (mode === 1) {
    zeroBitsToAlignment(s, 'nnpfc_alignment_zero_bit_a');
    s.st('nnpfc_tag_uri');
    s.st('nnpfc_uri');
  }
  if (s.flag('nnpfc_property_present_flag')) properties(s, purpose);
  if (mode !== 0) return;
  zeroBitsToAlignment(s, 'nnpfc_alignment_zero_bit_b');
  s.bytes('nnpfc_payload_byte');
}

/** H.274, 8.28.3.1 */
export function nn_post_filter_activation(s: Coder): void {
  s.ue('nnpfa_target_id');
  if (s.flag('nnpfa_cancel_flag')) return;
  const persists = s.flag('nnpfa_persistence_flag');
  flags(s, 'nnpfa_target_base_flag', 'nnpfa_no_prev_clvs_flag');
  if (persists) s.flag('nnpfa_no_foll_clvs_flag');
  const count = bounded(s, 'nnpfa_num_output_entries', 64);
  for (let i = 0; i < count; i++) s.flag(['nnpfa_output_flag', i]);
}
