import type { ByteSource } from '../../base/byte-source';
import { nalRole } from '../../syntax/video/nal-types';
import type { VideoIndex, VideoNal, VideoSegment } from '../types';
import type { BlockWork } from './block-records';
import { collocatedOf, Planner, type PicturePlan } from './plan';

export interface PlacedPlan {
  plan: PicturePlan;
  /** The NAL units that it was made of. */
  places: VideoNal[];
}

/** As much of a slice as the index reads for its header. */
const MOST_HEADER_BYTES = 2 ** 13;

const isSlice = ({ type }: VideoNal): boolean => nalRole('hevc', type) === 'slice';

const hasMotion = ({ slices, faults }: PicturePlan): boolean =>
  faults.length > 0 || slices.some(({ lists }) => lists[0].length > 0);

/** The plans of a segment's pictures, made from their headers as far as they are asked for. */
export class SegmentPlans {
  private readonly planner = new Planner();
  private readonly byAccessUnit = new Map<number, PlacedPlan | undefined>();
  private readonly byNumber: PlacedPlan[] = [];
  private readonly nals: VideoNal[];
  private next = 0;

  constructor(
    private readonly source: ByteSource,
    index: VideoIndex,
    private readonly segment: VideoSegment,
  ) {
    this.nals = segment.nals.map((nal) => index.nals[nal]!).filter(({ typeName }) => !typeName.includes('SEI'));
  }

  /** Nothing if none of its slice headers can be read. */
  planOf(accessUnit: number): PlacedPlan | undefined {
    while (!this.byAccessUnit.has(accessUnit) && this.next < this.nals.length) this.planNext();
    return this.byAccessUnit.get(accessUnit);
  }

  /** The pictures that the motion of one is predicted from, unless they have none; nothing in place of one that is lost. */
  collocatedWith({ plan }: PlacedPlan): (PlacedPlan | undefined)[] {
    const numbers = new Set(plan.slices.flatMap((slice) => collocatedOf(slice) ?? []).map(({ picture }) => picture));
    const others = [...numbers].filter((number) => number !== plan.number).map((number) => this.byNumber[number ?? -1]);
    return others.filter((other) => !other || hasMotion(other.plan));
  }

  workOf({ plan, places }: PlacedPlan, motions: BlockWork['motions']): BlockWork {
    // Copies, since a view would take all of its buffer to another thread.
    const nals = places.map(
      (nal) => new Uint8Array(isSlice(nal) ? this.source.read(nal.byteOffset, nal.byteLength) : []),
    );
    return { plan, places, nals, motions };
  }

  private planNext(): void {
    // Parameter sets from before the segment go with its first picture.
    const accessUnit = Math.max(this.segment.accessUnit, this.nals[this.next]!.accessUnit);
    const places: VideoNal[] = [];
    while ((this.nals[this.next]?.accessUnit ?? Infinity) <= accessUnit) places.push(this.nals[this.next++]!);
    const heads = places.map((nal) =>
      this.source.read(nal.byteOffset, Math.min(nal.byteLength, isSlice(nal) ? MOST_HEADER_BYTES : Infinity)),
    );
    const plan = this.planner.plan(heads);
    if (plan) this.byNumber.push({ plan, places });
    this.byAccessUnit.set(accessUnit, plan && this.byNumber.at(-1));
  }
}
