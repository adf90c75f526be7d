import { Film } from 'lucide-react';
import type { ReactNode } from 'react';
import { useStudio } from '../store/studio';
import { NumberField } from './controls';
import { EmptyState } from './empty-state';

/** The parameters of a query about the current frame; nothing if the stream has no frames. */
export function useFrameParams(): { frame: number } | undefined {
  const frame = useStudio(({ stream, frame: current }) => (stream?.frameCount ? current : undefined));
  return frame === undefined ? undefined : { frame };
}

export const NoFrames = (): ReactNode => (
  <EmptyState icon={Film} title="The stream has no frames">
    Stream shows what could be read, and Findings says what is wrong.
  </EmptyState>
);

interface FrameRange {
  first: number;
  last: number;
}

/** A first frame past the last one takes it along. So does a last frame before the first, unless `keepsFirst`. */
export const FrameRangeFields = ({
  range,
  lastFrame,
  keepsFirst,
  onChange,
}: {
  range: FrameRange;
  lastFrame: number;
  keepsFirst?: boolean;
  onChange(range: FrameRange): void;
}): ReactNode => (
  <>
    <NumberField
      label="First frame"
      value={range.first}
      min={0}
      max={lastFrame}
      onChange={(first) => onChange({ first, last: Math.max(first, range.last) })}
    />
    to
    <NumberField
      label="Last frame"
      value={range.last}
      min={keepsFirst ? range.first : 0}
      max={lastFrame}
      onChange={(last) => onChange({ first: Math.min(last, range.first), last })}
    />
  </>
);
