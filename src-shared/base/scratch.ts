type Numbers = Uint8Array | Uint16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

const kept = new Map<string, Numbers>();

/**
 * Working memory that a thread keeps from frame to frame, since new pages cost more than the work done in them. The
 * array has at least `length` elements. They are left over from its last use, or 0.
 */
export function scratch<T extends Numbers>(name: string, Type: new (length: number) => T, length: number): T {
  const old = kept.get(name) as T | undefined;
  if (old && old.length >= length) return old;
  const grown = new Type(Math.ceil(length * 1.5));
  kept.set(name, grown);
  return grown;
}

/** The same, cut to `length`. */
export const exactScratch = <T extends Numbers>(name: string, Type: new (length: number) => T, length: number): T =>
  scratch(name, Type, length).subarray(0, length) as T;
