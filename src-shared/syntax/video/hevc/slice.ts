import { ceilLog2 } from '../../../base/math';
import type { Coder } from '../../../bits/coder';
import type { SyntaxValues } from '../../../bits/field';
import { bounded, numberAt, SLICE_TYPES } from '../elements';
import { requireSet, type ParameterSets } from '../parameter-sets';

function blockCount(sps: SyntaxValues): number {
  const log2 =
    numberAt(sps, 'log2_min_luma_coding_block_size_minus3') +
    3 +
    numberAt(sps, 'log2_diff_max_min_luma_coding_block_size');
  const across = (name: string): number => Math.ceil(numberAt(sps, name) / 2 ** log2);
  return across('pic_width_in_luma_samples') * across('pic_height_in_luma_samples');
}

/** H.265, 7.3.6.1, up to the order count. */
export function slice_segment_header(s: Coder, header: SyntaxValues, sets: ParameterSets): void {
  const type = numberAt(header, 'nal_unit_type');
  const isFirst = s.flag('first_slice_segment_in_pic_flag');
  if (type >= 16) s.flag('no_output_of_prior_pics_flag');
  const pps = requireSet(sets, 'PPS', bounded(s, 'slice_pic_parameter_set_id', 63));
  const sps = requireSet(sets, 'SPS', numberAt(pps, 'pps_seq_parameter_set_id'));
  if (!isFirst) {
    const isDependent = pps.dependent_slice_segments_enabled_flag && s.flag('dependent_slice_segment_flag');
    s.u('slice_segment_address', ceilLog2(blockCount(sps)));
    if (isDependent) return;
  }
  for (let i = 0; i < numberAt(pps, 'num_extra_slice_header_bits'); i++) s.flag(['slice_reserved_flag', i]);
  bounded(s, 'slice_type', 2, { meaning: SLICE_TYPES });
  if (pps.output_flag_present_flag) s.flag('pic_output_flag');
  if (sps.separate_colour_plane_flag) s.u('colour_plane_id', 2, { max: 2 });
  if (type !== 19 && type !== 20)
    s.u('slice_pic_order_cnt_lsb', numberAt(sps, 'log2_max_pic_order_cnt_lsb_minus4') + 4);
}
