/** A NAL unit without its emulation prevention bytes. */
export interface Unescaped {
  bytes: Uint8Array;
  /** For each byte that was taken out, how many of `bytes` lie before it. */
  removedAt: number[];
}

export function unescapeNal(nal: Uint8Array): Unescaped {
  const removedAt: number[] = [];
  const bytes = new Uint8Array(nal.length);
  let length = 0;
  let zeros = 0;
  for (const byte of nal) {
    if (zeros >= 2 && byte === 3) removedAt.push(length);
    else bytes[length++] = byte;
    zeros = byte === 0 ? zeros + 1 : 0;
  }
  return { bytes: bytes.subarray(0, length), removedAt };
}

/** Puts in the bytes that keep a NAL unit from holding a start code. */
export function escapeNal(bytes: Uint8Array): Uint8Array {
  const escaped = new Uint8Array(Math.ceil(bytes.length * 1.5) + 1);
  let length = 0;
  let zeros = 0;
  for (const byte of bytes) {
    if (zeros >= 2 && byte <= 3) {
      escaped[length++] = 3;
      zeros = 0;
    }
    escaped[length++] = byte;
    zeros = byte === 0 ? zeros + 1 : 0;
  }
  if (zeros >= 2) escaped[length++] = 3;
  return escaped.slice(0, length);
}
