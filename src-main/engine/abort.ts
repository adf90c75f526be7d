export interface Cancellable {
  signal?: AbortSignal | undefined;
}

/** Stops waiting when `signal` is aborted. The work itself goes on, and its result goes to `discard`. */
export function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal, discard?: (late: T) => void): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abandon = (): void => {
      reject(signal.reason);
      work.then(discard, () => {});
    };
    if (signal.aborted) return abandon();
    signal.addEventListener('abort', abandon, { once: true });
    work.then(
      (value) => {
        signal.removeEventListener('abort', abandon);
        resolve(value);
      },
      (error: unknown) => {
        signal.removeEventListener('abort', abandon);
        reject(error);
      },
    );
  });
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
