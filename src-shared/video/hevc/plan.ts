// What the headers say of each picture: its slices, its place in order and its references (H.265, 8.3).
import { isSameBytes } from '../../base/bytes';
import type { SyntaxValues } from '../../bits/field';
import { read } from '../../bits/read';
import { numberAt, structAt } from '../../syntax/video/elements';
import { unescapeNal } from '../../syntax/video/emulation';
import { referenceListOf, referenceSetOf, type SetEntry } from '../../syntax/video/hevc/reference-sets';
import { nalRole, nalTypeName, peekNalHeader } from '../../syntax/video/nal-types';
import { bodyIn, videoNalUnit } from '../../syntax/video/nal-unit';
import { NalTypeOrder, type Slice } from '../order';
import type { ReferencePicture } from './blocks';

export interface PlannedReference extends ReferencePicture {
  /** The `number` of its plan; absent if the picture is lost. */
  picture: number | undefined;
}

export interface PlannedSlice {
  /** Index among the NAL units of the access unit. */
  nal: number;
  /** Counts the slices. A dependent segment has the number of the one before it. */
  slice: number;
  /** A dependent segment's holds what it takes from its slice too. */
  header: SyntaxValues;
  /** The bytes before its data, without emulation prevention. */
  headerLength: number;
  lists: [PlannedReference[], PlannedReference[]];
}

/** A fault in a picture's slices. */
export interface SliceFault {
  message: string;
  /** Index among the NAL units of the access unit. */
  nal: number;
  /** From the start of that NAL unit, emulation prevention included. */
  bit: number;
}

/** Plain data, so that it can cross to a worker thread. */
export interface PicturePlan {
  /** In decoding order. */
  number: number;
  orderCount: number;
  sps: SyntaxValues;
  pps: SyntaxValues;
  /** Those that can be decoded. */
  slices: PlannedSlice[];
  faults: SliceFault[];
  /** The earlier pictures that this or a later one may refer to. */
  kept: number[];
}

/** Nearly every slice header fits in this. */
const HEAD_BYTES = 256;

/** No picture may refer to more. */
const MOST_REFERENCES = 16;

export const NO_HEADER = 'none of its slice headers can be read';
const NO_SLICE_BEFORE = 'the slice segment that it depends on is missing';

interface Held {
  number: number;
  orderCount: number;
}

const isNamedBy = ({ orderCount, modulus }: SetEntry, held: Held): boolean =>
  modulus ? (held.orderCount - orderCount) % modulus === 0 : held.orderCount === orderCount;

/** The picture that a slice's motion is predicted from. */
export function collocatedOf({ header, lists }: PlannedSlice): PlannedReference | undefined {
  if (!header.slice_temporal_mvp_enabled_flag) return undefined;
  return lists[header.collocated_from_l0_flag === 0 ? 1 : 0][numberAt(header, 'collocated_ref_idx')];
}

/** Takes the access units of one video in decoding order. */
export class Planner {
  private readonly sets = new Map<string, SyntaxValues>();
  private readonly setBytes = new Map<string, Uint8Array>();
  private readonly table = videoNalUnit({ codec: 'hevc', sets: (kind, id) => this.sets.get(`${kind} ${id}`) });
  private readonly order = new NalTypeOrder();
  private held: Held[] = [];
  private count = 0;

  /** Nothing for an access unit without a slice header that can be read. */
  plan(nals: readonly Uint8Array[]): PicturePlan | undefined {
    let plan: PicturePlan | undefined;
    let independent: PlannedSlice | undefined;
    const faults: SliceFault[] = [];
    nals.forEach((bytes, nal) => {
      const { type, layer } = peekNalHeader('hevc', bytes);
      const role = layer === 0 ? nalRole('hevc', type) : undefined;
      if (role === 'end') this.order.endSequence();
      if (role === 'SPS' || role === 'PPS') this.keep(role, bytes);
      if (role !== 'slice') return;
      const { slice, headerLength, fault } = this.readSlice(bytes, type);
      if (slice && !slice.header.dependent_slice_segment_flag) plan ??= this.begin(slice, faults);
      const planned = fault ?? (plan ? this.place(plan, slice!, independent) : NO_SLICE_BEFORE);
      if (typeof planned === 'string') {
        independent = undefined;
        return void faults.push({ message: `a slice segment is left out: ${planned}`, nal, bit: 0 });
      }
      plan!.slices.push({ ...planned, nal, headerLength });
      if (!slice!.header.dependent_slice_segment_flag) independent = plan!.slices.at(-1);
    });
    if (plan) this.held.push({ number: plan.number, orderCount: plan.orderCount });
    return plan;
  }

  private keep(kind: 'SPS' | 'PPS', bytes: Uint8Array): void {
    const unescaped = unescapeNal(bytes).bytes;
    // A set that is sent again stays the same one, as it may come between the slices of a picture.
    if ([...this.setBytes.values()].some((known) => isSameBytes(known, unescaped))) return;
    const { isComplete, value } = read(this.table, unescaped.subarray(0, unescaped.findLastIndex(Boolean) + 1));
    const set = isComplete ? bodyIn('hevc', value) : undefined;
    const name = kind === 'SPS' ? 'sps_seq_parameter_set_id' : 'pps_pic_parameter_set_id';
    if (!set) return;
    this.sets.set(`${kind} ${numberAt(set, name)}`, set);
    this.setBytes.set(`${kind} ${numberAt(set, name)}`, unescaped);
  }

  private readSlice(bytes: Uint8Array, type: number): { slice?: Slice; headerLength: number; fault?: string } {
    let result = read(this.table, unescapeNal(bytes.subarray(0, HEAD_BYTES)).bytes);
    if (!result.isComplete && bytes.length > HEAD_BYTES) result = read(this.table, unescapeNal(bytes).bytes);
    const outcome = { headerLength: result.bitCount / 8, fault: result.findings[0]?.message };
    if (!result.isComplete) return outcome;
    const header = bodyIn('hevc', result.value)!;
    const pps = this.sets.get(`PPS ${numberAt(header, 'slice_pic_parameter_set_id')}`)!;
    const sps = this.sets.get(`SPS ${numberAt(pps, 'pps_seq_parameter_set_id')}`)!;
    const nalHeader = structAt(result.value, 'nal_unit_header')!;
    const typeName = nalTypeName('hevc', type);
    return { ...outcome, slice: { typeName, nalHeader, header, pictureHeader: header, sps, pps } };
  }

  private begin(slice: Slice, faults: SliceFault[]): PicturePlan {
    const { header, sps, pps } = slice;
    const placing = this.order.place(slice);
    const orderCount = placing?.orderCount ?? numberAt(header, 'slice_pic_order_cnt_lsb');
    const entries = placing?.startsSequence ? [] : Object.values(referenceSetOf(header, sps, orderCount)).flat();
    this.held = this.held.filter((held) => entries.some((entry: SetEntry) => isNamedBy(entry, held)));
    this.held = this.held.slice(-MOST_REFERENCES);
    return {
      number: this.count++,
      orderCount,
      sps,
      pps,
      slices: [],
      faults,
      kept: this.held.map(({ number }) => number),
    };
  }

  /** Gives a sentence for a slice segment that cannot be decoded. */
  private place(
    plan: PicturePlan,
    { header, sps, pps }: Slice,
    independent: PlannedSlice | undefined,
  ): Omit<PlannedSlice, 'nal' | 'headerLength'> | string {
    if (sps !== plan.sps || pps !== plan.pps) return 'it has other parameter sets than the first of its picture';
    if (header.dependent_slice_segment_flag)
      return independent ? { ...independent, header: { ...independent.header, ...header } } : NO_SLICE_BEFORE;
    const set = referenceSetOf(header, sps, plan.orderCount);
    const [first = [], second = []] = [0, 1].map((list) => referenceListOf(header, pps, set, list));
    if ([...first, ...second].some((entry) => !entry)) return 'it is predicted, but has no reference picture';
    const resolve = (entry: SetEntry | 'current'): PlannedReference => {
      if (entry === 'current') return { orderCount: plan.orderCount, isLongTerm: true, picture: plan.number };
      const held = this.held.findLast((each) => isNamedBy(entry, each));
      return { orderCount: (held ?? entry).orderCount, isLongTerm: entry.isLongTerm, picture: held?.number };
    };
    return { slice: (plan.slices.at(-1)?.slice ?? -1) + 1, header, lists: [first.map(resolve), second.map(resolve)] };
  }
}
