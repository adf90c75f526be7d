import { clamp } from '@shared/base/math';

/** The frames that are in view. */
export interface FrameSpan {
  first: number;
  count: number;
}

/** One bar of a chart, for the frames from `first` to before `end`. */
export interface ChartColumn {
  x: number;
  width: number;
  first: number;
  end: number;
  /** The frame with the highest value, which is the one that is drawn. */
  peak: number;
}

/** A column for each frame or, where frames are narrower than a pixel, for each pixel. So no peak is ever lost. */
export function columnsOf(values: ArrayLike<number>, span: FrameSpan, pixels: number): ChartColumn[] {
  const count = Math.min(span.count, Math.floor(pixels));
  return Array.from({ length: count }, (_, i) => {
    const [first, end] = [i, i + 1].map((edge) => span.first + Math.floor((edge * span.count) / count)) as [
      number,
      number,
    ];
    let peak = first;
    for (let frame = first + 1; frame < end; frame++) if (values[frame]! > values[peak]!) peak = frame;
    const x = Math.round((i * pixels) / count);
    return { x, width: Math.round(((i + 1) * pixels) / count) - x, first, end, peak };
  });
}

/** Keeps the frame at `anchor` (0 at the left edge, 1 at the right) where it is. */
export function zoomed({ first, count }: FrameSpan, factor: number, anchor: number, frameCount: number): FrameSpan {
  const wanted = factor > 1 ? Math.ceil(count * factor) : Math.floor(count * factor);
  const next = Math.min(frameCount, Math.max(4, wanted));
  return within({ first: Math.round(first + (count - next) * anchor), count: next }, frameCount);
}

export function within(span: FrameSpan, frameCount: number): FrameSpan {
  const count = Math.min(span.count, frameCount);
  return { first: clamp(span.first, 0, frameCount - count), count };
}
