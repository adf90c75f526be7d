const SLICE_MS = 8;

/** Goes through long work on the engine's own thread, and lets other calls and a cancellation in between. */
export async function forEachPaced<T>(
  items: Iterable<T>,
  signal: AbortSignal,
  visit?: (item: T) => void,
): Promise<void> {
  let due = performance.now() + SLICE_MS;
  for (const item of items) {
    visit?.(item);
    if (performance.now() < due) continue;
    await new Promise((resolve) => setTimeout(resolve));
    signal.throwIfAborted();
    due = performance.now() + SLICE_MS;
  }
}
