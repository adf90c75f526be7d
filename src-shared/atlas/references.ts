import type { Asps } from '../syntax/atlas/asps';
import { refListOf, type ActiveSets, type TileHeader } from '../syntax/atlas/tile-header';

const lsbRangeOf = (asps: Asps): number => 2 ** (asps.asps_log2_max_atlas_frame_order_cnt_lsb_minus4 + 4);

const modulo = (value: number, range: number): number => ((value % range) + range) % range;

/** 23090-5, 9.2.4.1. `anchor` is the order count of prevAtlasFrm; there is none where a sequence starts. */
export function orderCountOf(lsb: number, asps: Asps, anchor: number | undefined): number {
  if (anchor === undefined) return lsb;
  const range = lsbRangeOf(asps);
  const step = lsb - modulo(anchor, range);
  return anchor + step + (step <= -range / 2 ? range : step > range / 2 ? -range : 0);
}

/** What an entry of a reference list asks for. A long-term entry gives only the low bits of an order count. */
export interface ReferenceEntry {
  orderCount: number;
  /** Long-term entries: what the count is taken modulo. */
  range?: number;
}

/** 23090-5, 9.2.4.3 */
export function referenceEntries(header: TileHeader, { asps, afps }: ActiveSets, orderCount: number): ReferenceEntry[] {
  const list = refListOf(header, asps);
  let [base, longTermIndex] = [orderCount, 0];
  return (list.st_ref_atlas_frame_flag ?? []).map((isShortTerm, i) => {
    if (isShortTerm)
      return { orderCount: (base -= (list.straf_entry_sign_flag?.[i] === 0 ? -1 : 1) * list.abs_delta_afoc_st![i]!) };
    const high = header.ath_additional_afoc_lsb_val?.[longTermIndex++] ?? 0;
    return {
      orderCount: high * lsbRangeOf(asps) + list.afoc_lsb_lt![i]!,
      range: lsbRangeOf(asps) * 2 ** afps.afps_additional_lt_afoc_lsb_len,
    };
  });
}

export const isReferredTo = ({ orderCount, range }: ReferenceEntry, frame: { orderCount: number }): boolean =>
  (range === undefined ? frame.orderCount : modulo(frame.orderCount, range)) === orderCount;
