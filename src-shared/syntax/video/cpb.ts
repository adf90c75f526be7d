import type { Coder } from '../../bits/coder';
import { ues } from './elements';

/** sub_layer_hrd_parameters( ) of HEVC (E.2.3) and sublayer_hrd_parameters( ) of VVC (7.3.5.3) */
export function cpbSchedules(s: Coder, count: number, hasDecodingUnits: number): void {
  for (let i = 0; i < count; i++) {
    ues(s, ['bit_rate_value_minus1', i], ['cpb_size_value_minus1', i]);
    if (hasDecodingUnits) ues(s, ['cpb_size_du_value_minus1', i], ['bit_rate_du_value_minus1', i]);
    s.flag(['cbr_flag', i]);
  }
}

/** The picture rate of sub-layer `i`, alike in HEVC and VVC. Gives whether it is fixed. */
export function fixedPictureRate(s: Coder, i: number): boolean {
  const isFixed = s.flag(['fixed_pic_rate_general_flag', i]) || s.flag(['fixed_pic_rate_within_cvs_flag', i]);
  if (isFixed) s.ue(['elemental_duration_in_tc_minus1', i], { max: 2047 });
  return isFixed === 1;
}
