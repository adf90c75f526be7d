import { chunksOf, type ByteSource } from '@shared/base/byte-source';
import { untilAborted, type Cancellable } from '../abort';
import { requireNotInput, writeWhole } from './atomic';

/** Copies a source of any size to a file, whole or not at all, and never over one of `inputs`. */
export async function saveStream(
  source: ByteSource,
  file: string,
  { inputs, signal }: Cancellable & { inputs: readonly string[] },
): Promise<void> {
  requireNotInput(file, inputs);
  await writeWhole(file, untilAborted(chunksOf(source), signal));
}
