import { setMaxListeners } from 'node:events';
import { setImmediate } from 'node:timers/promises';

export interface Cancellable {
  signal?: AbortSignal | undefined;
}

/** The options of work that is long enough to tell how far it has come. */
export interface LongWork extends Cancellable {
  progress?: ((done: number, total: number) => void) | undefined;
}

/** Gives the function that stops listening. One signal may stand for hundreds of pictures and jobs at once. */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (signal) setMaxListeners(0, signal);
  signal?.addEventListener('abort', listener);
  return () => signal?.removeEventListener('abort', listener);
}

/** Runs up to `width` tasks at once and gives their results in order. Nothing is still running when it ends. */
export async function* mapInOrder<I, O>(
  items: Iterable<I>,
  width: number,
  task: (item: I) => Promise<O>,
  signal?: AbortSignal,
): AsyncGenerator<O> {
  const running: Promise<O>[] = [];
  try {
    for (const item of items) {
      signal?.throwIfAborted();
      const result = task(item);
      result.catch(() => {});
      running.push(result);
      if (running.length >= width) yield await running.shift()!;
    }
    while (running.length > 0) {
      signal?.throwIfAborted();
      yield await running.shift()!;
    }
  } finally {
    await Promise.allSettled(running);
  }
}

/** Lets the event loop run between items, so that a cancellation can arrive. */
export async function* untilAborted<T>(items: Iterable<T>, signal: AbortSignal | undefined): AsyncGenerator<T> {
  for (const item of items) {
    signal?.throwIfAborted();
    yield item;
    await setImmediate();
  }
}
