import { listSizeOf } from '../syntax/video/avc/slice';
import { numberAt, structAt } from '../syntax/video/elements';
import { sliceTypeOf, type Slice } from './order';
import type { Referable, ReferenceTracker, SliceReferences } from './references';

/** A frame that is marked as used for reference. One without a picture stands in a gap of `frame_num`. */
interface Frame {
  picture?: Referable;
  frameNumber: number;
  longTermIndex?: number;
}

const MOST_HELD = 16;

const periodOf = ({ sps }: Slice): number => 2 ** (numberAt(sps, 'log2_max_frame_num_minus4') + 4);

/** FrameNumWrap, which for frames is also PicNum. */
const picNum = ({ frameNumber }: Frame, current: number, period: number): number =>
  frameNumber > current ? frameNumber - period : frameNumber;

/**
 * H.264, 8.2.4 and 8.2.5, for frames. Once fields are coded apart their marking is not followed: a slice then has no
 * lists, and counts as predicted from all the latest reference pictures.
 */
export class AvcReferences implements ReferenceTracker {
  private frames: Frame[] = [];
  private current: { slice: Slice; picture: Referable } | undefined;
  private lastFrameNumber = 0;
  private hasFields = false;
  /** False where decoding began after an IDR picture, so that headers may name pictures from before. */
  private isWhole = false;

  add(slice: Slice, picture: Referable): SliceReferences {
    if (picture !== this.current?.picture) this.begin(slice, picture);
    const type = sliceTypeOf('avc', slice);
    if (type === 'I') return { lists: [[], []], pictures: [], lost: undefined };
    // A lost frame may also have changed the marking of others, so no list can be trusted while its place is held.
    const gap = this.frames.find((frame) => !frame.picture);
    const isExact = !this.hasFields && !(type === 'B' && (gap || picture.startsSequence));
    const lists = isExact
      ? this.initialLists(slice, picture).map((list, i) => this.modified(slice, list, i))
      : undefined;
    const entries = lists?.flat() ?? this.frames;
    const [first = [], second = []] = (lists ?? []).map((list) => list.map((frame) => frame?.picture?.orderCount));
    return {
      lists: lists && entries.every((frame) => frame?.picture) ? [first as number[], second as number[]] : undefined,
      pictures: entries.flatMap((frame) => frame?.picture?.number ?? []),
      lost:
        gap && !slice.sps.gaps_in_frame_num_value_allowed_flag
          ? `one with frame_num ${gap.frameNumber}`
          : this.isWhole && (entries.length === 0 || entries.some((frame) => !frame))
            ? 'a reference picture'
            : undefined,
    };
  }

  private begin(slice: Slice, picture: Referable): void {
    const previous = this.current;
    if (previous?.slice.nalHeader.nal_ref_idc) this.mark(previous.slice, previous.picture);
    this.current = { slice, picture };
    const [frameNumber, period] = [numberAt(slice.header, 'frame_num'), periodOf(slice)];
    const isIdr = slice.typeName === 'IDR';
    if (isIdr || (picture.startsSequence && !operationsOf(slice).includes(5)) || !previous)
      [this.frames, this.hasFields, this.isWhole, this.lastFrameNumber] = [[], false, isIdr, frameNumber];
    this.hasFields ||= slice.header.field_pic_flag === 1;
    const missing = ((frameNumber - this.lastFrameNumber + period) % period) - 1;
    for (let back = Math.min(missing, MOST_HELD); back > 0; back--)
      this.keep(slice, { frameNumber: (this.lastFrameNumber = (frameNumber - back + period) % period) });
  }

  /** 8.2.5.3: the oldest short-term frame makes room. */
  private keep(slice: Slice, frame: Frame): void {
    const room = this.hasFields ? 2 * MOST_HELD : Math.min(MOST_HELD, numberAt(slice.sps, 'max_num_ref_frames'));
    if (this.frames.length >= Math.max(1, room)) {
      const oldest = this.frames.findIndex(({ longTermIndex }) => longTermIndex === undefined);
      this.frames.splice(Math.max(0, oldest), 1);
    }
    this.frames.push(frame);
  }

  /** 8.2.5.1 and 8.2.5.4 */
  private mark(slice: Slice, picture: Referable): void {
    const marking = structAt(slice.header, 'dec_ref_pic_marking');
    const frameNumber = numberAt(slice.header, 'frame_num');
    const own: Frame = { picture, frameNumber, ...(marking?.long_term_reference_flag === 1 && { longTermIndex: 0 }) };
    const drop = (isDropped: (frame: Frame) => boolean): void =>
      void (this.frames = this.frames.filter((frame) => !isDropped(frame)));
    operationsOf(slice).forEach((operation, i) => {
      if (operation === 5) [this.frames, own.frameNumber] = [[], 0];
      if (this.hasFields) return;
      const value = (name: string): number => numberAt(marking, name, i);
      const named = this.shortTerm(slice, frameNumber - value('difference_of_pic_nums_minus1') - 1);
      if (operation === 1) drop((frame) => frame === named);
      if (operation === 2) drop(({ longTermIndex }) => longTermIndex === value('long_term_pic_num'));
      if (operation === 4) drop(({ longTermIndex = -1 }) => longTermIndex >= value('max_long_term_frame_idx_plus1'));
      const promoted = operation === 3 ? named : operation === 6 ? own : undefined;
      if (!promoted) return;
      drop(({ longTermIndex }) => longTermIndex === value('long_term_frame_idx'));
      promoted.longTermIndex = value('long_term_frame_idx');
    });
    this.keep(slice, own);
    this.lastFrameNumber = own.frameNumber;
  }

  private shortTerm(slice: Slice, number: number): Frame | undefined {
    const current = numberAt(slice.header, 'frame_num');
    return this.frames.find(
      (frame) => frame.longTermIndex === undefined && picNum(frame, current, periodOf(slice)) === number,
    );
  }

  /** 8.2.4.2.1 and 8.2.4.2.3 */
  private initialLists(slice: Slice, { orderCount }: Referable): Frame[][] {
    const shortTerm = this.frames.filter(({ longTermIndex }) => longTermIndex === undefined);
    const longTerm = this.frames.filter((frame) => !shortTerm.includes(frame));
    longTerm.sort((a, b) => a.longTermIndex! - b.longTermIndex!);
    if (sliceTypeOf('avc', slice) === 'P') return [[...shortTerm.reverse(), ...longTerm]];
    const distance = (frame: Frame): number => frame.picture!.orderCount - orderCount;
    shortTerm.sort((a, b) => Math.abs(distance(a)) - Math.abs(distance(b)));
    const [before, after] = [-1, 1].map((side) => shortTerm.filter((frame) => side * distance(frame) > 0));
    const [first, second] = [
      [...before!, ...after!, ...longTerm],
      [...after!, ...before!, ...longTerm],
    ];
    const isSame = second.length > 1 && second.every((frame, i) => frame === first[i]);
    return [first, isSame ? [second[1]!, second[0]!, ...second.slice(2)] : second];
  }

  /** 8.2.4.3. An entry is undefined where the header names a frame that is not held. */
  private modified(slice: Slice, initial: Frame[], list: number): (Frame | undefined)[] {
    const changes = structAt(slice.header, 'ref_pic_list_modification', list);
    const [size, current, period] = [
      listSizeOf(slice.header, slice.pps, list),
      numberAt(slice.header, 'frame_num'),
      periodOf(slice),
    ];
    let predicted = current;
    const moved = ((changes?.modification_of_pic_nums_idc ?? []) as number[]).slice(0, -1).map((operation, i) => {
      if (operation === 2)
        return this.frames.find(({ longTermIndex }) => longTermIndex === numberAt(changes, 'long_term_pic_num', i));
      const step = (numberAt(changes, 'abs_diff_pic_num_minus1', i) + 1) % period;
      predicted = (predicted + (operation === 0 ? period - step : step)) % period;
      return this.shortTerm(slice, predicted > current ? predicted - period : predicted);
    });
    return [...moved, ...initial.slice(0, size).filter((frame) => !moved.includes(frame))].slice(0, size);
  }
}

const operationsOf = ({ header }: Slice): number[] =>
  (structAt(header, 'dec_ref_pic_marking')?.memory_management_control_operation ?? []) as number[];
