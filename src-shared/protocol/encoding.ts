// A message is the length of its JSON, the JSON, and then its typed arrays. What JSON lacks is written as a tagged object.

const ARRAYS = {
  Uint8Array,
  Uint8ClampedArray,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
};
type ArrayName = keyof typeof ARRAYS;

type Tagged =
  | { $: 'undefined' }
  | { $: 'number'; text: string }
  | { $: 'Map' | 'Set' | 'Object'; items: unknown[] }
  | { $: ArrayName; byteOffset: number; length: number };

const LENGTH_BYTES = 4;
const aligned = (byteOffset: number): number => Math.ceil(byteOffset / 8) * 8;

/** Copies what typed arrays show, so views on shared memory or on larger buffers may be sent. */
export function encodeMessage(message: unknown): Uint8Array<ArrayBuffer> {
  const blobs: [byteOffset: number, bytes: Uint8Array][] = [];
  let blobBytes = 0;

  function flatten(value: unknown): unknown {
    if (value === undefined) return { $: 'undefined' };
    if (typeof value === 'number') {
      if (Object.is(value, -0)) return { $: 'number', text: '-0' };
      return Number.isFinite(value) ? value : { $: 'number', text: String(value) };
    }
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return Array.from(value, flatten);
    if (ArrayBuffer.isView(value)) {
      const name = (value as Uint8Array)[Symbol.toStringTag];
      const byteOffset = blobBytes;
      blobs.push([byteOffset, new Uint8Array(value.buffer, value.byteOffset, value.byteLength)]);
      blobBytes = aligned(byteOffset + value.byteLength);
      return { $: name, byteOffset, length: (value as Uint8Array).length };
    }
    if (value instanceof Map) return { $: 'Map', items: flatten([...value]) };
    if (value instanceof Set) return { $: 'Set', items: flatten([...value]) };
    if (Object.hasOwn(value, '$') || Object.hasOwn(value, '__proto__'))
      return { $: 'Object', items: flatten(Object.entries(value)) };
    const plain: Record<string, unknown> = {};
    for (const [key, member] of Object.entries(value)) if (member !== undefined) plain[key] = flatten(member);
    return plain;
  }

  const json = new TextEncoder().encode(JSON.stringify(flatten(message)));
  const blobStart = aligned(LENGTH_BYTES + json.length);
  const bytes = new Uint8Array(blobStart + blobBytes);
  new DataView(bytes.buffer).setUint32(0, json.length);
  bytes.set(json, LENGTH_BYTES);
  for (const [byteOffset, blob] of blobs) bytes.set(blob, blobStart + byteOffset);
  return bytes;
}

/** The typed arrays of the result are views on one buffer. */
export function decodeMessage(received: Uint8Array): unknown {
  const isWhole = received.byteLength === received.buffer.byteLength;
  const buffer = (isWhole ? received : new Uint8Array(received)).buffer as ArrayBuffer;
  const jsonBytes = new DataView(buffer).getUint32(0);
  const blobStart = aligned(LENGTH_BYTES + jsonBytes);

  function untag(tagged: Tagged): unknown {
    if (tagged.$ === 'undefined') return undefined;
    if (tagged.$ === 'number') return Number(tagged.text);
    if ('items' in tagged) {
      const items = revive(tagged.items) as [string, unknown][];
      return tagged.$ === 'Map' ? new Map(items) : tagged.$ === 'Set' ? new Set(items) : Object.fromEntries(items);
    }
    if (!Object.hasOwn(ARRAYS, tagged.$)) throw new TypeError('A message holds an unknown kind of value.');
    return new ARRAYS[tagged.$](buffer, blobStart + tagged.byteOffset, tagged.length);
  }

  function revive(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(revive);
    if ('$' in value) return untag(value as Tagged);
    const members = value as Record<string, unknown>;
    for (const key in members) members[key] = revive(members[key]);
    return members;
  }

  return revive(JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, LENGTH_BYTES, jsonBytes))));
}
