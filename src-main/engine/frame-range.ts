import { countFrom } from '@shared/base/math';
import type { Stream } from './stream';

export interface FrameRange {
  first: number;
  /** Inclusive. Absent: to the end. */
  last?: number | undefined;
}

/** Without a range, all frames. A frame that the stream lacks is wrong usage. */
export function framesOf(stream: Stream, range: FrameRange | undefined): number[] {
  const { first = 0, last = stream.frameCount - 1 } = range ?? {};
  if (range) for (const frame of [first, last]) stream.bitstream.groupOfFrame(frame);
  return countFrom(first, last - first + 1);
}
