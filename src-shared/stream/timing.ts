import type { CodedFrame } from '../atlas/frame';
import { lastAtOrBelow, sumOf } from '../base/math';

type Timed = Pick<CodedFrame, 'orderCount' | 'isRandomAccess'>;

/** Splits frames, in output order, into the runs that each start at a random access frame. */
function periodsOf(frames: readonly Timed[]): Timed[][] {
  const periods: Timed[][] = [];
  for (const frame of frames) {
    if (frame.isRandomAccess || periods.length === 0) periods.push([]);
    periods.at(-1)!.push(frame);
  }
  return periods;
}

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

export const inForceAt = <F>(frames: readonly F[], firstFrames: readonly number[], frame: number): F | undefined =>
  frames[lastAtOrBelow(firstFrames, frame)];
