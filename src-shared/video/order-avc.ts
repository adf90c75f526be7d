import { sumOf } from '../base/math';
import type { SyntaxValues } from '../bits/field';
import { numberAt, structAt } from '../syntax/video/elements';
import { nearestOrderCount, sliceTypeOf, type PictureOrder, type Placing, type Slice } from './order';

const PICTURE_ELEMENTS =
  'frame_num field_pic_flag bottom_field_flag pic_order_cnt_lsb delta_pic_order_cnt_bottom delta_pic_order_cnt idr_pic_id'.split(
    ' ',
  );

const isReference = ({ nalHeader }: Slice): boolean => nalHeader.nal_ref_idc !== 0;

/** H.264, 8.2.1.2 */
function expectedOrderCount(sps: SyntaxValues, frame: number, isKept: boolean): number {
  const cycle = (sps.offset_for_ref_frame ?? []) as number[];
  const count = cycle.length === 0 ? 0 : Math.max(0, isKept ? frame : frame - 1);
  const expected =
    count === 0 ? 0 : Math.floor(count / cycle.length) * sumOf(cycle) + sumOf(cycle.slice(0, count % cycle.length));
  return expected + (isKept ? 0 : numberAt(sps, 'offset_for_non_ref_pic'));
}

/** H.264, 7.4.1.2.4 and 8.2.1. The two fields of a frame count as one picture. */
export class AvcOrder implements PictureOrder {
  private hasStarted = false;
  /** If decoding starts at an I picture that is no IDR picture, those before it in output order lack references. */
  private firstOutput = -Infinity;
  private anchor = 0;
  private frameNumber = 0;
  private frameOffset = 0;
  private firstField: Slice | undefined;

  startsPicture(slice: Slice, previous: Slice): boolean {
    if (slice.header.redundant_pic_cnt) return false;
    const differs = (name: string): boolean => String(slice.header[name]) !== String(previous.header[name]);
    const isAtTop = slice.header.first_mb_in_slice === 0 && !slice.header.colour_plane_id;
    return isAtTop && !differs('first_mb_in_slice')
      ? true
      : isReference(slice) !== isReference(previous) || PICTURE_ELEMENTS.some(differs);
  }

  place(slice: Slice): Placing | undefined {
    const { header } = slice;
    const isIdr = slice.typeName === 'IDR';
    if (!this.hasStarted && sliceTypeOf('avc', slice) !== 'I') return undefined;
    if (isIdr) [this.anchor, this.frameNumber, this.frameOffset] = [0, 0, 0];
    const [top, bottom] = this.fieldOrderCounts(slice);
    let orderCount = header.field_pic_flag ? (header.bottom_field_flag ? bottom : top) : Math.min(top, bottom);
    const operations = structAt(header, 'dec_ref_pic_marking')?.memory_management_control_operation as
      | number[]
      | undefined;
    const restarts = operations?.includes(5) ?? false;
    if (restarts) {
      [this.anchor, this.frameNumber, this.frameOffset] = [header.field_pic_flag ? 0 : top - orderCount, 0, 0];
      orderCount = 0;
    }
    const startsSequence = isIdr || restarts || !this.hasStarted;
    if (startsSequence) this.firstOutput = isIdr || restarts ? -Infinity : orderCount;
    this.hasStarted = true;

    const first = this.firstField?.header;
    const isSecondField =
      Boolean(header.field_pic_flag) &&
      first?.frame_num === header.frame_num &&
      first?.bottom_field_flag !== header.bottom_field_flag;
    this.firstField = header.field_pic_flag && !isSecondField ? slice : undefined;
    const isSkipped = orderCount < this.firstOutput;
    return {
      orderCount,
      isRandomAccess: isIdr,
      startsSequence,
      reachesBack: false,
      isSkipped,
      isOutput: !isSkipped,
      isSecondField,
    };
  }

  endSequence(): void {
    this.hasStarted = false;
  }

  private fieldOrderCounts(slice: Slice): [top: number, bottom: number] {
    const { header, sps } = slice;
    const frameNumber = numberAt(header, 'frame_num');
    if (frameNumber < this.frameNumber) this.frameOffset += 2 ** (numberAt(sps, 'log2_max_frame_num_minus4') + 4);
    this.frameNumber = frameNumber;
    const frame = this.frameOffset + frameNumber;
    if (sps.pic_order_cnt_type === 0) {
      const top = nearestOrderCount(
        this.anchor,
        numberAt(header, 'pic_order_cnt_lsb'),
        numberAt(sps, 'log2_max_pic_order_cnt_lsb_minus4') + 4,
      );
      if (isReference(slice)) this.anchor = top;
      return [top, top + numberAt(header, 'delta_pic_order_cnt_bottom')];
    }
    if (sps.pic_order_cnt_type === 1) {
      const top = expectedOrderCount(sps, frame, isReference(slice)) + numberAt(header, 'delta_pic_order_cnt', 0);
      return [top, top + numberAt(sps, 'offset_for_top_to_bottom_field') + numberAt(header, 'delta_pic_order_cnt', 1)];
    }
    const count = 2 * frame - (isReference(slice) ? 0 : 1);
    return [count, count];
  }
}
