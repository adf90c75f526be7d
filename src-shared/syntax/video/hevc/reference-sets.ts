import { invalid } from '../../../base/errors';
import { ceilLog2, countFrom } from '../../../base/math';
import type { Coder } from '../../../bits/coder';
import type { AnyField, SyntaxValues } from '../../../bits/field';
import { bounded, numberAt, structAt } from '../elements';

/** The pictures before the current one, nearest first, and then those after it. */
export type ShortTermSet = { delta: number; isUsed: boolean }[];

/** H.265, 7.3.7. `earlier` are the sets of the SPS that come before this one. */
export function st_ref_pic_set(s: Coder, earlier: readonly ShortTermSet[], isInSlice: boolean): void {
  if (earlier.length > 0 && s.flag('inter_ref_pic_set_prediction_flag')) {
    const back = isInSlice ? bounded(s, 'delta_idx_minus1', earlier.length - 1) : 0;
    s.flag('delta_rps_sign');
    s.ue('abs_delta_rps_minus1', { max: 2 ** 15 - 1 });
    for (let j = 0; j <= earlier.at(-1 - back)!.length; j++)
      if (!s.flag(['used_by_curr_pic_flag', j])) s.flag(['use_delta_flag', j]);
    return;
  }
  [bounded(s, 'num_negative_pics', 16), bounded(s, 'num_positive_pics', 16)].forEach((count, side) => {
    for (let i = 0; i < count; i++) {
      s.ue([`delta_poc_s${side}_minus1`, i], { max: 2 ** 15 - 1 });
      s.flag([`used_by_curr_pic_s${side}_flag`, i]);
    }
  });
}

/** 7.4.8 */
export function shortTermSetOf(set: SyntaxValues, earlier: readonly ShortTermSet[]): ShortTermSet {
  if (!set.inter_ref_pic_set_prediction_flag) {
    return ['num_negative_pics', 'num_positive_pics'].flatMap((count, side) => {
      let delta = 0;
      return countFrom(0, numberAt(set, count)).map((i) => ({
        delta: (delta += (side === 0 ? -1 : 1) * (numberAt(set, `delta_poc_s${side}_minus1`, i) + 1)),
        isUsed: numberAt(set, `used_by_curr_pic_s${side}_flag`, i) === 1,
      }));
    });
  }
  const shift = (set.delta_rps_sign ? -1 : 1) * (numberAt(set, 'abs_delta_rps_minus1') + 1);
  const kept = [...earlier.at(-1 - numberAt(set, 'delta_idx_minus1'))!, { delta: 0 }].flatMap(({ delta }, j) => {
    const isUsed = numberAt(set, 'used_by_curr_pic_flag', j) === 1;
    return isUsed || numberAt(set, 'use_delta_flag', j) ? { delta: delta + shift, isUsed } : [];
  });
  kept.sort((a, b) => Math.abs(a.delta) - Math.abs(b.delta));
  return [...kept.filter(({ delta }) => delta < 0), ...kept.filter(({ delta }) => delta > 0)];
}

const derived = new WeakMap<SyntaxValues, ShortTermSet[]>();

function setsIn(sps: SyntaxValues): ShortTermSet[] {
  if (derived.has(sps)) return derived.get(sps)!;
  const sets: ShortTermSet[] = [];
  for (const set of (sps.st_ref_pic_set ?? []) as SyntaxValues[]) sets.push(shortTermSetOf(set, sets));
  derived.set(sps, sets);
  return sets;
}

const orderBitsOf = (sps: SyntaxValues): number => numberAt(sps, 'log2_max_pic_order_cnt_lsb_minus4') + 4;

function choice(s: Coder, field: AnyField, count: number): void {
  const chosen = count > 1 ? s.u(field, ceilLog2(count)) : 0;
  if (chosen >= count)
    throw invalid('syntax.range', `the slice takes entry ${chosen} of an SPS list that has ${count}`);
}

/** The part of 7.3.6.1 that says which pictures are kept. */
export function sliceReferenceSets(s: Coder, sps: SyntaxValues): void {
  const sets = setsIn(sps);
  if (s.flag('short_term_ref_pic_set_sps_flag')) choice(s, 'short_term_ref_pic_set_idx', sets.length);
  else s.struct('st_ref_pic_set', (s) => st_ref_pic_set(s, sets, true));
  if (!sps.long_term_ref_pics_present_flag) return;
  const offered = numberAt(sps, 'num_long_term_ref_pics_sps');
  const chosen = offered && bounded(s, 'num_long_term_sps', offered);
  const count = chosen + bounded(s, 'num_long_term_pics', 16);
  for (let i = 0; i < count; i++) {
    if (i < chosen) choice(s, ['lt_idx_sps', i], offered);
    else {
      s.u(['poc_lsb_lt', i], orderBitsOf(sps));
      s.flag(['used_by_curr_pic_lt_flag', i]);
    }
    if (s.flag(['delta_poc_msb_present_flag', i])) s.ue(['delta_poc_msb_cycle_lt', i]);
  }
}

export interface SetEntry {
  orderCount: number;
  isLongTerm: boolean;
  /** Where it is given, only the remainders of order counts by it are compared. */
  modulus?: number;
}

export interface ReferenceSet {
  before: SetEntry[];
  after: SetEntry[];
  longTerm: SetEntry[];
  /** Kept for later pictures only. */
  following: SetEntry[];
}

/** 8.3.2, from the header of an independent slice segment. */
export function referenceSetOf(header: SyntaxValues, sps: SyntaxValues, orderCount: number): ReferenceSet {
  const result: ReferenceSet = { before: [], after: [], longTerm: [], following: [] };
  const own = structAt(header, 'st_ref_pic_set');
  const shortTerm = header.short_term_ref_pic_set_sps_flag
    ? setsIn(sps)[numberAt(header, 'short_term_ref_pic_set_idx')]!
    : shortTermSetOf(own ?? {}, setsIn(sps));
  for (const { delta, isUsed } of shortTerm) {
    const part = isUsed ? (delta < 0 ? 'before' : 'after') : 'following';
    result[part].push({ orderCount: orderCount + delta, isLongTerm: false });
  }
  const modulus = 2 ** orderBitsOf(sps);
  const chosen = numberAt(header, 'num_long_term_sps');
  for (let i = 0, cycles = 0; i < chosen + numberAt(header, 'num_long_term_pics'); i++) {
    const at = numberAt(header, 'lt_idx_sps', i);
    const [lowBits, isUsed] =
      i < chosen
        ? [numberAt(sps, 'lt_ref_pic_poc_lsb_sps', at), numberAt(sps, 'used_by_curr_pic_lt_sps_flag', at)]
        : [numberAt(header, 'poc_lsb_lt', i), numberAt(header, 'used_by_curr_pic_lt_flag', i)];
    cycles = (i === chosen ? 0 : cycles) + numberAt(header, 'delta_poc_msb_cycle_lt', i);
    const entry = numberAt(header, 'delta_poc_msb_present_flag', i)
      ? { orderCount: (Math.floor(orderCount / modulus) - cycles) * modulus + lowBits }
      : { orderCount: lowBits, modulus };
    result[isUsed ? 'longTerm' : 'following'].push({ ...entry, isLongTerm: true });
  }
  return result;
}

export const refersToItself = (pps: SyntaxValues): boolean =>
  numberAt(pps, 'pps_scc_extension', 'pps_curr_pic_ref_enabled_flag') === 1;

/** The entries in use of list 0 or 1. */
export function activeCount(header: SyntaxValues, pps: SyntaxValues, list: number): number {
  if (list >= 2 - numberAt(header, 'slice_type')) return 0;
  const count = header[`num_ref_idx_l${list}_active_minus1`] ?? pps[`num_ref_idx_l${list}_default_active_minus1`];
  return (count as number) + 1;
}

/** What a list is made of, before it is cut or repeated to its length. `current` is the picture itself. */
export function candidatesOf(set: ReferenceSet, pps: SyntaxValues, list: number): (SetEntry | 'current')[] {
  const shortTerm = list === 0 ? [...set.before, ...set.after] : [...set.after, ...set.before];
  return [...shortTerm, ...set.longTerm, ...(refersToItself(pps) ? ['current' as const] : [])];
}

/** 8.3.4 */
export function referenceListOf(
  header: SyntaxValues,
  pps: SyntaxValues,
  set: ReferenceSet,
  list: number,
): (SetEntry | 'current')[] {
  const [candidates, count] = [candidatesOf(set, pps, list), activeCount(header, pps, list)];
  const order = structAt(header, 'ref_pic_lists_modification')?.[`list_entry_l${list}`] as number[] | undefined;
  const entries = countFrom(0, count).map((i) => candidates[(order?.[i] ?? i) % candidates.length]!);
  if (list === 0 && count > 0 && refersToItself(pps) && !order && candidates.length > count)
    entries[count - 1] = 'current';
  return entries;
}
