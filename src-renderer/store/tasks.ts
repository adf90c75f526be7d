import { create } from 'zustand';
import type { Progress } from '@shared/protocol/service';
import { reportError } from './toasts';

export interface Task {
  id: number;
  title: string;
  progress?: Progress;
  cancel(): void;
}

export const useTasks = create<{ tasks: Task[] }>(() => ({ tasks: [] }));

let lastId = 0;

/**
 * Shows long work in the status bar, with its progress and a button that cancels it. A failure becomes a toast, and
 * then nothing comes back: `runTask('Exporting', (options) => call(method, params, options))`.
 */
export async function runTask<T>(
  title: string,
  work: (options: { signal: AbortSignal; onProgress(progress: Progress): void }) => Promise<T>,
): Promise<T | undefined> {
  const controller = new AbortController();
  const id = ++lastId;
  const change = (changed: (tasks: Task[]) => Task[]): void =>
    useTasks.setState(({ tasks }) => ({ tasks: changed(tasks) }));
  change((tasks) => [...tasks, { id, title, cancel: () => controller.abort() }]);
  try {
    return await work({
      signal: controller.signal,
      onProgress: (progress) => change((tasks) => tasks.map((task) => (task.id === id ? { ...task, progress } : task))),
    });
  } catch (error) {
    reportError(error);
    return undefined;
  } finally {
    change((tasks) => tasks.filter((task) => task.id !== id));
  }
}
