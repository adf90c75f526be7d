import type { SyntaxValues } from '../bits/field';
import type { Codec } from '../syntax/video/codec';
import { numberAt, SLICE_TYPES, structAt } from '../syntax/video/elements';
import type { CodedPicture } from './types';

/** A slice with all that it refers to. */
export interface Slice {
  typeName: string;
  nalHeader: SyntaxValues;
  header: SyntaxValues;
  /** VVC's picture header; in the other codecs the slice header again. */
  pictureHeader: SyntaxValues;
  sps: SyntaxValues;
  pps: SyntaxValues;
}

/** Where a picture stands among the others. */
export interface Placing {
  orderCount: number;
  isRandomAccess: boolean;
  /** Order counts start again here: all earlier pictures are output first. */
  startsSequence: boolean;
  /** It refers to pictures from before the last random access point. */
  reachesBack: boolean;
  /** Its references are not there, so it is neither decoded nor output. */
  isSkipped: boolean;
  isOutput: boolean;
  /** A gradual refresh began decoding and is under way, so the stream need not have its references. */
  isRecovering?: boolean;
  /** The second field of the picture before it. */
  isSecondField?: boolean;
}

/** Follows one sub-bitstream in decoding order. */
export interface PictureOrder {
  /** `previous` is no dependent slice segment. */
  startsPicture(slice: Slice, previous: Slice): boolean;
  /** Nothing for a picture at which decoding cannot start, while it has not. */
  place(slice: Slice): Placing | undefined;
  endSequence(): void;
}

export function sliceTypeOf(codec: Codec, { header, pictureHeader }: Slice): CodedPicture['type'] {
  if (codec === 'avc') return (['P', 'B', 'I', 'P', 'I'] as const)[numberAt(header, 'slice_type') % 5]!;
  // A dependent slice segment adds nothing to the type. A VVC slice that we cannot read that far may be of any.
  const code =
    codec === 'hevc'
      ? (header.slice_type ?? 2)
      : (header.sh_slice_type ?? (pictureHeader.ph_inter_slice_allowed_flag ? 0 : 2));
  return SLICE_TYPES[code as 0 | 1 | 2];
}

/** The order count nearest to `previous` that has these low bits; alike in the three codecs. */
export function nearestOrderCount(previous: number, lowBits: number, bitCount: number): number {
  const period = 2 ** bitCount;
  const previousLow = ((previous % period) + period) % period;
  const step = lowBits - previousLow;
  return previous + step + (step <= -period / 2 ? period : step > period / 2 ? -period : 0);
}

/** 8.1.3 and 8.3.1 of H.265; 8.1.2 and 8.3.1 of H.266 */
export class NalTypeOrder implements PictureOrder {
  private isAtStart = true;
  private skipsLeading = false;
  private recoveryPoint = -Infinity;
  private anchor = 0;

  startsPicture(slice: Slice, previous: Slice): boolean {
    const isFirst = slice.header.first_slice_segment_in_pic_flag;
    if (isFirst === undefined) return slice.pictureHeader !== previous.pictureHeader;
    if (isFirst === 1 || slice.header.dependent_slice_segment_flag) return isFirst === 1;
    // The first slice may be lost.
    const lowBits = ({ header }: Slice): unknown => header.slice_pic_order_cnt_lsb;
    return slice.typeName !== previous.typeName || lowBits(slice) !== lowBits(previous);
  }

  place(slice: Slice): Placing | undefined {
    const { typeName, nalHeader, pictureHeader: header, sps, pps } = slice;
    const isMixed = pps.pps_mixed_nalu_types_in_pic_flag === 1;
    const isRandomAccess = /^(IDR|BLA|CRA)/.test(typeName) && !isMixed;
    const isGdr = typeName === 'GDR_NUT';
    if (this.isAtStart && !isRandomAccess && !isGdr) return undefined;
    const startsSequence = this.isAtStart || (isRandomAccess && typeName !== 'CRA_NUT');
    this.isAtStart = false;

    const bitCount =
      4 + numberAt(sps, 'log2_max_pic_order_cnt_lsb_minus4') + numberAt(sps, 'sps_log2_max_pic_order_cnt_lsb_minus4');
    const lowBits = numberAt(header, 'slice_pic_order_cnt_lsb') + numberAt(header, 'ph_pic_order_cnt_lsb');
    const orderCount =
      header.ph_poc_msb_cycle_present_flag || startsSequence
        ? numberAt(header, 'ph_poc_msb_cycle_val') * 2 ** bitCount + lowBits
        : nearestOrderCount(this.anchor, lowBits, bitCount);
    const isDisposable = /^RA[DS]L|_N$/.test(typeName) || header.ph_non_ref_pic_flag;
    if (nalHeader.nuh_temporal_id_plus1 === 1 && !isDisposable) this.anchor = orderCount;

    if (isRandomAccess) this.skipsLeading = startsSequence;
    if (startsSequence || isRandomAccess)
      this.recoveryPoint = isGdr ? orderCount + numberAt(header, 'ph_recovery_poc_cnt') : -Infinity;
    const reachesBack = typeName.startsWith('RASL') && !isMixed;
    const isSkipped = reachesBack && this.skipsLeading;
    const isWanted = (header.pic_output_flag ?? header.ph_pic_output_flag) !== 0 && orderCount >= this.recoveryPoint;
    const isRecovering = orderCount <= this.recoveryPoint;
    const isOutput = isWanted && !isSkipped;
    return { orderCount, isRandomAccess, startsSequence, reachesBack, isSkipped, isOutput, isRecovering };
  }

  endSequence(): void {
    this.isAtStart = true;
  }
}

/** Whether a decoder may throw away the pictures that wait for output when it meets this slice. */
export const discardsPriorPictures = ({ header }: Slice): boolean =>
  Boolean(
    header.no_output_of_prior_pics_flag ??
    header.sh_no_output_of_prior_pics_flag ??
    structAt(header, 'dec_ref_pic_marking')?.no_output_of_prior_pics_flag,
  );
