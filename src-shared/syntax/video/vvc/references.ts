import { invalid } from '../../../base/errors';
import { ceilLog2 } from '../../../base/math';
import type { Coder } from '../../../bits/coder';
import type { SyntaxValues } from '../../../bits/field';
import { bounded, numberAt, ses, structAt } from '../elements';

export const orderBitsOf = (sps: SyntaxValues): number => numberAt(sps, 'sps_log2_max_pic_order_cnt_lsb_minus4') + 4;

/** H.266, 7.3.10 */
export function ref_pic_list_struct(s: Coder, sps: SyntaxValues, isInSps: boolean): void {
  const count = bounded(s, 'num_ref_entries', 29);
  const hasLongTerm = sps.sps_long_term_ref_pics_flag;
  const isInHeader =
    hasLongTerm && count > 0 && (isInSps ? s.flag('ltrp_in_header_flag') : s.infer('ltrp_in_header_flag', 1));
  const mayRepeat = sps.sps_weighted_pred_flag || sps.sps_weighted_bipred_flag;
  for (let i = 0, j = 0; i < count; i++) {
    if (sps.sps_inter_layer_prediction_enabled_flag && s.flag(['inter_layer_ref_pic_flag', i])) s.ue(['ilrp_idx', i]);
    else if (!hasLongTerm || s.flag(['st_ref_pic_flag', i])) {
      if (s.ue(['abs_delta_poc_st', i]) > 0 || !mayRepeat || i === 0) s.flag(['strp_entry_sign_flag', i]);
    } else if (!isInHeader) s.u(['rpls_poc_lsb_lt', j++], orderBitsOf(sps));
  }
}

function longTermEntries(s: Coder, i: number, list: SyntaxValues, sps: SyntaxValues): void {
  const count = ((list.st_ref_pic_flag ?? []) as number[]).filter((isShortTerm) => !isShortTerm).length;
  for (let j = 0; j < count; j++) {
    if (list.ltrp_in_header_flag) s.u(['poc_lsb_lt', i, j], orderBitsOf(sps));
    if (s.flag(['delta_poc_msb_cycle_present_flag', i, j])) s.ue(['delta_poc_msb_cycle_lt', i, j]);
  }
}

/** The `ref_pic_list_struct` that `lists` holds or chooses for list `i`. */
export function chosenList(lists: SyntaxValues, sps: SyntaxValues, i: number): SyntaxValues | undefined {
  return numberAt(lists, 'rpl_sps_flag', i)
    ? structAt(sps, 'ref_pic_list_struct', sps.sps_rpl1_same_as_rpl0_flag ? 0 : i, numberAt(lists, 'rpl_idx', i))
    : structAt(lists, 'ref_pic_list_struct', i);
}

export const entryCountsOf = (lists: SyntaxValues | undefined, sps: SyntaxValues): number[] =>
  [0, 1].map((i) => numberAt(lists && chosenList(lists, sps, i), 'num_ref_entries'));

/** H.266, 7.3.9 */
export function ref_pic_lists(s: Coder, sps: SyntaxValues, pps: SyntaxValues): void {
  for (const i of [0, 1]) {
    const count = numberAt(sps, 'sps_num_ref_pic_lists', sps.sps_rpl1_same_as_rpl0_flag ? 0 : i);
    const isCoded = i === 0 || pps.pps_rpl1_idx_present_flag === 1;
    const asInList0 = (name: string): number => numberAt(s.value, name, 0);
    if (!s.flagIf(count > 0 && isCoded, ['rpl_sps_flag', i], count > 0 ? asInList0('rpl_sps_flag') : 0))
      s.struct(['ref_pic_list_struct', i], (s) => ref_pic_list_struct(s, sps, false));
    else if (count > 1 && isCoded) s.u(['rpl_idx', i], ceilLog2(count), { max: count - 1 });
    else s.infer(['rpl_idx', i], count > 1 ? asInList0('rpl_idx') : 0);
    const list = chosenList(s.value, sps, i);
    if (!list)
      throw invalid('syntax.range', `the SPS has no reference picture list ${numberAt(s.value, 'rpl_idx', i)}`);
    longTermEntries(s, i, list, sps);
  }
}

/** H.266, 7.3.8. A picture header codes the `sizes` of its lists here. */
export function pred_weight_table(s: Coder, hasChroma: boolean, lists: number[], sizes?: number[]): void {
  s.ue('luma_log2_weight_denom', { max: 7 });
  if (hasChroma) s.se('delta_chroma_log2_weight_denom');
  for (const list of lists) {
    const length = sizes?.[list] ?? bounded(s, `num_l${list}_weights`, 15);
    const flagsOf = (part: string): number[] =>
      Array.from({ length }, (_, i) => s.flag([`${part}_weight_l${list}_flag`, i]));
    const [luma, chroma] = [flagsOf('luma'), hasChroma ? flagsOf('chroma') : []];
    for (let i = 0; i < length; i++) {
      if (luma[i]) ses(s, [`delta_luma_weight_l${list}`, i], [`luma_offset_l${list}`, i]);
      if (chroma[i])
        for (const j of [0, 1]) ses(s, [`delta_chroma_weight_l${list}`, i, j], [`delta_chroma_offset_l${list}`, i, j]);
    }
  }
}
