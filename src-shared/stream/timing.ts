import type { OutlinedFrame } from '../atlas/decode';
import type { CodedFrame } from '../atlas/frame';
import { countFrom, largestOf, lastAtOrBelow, sumOf } from '../base/math';
import { NalType } from '../syntax/atlas/nal-types';
import type { CodedPicture, VideoIndex } from '../video/types';
import type { SubBitstream } from './sub-bitstreams';

type Timed = Pick<CodedFrame, 'orderCount' | 'isRandomAccess'>;

/** Splits where `startsRun` says. */
function runsOf<T>(items: readonly T[], startsRun: (item: T, before: T) => boolean): T[][] {
  const runs: T[][] = [];
  items.forEach((item, i) => (i === 0 || startsRun(item, items[i - 1]!) ? runs.push([item]) : runs.at(-1)!.push(item)));
  return runs;
}

/** Splits frames, in output order, wherever the order count starts again. */
const periodsOf = (frames: readonly Timed[]): Timed[][] =>
  runsOf(
    frames,
    (frame, before) =>
      frame.orderCount <= before.orderCount && (frame.isRandomAccess || frame.orderCount < before.orderCount),
  );

const spanOf = (period: readonly Timed[]): number => period.at(-1)!.orderCount - period[0]!.orderCount + 1;

/** The fewest frames that the atlas data alone calls for, for a stream that has no video to count. */
export const leastFrameCount = (frames: readonly Timed[]): number =>
  sumOf(periodsOf(frames), (period) => Math.max(spanOf(period), period.length));

/**
 * Where each period begins. TMIV starts one at each random access picture of the video. A video may have more of
 * those than there are periods, or be absent; then the periods are taken to be equally long.
 */
function periodStarts(periods: readonly Timed[][], frameCount: number, accessPoints: readonly number[]): number[] {
  const count = periods.length;
  if (accessPoints.length === count) {
    return [...accessPoints];
  }
  const isCutShort = accessPoints.length > 0 && accessPoints.length < count;
  if (isCutShort) return periods.map((_, i) => accessPoints[i] ?? frameCount + i);
  const shortest = periods.reduce(
    (longest, period) => Math.max(longest, spanOf(period)),
    Math.ceil(frameCount / count),
  );
  const length = accessPoints.find((point) => point >= shortest && point * (count - 1) < frameCount) ?? shortest;
  return periods.map((_, i) => i * length);
}

/**
 * For each coded frame, in output order, the first frame of its group at which it is in force. MIV sends atlas data
 * only when it changes, and its order counts count video frames from the last random access point.
 */
export function firstFramesOf(frames: readonly Timed[], frameCount: number, accessPoints: readonly number[]): number[] {
  if (frames.length === frameCount) return frames.map((_, i) => i);
  const periods = periodsOf(frames);
  const starts = periodStarts(periods, frameCount, accessPoints);
  return periods.flatMap((period, i) =>
    period.map(({ orderCount }) => starts[i]! + orderCount - period[0]!.orderCount),
  );
}

/** Those of a video's random access frames that start a V3C unit, those that start a sequence, and all. */
export function periodChoices(all: readonly SubBitstream[], accessPoints: number[]): number[][] {
  const where = (keyOf: (picture: CodedPicture, index: VideoIndex) => number | undefined): number[] =>
    accessPoints.filter((frame) =>
      all.every(({ index, picturesPerFrame }) => {
        const [before, picture] = [-1, 0].map((step) => index.pictures[frame * picturesPerFrame + step]);
        return !before || !picture || keyOf(before, index) !== keyOf(picture, index);
      }),
    );
  return [where(({ firstSlice }, { nals }) => nals[firstSlice]?.unit), where(({ sequence }) => sequence), accessPoints];
}

/** Of some lists of frames at which the video might start a period, the first that has one for each, or else the last. */
export function likeliestStarts(frames: readonly Timed[], choices: readonly number[][]): number[] {
  const count = periodsOf(frames).length;
  return choices.find(({ length }) => length === count) ?? choices.at(-1)!;
}

/** Whether the video has too few random access pictures for the periods, or leaves a choice among equally long ones. */
export function isPeriodInDoubt(
  frames: readonly Timed[],
  frameCount: number,
  accessPoints: readonly number[],
): boolean {
  const periods = periodsOf(frames);
  if (frames.length === frameCount || periods.length < 2 || [0, periods.length].includes(accessPoints.length))
    return false;
  if (accessPoints.length < periods.length) return true;
  const least = Math.max(largestOf(periods, spanOf), frameCount / periods.length);
  return accessPoints.filter((length) => length >= least && length * (periods.length - 1) < frameCount).length !== 1;
}

export const inForceAt = <F>(frames: readonly F[], firstFrames: readonly number[], frame: number): F | undefined =>
  frames[lastAtOrBelow(firstFrames, frame)];

/** When the atlas frames of a toolset that has one for each frame are shown. */
export interface Timeline {
  frameCount: number;
  /** By `decodeIndex`: the frame of the group, from 0. Atlas frames that are not output may have one too. */
  times: Map<number, number>;
}

/** What the videos of a group say of its length. Asking indexes them. */
export type VideoTimes = () => { frameCount: number; accessPoints: number[] };

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));

const stepsOf = (run: readonly { orderCount: number }[]): number[] =>
  run.slice(1).map(({ orderCount }, i) => orderCount - run[i]!.orderCount);

const timelineOf = (
  frames: readonly OutlinedFrame[],
  times: readonly number[],
  frameCount = (times.at(-1) ?? -1) + 1,
): Timeline => ({
  frameCount,
  times: new Map(frames.map(({ decodeIndex }, i) => [decodeIndex, times[i]!])),
});

/**
 * 23090-5, 9.2.1: in a sample stream the composition time of an atlas frame follows from its order count. Nothing says
 * how many counts make a frame, nor whether a frame that is not output has pictures, so the video decides between them.
 */
export function atlasTimeline(frames: readonly OutlinedFrame[], video: VideoTimes): Timeline {
  // TMC2 counts on through the IDR frames of an all-intra stream.
  const runs = runsOf(
    frames,
    (frame, before) =>
      frame.sequence !== before.sequence &&
      !(frame.nalType === NalType.IDR_N_LP && frame.orderCount > before.orderCount),
  );
  const steps = runs.flatMap(stepsOf);
  const output = frames.filter(({ isOutput }) => isOutput);
  const inTurn = (some: readonly OutlinedFrame[]): Timeline => timelineOf(some, countFrom(0, some.length));
  const first = frames[0]?.orderCount ?? 0;
  const isPlain =
    runs.length <= 1 && first === 0 && steps.every((step) => step === 1) && output.length === frames.length;
  if (isPlain) return inTurn(frames);

  const { frameCount, accessPoints } = video();
  if (frameCount === frames.length || frameCount === 0 || steps.includes(0)) return inTurn(frames);
  if (frameCount === output.length) return inTurn(output);
  const byCount = (step: number, start = 0): number[] => {
    let next = start;
    return runs.flatMap((run, i) => {
      // A sequence whose last atlas frames are absent ends where the video starts its next.
      const from = Math.max(next, accessPoints.length === runs.length ? accessPoints[i]! : 0);
      const times = run.map(({ orderCount }) => from + (orderCount - run[0]!.orderCount) / step);
      next = times.at(-1)! + 1;
      return times;
    });
  };
  const choices = [byCount(1), byCount(steps.reduce(greatestDivisor, 0) || 1), byCount(1, Math.max(0, first))];
  const times =
    choices.find((choice) => choice.at(-1)! + 1 === frameCount) ??
    choices.find((choice) => choice.at(-1)! < frameCount);
  return times ? timelineOf(frames, times) : inTurn(frames);
}

/**
 * 23090-5, B.3.4.1: the time of each picture of a video that has fewer than `slots`, from the gaps in its order
 * counts, followed by the time at which the last picture ends. Nothing if the order counts have no gaps that fit.
 */
export function pictureTimes({ codec, pictures }: VideoIndex, slots: number): number[] | undefined {
  if (pictures.length >= slots) return undefined;
  const runs = runsOf(pictures, (picture, before) => picture.sequence !== before.sequence);
  const steps = runs.flatMap(stepsOf);
  const divisor = steps.reduce(greatestDivisor, 0);
  if (divisor === 0 || steps.includes(0)) return undefined;
  // AVC counts fields, two to a frame.
  for (const unit of [codec === 'avc' && divisor % 2 === 0 ? 2 : 1, divisor]) {
    let next = 0;
    const times = runs.flatMap((run) => {
      const own = run.map(({ orderCount }) => next + (orderCount - run[0]!.orderCount) / unit);
      next = own.at(-1)! + divisor / unit;
      return own;
    });
    if (times.at(-1)! < slots) return times.at(-1)! >= pictures.length ? [...times, next] : undefined;
  }
  return undefined;
}

/** B.3.4.2: the picture at a time, or else the latest of the same map. `times` are those of `pictureTimes`. */
export function pictureInSlot(
  times: readonly number[] | undefined,
  slot: number,
  mapCount: number,
): { picture: number; isHeld: boolean } {
  if (!times) return { picture: slot, isHeld: false };
  const count = times.length - 1;
  if (slot >= times[count]!) return { picture: count + slot - times[count]!, isHeld: false };
  for (let time = slot; time >= 0; time -= mapCount) {
    const picture = lastAtOrBelow(times, time);
    if (times[picture] === time) return { picture, isHeld: time !== slot };
  }
  return { picture: lastAtOrBelow(times, slot), isHeld: true };
}
