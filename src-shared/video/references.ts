import type { SyntaxValues } from '../bits/field';
import { numberAt, structAt } from '../syntax/video/elements';
import { referenceListOf, referenceSetOf } from '../syntax/video/hevc/reference-sets';
import { chosenList, entryCountsOf, orderBitsOf } from '../syntax/video/vvc/references';
import { activeCountsOf } from '../syntax/video/vvc/slice';
import type { Slice } from './order';

/** A coded picture, as far as references need it. */
export interface Referable {
  /** In decoding order. */
  number: number;
  orderCount: number;
  startsSequence: boolean;
}

export interface SliceReferences {
  /** The order counts in lists 0 and 1, where all are known. */
  lists: [number[], number[]] | undefined;
  /** The pictures that the slice may be predicted from, by number in decoding order. */
  pictures: number[];
  /** The earliest picture that stays for reference, where the header says so. */
  keepsFrom?: number;
  /** Describes one more of them, which the stream lacks. */
  lost: string | undefined;
}

/** Follows which pictures a decoder holds for reference. */
export interface ReferenceTracker {
  /** Is given each slice in decoding order, but no dependent slice segment. */
  add(slice: Slice, picture: Referable): SliceReferences;
}

/** How a header names a picture. With a `modulus`, only the remainder of the order count is given. */
interface Name {
  orderCount: number;
  modulus?: number;
}

/** The entries in use of the two lists, and all pictures that stay for reference. */
type Naming = (slice: Slice, orderCount: number) => { lists: Name[][]; kept: Name[] };

/** H.265, 8.3.2 and 8.3.4 */
const hevcNames: Naming = ({ header, sps, pps }, orderCount) => {
  const set = referenceSetOf(header, sps, orderCount);
  const lists = [0, 1].map((list) =>
    referenceListOf(header, pps, set, list).flatMap((entry) => (entry === 'current' ? { orderCount } : (entry ?? []))),
  );
  return { lists, kept: [...set.before, ...set.after, ...set.longTerm, ...set.following] };
};

/** H.266, 8.3.2. A picture of another layer has the order count of the current one. */
function vvcList(lists: SyntaxValues, sps: SyntaxValues, i: number, orderCount: number): Name[] {
  const list = chosenList(lists, sps, i)!;
  const modulus = 2 ** orderBitsOf(sps);
  const mayRepeat = sps.sps_weighted_pred_flag || sps.sps_weighted_bipred_flag;
  let [base, cycles, longTerm] = [orderCount, 0, 0];
  return Array.from({ length: numberAt(list, 'num_ref_entries') }, (_, j) => {
    if (numberAt(list, 'inter_layer_ref_pic_flag', j)) return { orderCount };
    if (!sps.sps_long_term_ref_pics_flag || numberAt(list, 'st_ref_pic_flag', j)) {
      const step = numberAt(list, 'abs_delta_poc_st', j) + (mayRepeat && j > 0 ? 0 : 1);
      return { orderCount: (base += numberAt(list, 'strp_entry_sign_flag', j) ? -step : step) };
    }
    const k = longTerm++;
    const lowBits = list.ltrp_in_header_flag
      ? numberAt(lists, 'poc_lsb_lt', i, k)
      : numberAt(list, 'rpls_poc_lsb_lt', k);
    cycles += numberAt(lists, 'delta_poc_msb_cycle_lt', i, k);
    return numberAt(lists, 'delta_poc_msb_cycle_present_flag', i, k)
      ? { orderCount: (Math.floor(orderCount / modulus) - cycles) * modulus + lowBits }
      : { orderCount: lowBits, modulus };
  });
}

const vvcNames: Naming = ({ header, pictureHeader, sps, pps }, orderCount) => {
  const coded = structAt(header, 'ref_pic_lists') ?? structAt(pictureHeader, 'ref_pic_lists');
  const whole = [0, 1].map((i) => (coded ? vvcList(coded, sps, i, orderCount) : []));
  const counts = activeCountsOf(header, pps, entryCountsOf(coded, sps));
  return { lists: whole.map((list, i) => list.slice(0, counts[i])), kept: whole.flat() };
};

const isNamed = (picture: Referable, { orderCount, modulus }: Name): boolean =>
  modulus ? (picture.orderCount - orderCount) % modulus === 0 : picture.orderCount === orderCount;

/** In HEVC and VVC each picture names all that stay for reference, by their order counts. */
export class NamedReferences implements ReferenceTracker {
  private held: Referable[] = [];
  private current: Referable | undefined;

  constructor(private readonly codec: 'hevc' | 'vvc') {}

  add(slice: Slice, picture: Referable): SliceReferences {
    const { lists, kept } = (this.codec === 'hevc' ? hevcNames : vvcNames)(slice, picture.orderCount);
    if (picture !== this.current) {
      const earlier = this.current && !picture.startsSequence ? [this.current, ...this.held] : [];
      this.held = earlier.filter((other) => kept.some((name) => isNamed(other, name)));
      this.current = picture;
    }
    const find = (name: Name): Referable | undefined => [...this.held, picture].find((other) => isNamed(other, name));
    const [first = [], second = []] = lists.map((list) => list.map((name) => (find(name) ?? name).orderCount));
    const lost = lists.flat().find((name) => !find(name));
    return {
      lists: [first, second],
      pictures: lists.flat().flatMap((name) => (find(name) === picture ? [] : (find(name)?.number ?? []))),
      keepsFrom: this.held.at(-1)?.number ?? picture.number,
      lost: lost && `one with order count ${lost.orderCount}${lost.modulus ? ` modulo ${lost.modulus}` : ''}`,
    };
  }
}
