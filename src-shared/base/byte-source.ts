import { concatBytes } from './bytes';
import { clamp, lastAtOrBelow } from './math';

/** Bytes that are read in slices, on demand, so that a file of any size opens at once. */
export interface ByteSource {
  readonly byteLength: number;
  /** Fewer bytes come back at the end of the source. The caller must not change them. */
  read(byteOffset: number, byteLength: number): Uint8Array;
}

export const memorySource = (bytes: Uint8Array): ByteSource => ({
  byteLength: bytes.length,
  read: (byteOffset, byteLength) => bytes.subarray(byteOffset, byteOffset + byteLength),
});

/** A stretch of another source. */
export const sliceSource = (source: ByteSource, start: number, byteLength: number): ByteSource => ({
  byteLength,
  read: (byteOffset, wanted) => source.read(start + byteOffset, clamp(wanted, 0, byteLength - byteOffset)),
});

/** Several sources, one behind the other. */
export function joinSources(parts: readonly ByteSource[]): ByteSource {
  let byteLength = 0;
  const starts = parts.map((part) => (byteLength += part.byteLength) - part.byteLength);
  return {
    byteLength,
    read(byteOffset, wanted) {
      const pieces: Uint8Array[] = [];
      const end = byteOffset + wanted;
      for (let i = lastAtOrBelow(starts, byteOffset); i < parts.length && starts[i]! < end; i++) {
        const from = Math.max(0, byteOffset - starts[i]!);
        pieces.push(parts[i]!.read(from, end - starts[i]! - from));
      }
      return pieces.length === 1 ? pieces[0]! : concatBytes(pieces);
    },
  };
}

/** A whole source in pieces that are small enough to hold. */
export function* chunksOf(source: ByteSource, chunkBytes = 2 ** 22): Generator<Uint8Array> {
  for (let at = 0; at < source.byteLength; at += chunkBytes) yield source.read(at, chunkBytes);
}

export const bytesOf = (source: ByteSource): Uint8Array => source.read(0, source.byteLength);
