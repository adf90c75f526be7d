import { z } from 'zod';
import { remembered } from './preferences';
import { useStudio } from './studio';

export const usePlayback = remembered('playback', z.object({ targetRate: z.number().positive(), loops: z.boolean() }), {
  targetRate: 30,
  loops: true,
});

const held = new Set<Promise<unknown>>();

/** Playback goes on to the next frame only when this has ended. `useQuery` does it by itself. */
export function holdPlayback(work: Promise<unknown>): void {
  const ended = work.catch(() => {}).finally(() => held.delete(ended));
  held.add(ended);
}

/** Until all that the panels show of the current frame has come. */
export async function frameShown(): Promise<void> {
  while (held.size > 0) await Promise.race(held);
}

export const nextPaint = (): Promise<unknown> =>
  new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

const RATE_WINDOW_MS = 2000;
let currentRun = 0;

async function play(): Promise<void> {
  const run = ++currentRun;
  const isCurrent = (): boolean => run === currentRun && useStudio.getState().isPlaying;
  const shownAt: number[] = [];
  let due = performance.now();
  for (let isFirst = true; isCurrent(); isFirst = false) {
    const { frame, stream } = useStudio.getState();
    const { targetRate, loops } = usePlayback.getState();
    const isLast = frame + 1 >= (stream?.frameCount ?? 0);
    if (isLast && !loops && !isFirst) return useStudio.setState({ isPlaying: false });
    const now = performance.now();
    shownAt.push(now);
    while (shownAt.length > 2 && now - shownAt[0]! > RATE_WINDOW_MS) shownAt.shift();
    const frameRate = isFirst ? undefined : (1000 * (shownAt.length - 1)) / (now - shownAt[0]!);
    useStudio.setState({ frame: isLast ? 0 : frame + 1, frameRate });
    // The panels ask for the new frame once they have been drawn with its number.
    await nextPaint();
    await frameShown();
    due = Math.max(due + 1000 / targetRate, performance.now());
    await new Promise((resolve) => setTimeout(resolve, due - performance.now()));
  }
}

export function setPlaying(isPlaying: boolean): void {
  if (isPlaying === useStudio.getState().isPlaying) return;
  useStudio.setState({ isPlaying, frameRate: undefined });
  if (isPlaying) void play();
}
