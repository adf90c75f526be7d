import { readFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { chunksOf, type ByteSource } from '@shared/stream/byte-source';
import type { Cancellable } from '../abort';
import { fileError, requireNotInput, writeWhole } from './atomic';

export function readWhole(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (error) {
    throw fileError(error, 'read', file);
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

/** Copies a source of any size to a file, whole or not at all, and never over one of `inputs`. */
export async function saveStream(
  source: ByteSource,
  file: string,
  { inputs, signal }: Cancellable & { inputs: readonly string[] },
): Promise<void> {
  requireNotInput(file, inputs);
  await writeWhole(file, untilAborted(chunksOf(source), signal));
}
