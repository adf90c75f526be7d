import type { ReconstructionOptions } from '@shared/cloud/options';
import type { CallOptions } from '../../engine/client';
import { streamState } from '../../store/stream-state';
import { useStudio } from '../../store/studio';
import { runTask } from '../../store/tasks';

interface Outcome<R> {
  /** Of the stream as it is now, with the stages that are chosen. */
  result: R | undefined;
  isRunning: boolean;
  run(): Promise<void>;
}

/** Gives a hook for work on every frame. It runs only on request, and its result is kept while the panel is hidden. */
export function overAllFrames<R>(
  title: string,
  work: (options: ReconstructionOptions, task: CallOptions) => Promise<R>,
): () => Outcome<R> {
  // The work may end while another tab is shown, so it fills in the outcome that its own tab holds.
  const useKept = streamState<{ key?: string; outcome?: { result?: R | undefined; isRunning: boolean } }>({});
  return function useOutcome() {
    const options = useStudio((state) => state.reconstruction);
    const key = JSON.stringify([useStudio(({ stream }) => stream?.revision), options]);
    const kept = useKept();
    async function run(): Promise<void> {
      const outcome: NonNullable<typeof kept.outcome> = { isRunning: true };
      useKept.setState({ key, outcome });
      Object.assign(outcome, { result: await runTask(title, (task) => work(options, task)), isRunning: false });
      useKept.setState({});
    }
    const { result, isRunning = false } = (kept.key === key && kept.outcome) || {};
    return { result, isRunning, run };
  };
}
