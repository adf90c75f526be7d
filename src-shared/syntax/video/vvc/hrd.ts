import type { Coder } from '../../../bits/coder';
import type { SyntaxValues } from '../../../bits/field';
import { cpbSchedules, fixedPictureRate } from '../cpb';
import { bounded, numberAt } from '../elements';

const KINDS = ['nal', 'vcl'];

/** H.266, 7.3.5.1 */
export function general_timing_hrd_parameters(s: Coder): void {
  s.u('num_units_in_tick', 32, { min: 1 });
  s.u('time_scale', 32, { min: 1 });
  if (KINDS.filter((kind) => s.flag(`general_${kind}_hrd_params_present_flag`)).length === 0) return;
  s.flag('general_same_pic_timing_in_all_ols_flag');
  const hasDecodingUnits = s.flag('general_du_hrd_params_present_flag');
  if (hasDecodingUnits) s.u('tick_divisor_minus2', 8);
  s.u('bit_rate_scale', 4);
  s.u('cpb_size_scale', 4);
  if (hasDecodingUnits) s.u('cpb_size_du_scale', 4);
  bounded(s, 'hrd_cpb_cnt_minus1', 31);
}

/** H.266, 7.3.5.2 */
export function ols_timing_hrd_parameters(s: Coder, general: SyntaxValues, first: number, last: number): void {
  const kinds = KINDS.filter((kind) => general[`general_${kind}_hrd_params_present_flag`]);
  const count = numberAt(general, 'hrd_cpb_cnt_minus1') + 1;
  const hasDecodingUnits = numberAt(general, 'general_du_hrd_params_present_flag');
  for (let i = first; i <= last; i++) {
    if (!fixedPictureRate(s, i) && kinds.length > 0 && count === 1) s.flag(['low_delay_hrd_flag', i]);
    for (const kind of kinds) s.struct([`${kind}_hrd_parameters`, i], (s) => cpbSchedules(s, count, hasDecodingUnits));
  }
}
