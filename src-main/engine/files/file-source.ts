import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { ByteSource } from '@shared/base/byte-source';
import { InputError } from '@shared/base/errors';
import { fileError } from './atomic';

/** Indexing makes many tiny reads that lie close together. */
const BLOCK_BYTES = 4096;

/** A file, held open so that it stays readable if it is renamed or removed. */
export class FileSource implements ByteSource {
  readonly byteLength: number;
  private descriptor: number | undefined;
  private block: { byteOffset: number; bytes: Uint8Array } = { byteOffset: 0, bytes: new Uint8Array() };

  constructor(readonly path: string) {
    try {
      this.descriptor = openSync(path, 'r');
      this.byteLength = fstatSync(this.descriptor).size;
    } catch (error) {
      throw fileError(error, 'read', path);
    }
  }

  read(byteOffset: number, wanted: number): Uint8Array {
    const available = Math.max(0, this.byteLength - byteOffset);
    const byteLength = Math.min(wanted, available);
    if (byteLength >= BLOCK_BYTES) return this.readInto(new Uint8Array(byteLength), byteOffset);
    const start = byteOffset - this.block.byteOffset;
    if (start >= 0 && start + byteLength <= this.block.bytes.length)
      return this.block.bytes.subarray(start, start + byteLength);
    this.block = { byteOffset, bytes: this.readInto(new Uint8Array(Math.min(BLOCK_BYTES, available)), byteOffset) };
    return this.block.bytes.subarray(0, byteLength);
  }

  readInto(target: Uint8Array, byteOffset: number): Uint8Array {
    if (this.descriptor === undefined) throw new InputError(`${this.path} has been closed.`);
    try {
      for (let done = 0; done < target.length;) {
        const count = readSync(
          this.descriptor,
          target,
          done,
          Math.min(target.length - done, 2 ** 30),
          byteOffset + done,
        );
        if (count === 0) throw new InputError(`${this.path} has become shorter since it was opened. Open it again.`);
        done += count;
      }
      return target;
    } catch (error) {
      throw fileError(error, 'read', this.path);
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

/** For files that are too many to hold open. */
export function withFile<T>(file: string, work: (source: FileSource) => T): T {
  const source = new FileSource(file);
  try {
    return work(source);
  } finally {
    source.close();
  }
}
