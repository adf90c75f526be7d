/** A NAL unit without its emulation prevention bytes. */
export interface Unescaped {
  bytes: Uint8Array;
  /** For each byte that was taken out, how many of `bytes` lie before it. */
  removedAt: number[];
}

export function unescapeNal(nal: Uint8Array): Unescaped {
  const removedAt: number[] = [];
  const bytes = new Uint8Array(nal.length);
  let [length, from] = [0, 0];
  for (let at = nal.indexOf(3, 2); at >= 0; at = nal.indexOf(3, at + 1)) {
    if (nal[at - 1] !== 0 || nal[at - 2] !== 0) continue;
    bytes.set(nal.subarray(from, at), length);
    removedAt.push((length += at - from));
    from = at + 1;
  }
  bytes.set(nal.subarray(from), length);
  return { bytes: bytes.subarray(0, length + nal.length - from), removedAt };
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
