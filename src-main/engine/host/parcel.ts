import { setImmediate } from 'node:timers/promises';
import { parcelPart, type Parcel } from '@shared/protocol/display';
import type { CallContext } from './implement';

/** The window takes in a part of this size in a few milliseconds. */
const PART_BYTES = 2 ** 18;

/** Sends a large result in parts. `encoded` comes from `encodeMessage`. */
export async function sendParcel<T>(
  { session, signal }: CallContext,
  ticket: number,
  encoded: Uint8Array,
): Promise<Parcel<T>> {
  const wholeByteLength = encoded.length;
  for (let byteOffset = 0; byteOffset < wholeByteLength; byteOffset += PART_BYTES) {
    session.emit(parcelPart, {
      ticket,
      byteOffset,
      wholeByteLength,
      bytes: encoded.subarray(byteOffset, byteOffset + PART_BYTES),
    });
    await setImmediate(undefined, { signal });
  }
  return { byteLength: wholeByteLength };
}
