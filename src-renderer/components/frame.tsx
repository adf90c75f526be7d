import { Film } from 'lucide-react';
import type { ReactNode } from 'react';
import { useStudio } from '../store/studio';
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
