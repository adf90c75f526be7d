import type { Bytes } from './types';

/** A multiple of 3, so that the pieces join, and few enough to pass as arguments. */
const PIECE_BYTES = 3 * 2 ** 12;

export function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    text += btoa(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + PIECE_BYTES)));
  return text;
}

/** Nothing for text that is not base64. */
export function fromBase64(text: Bytes): Uint8Array | undefined {
  if (typeof text !== 'string') return text;
  let binary: string;
  try {
    binary = atob(text);
  } catch {
    return undefined;
  }
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
