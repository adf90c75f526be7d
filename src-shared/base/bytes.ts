import { sumOf } from './math';

export const fromBigEndian = (bytes: Uint8Array): number => bytes.reduce((value, byte) => value * 256 + byte, 0);

export const toBigEndian = (value: number, byteLength: number): Uint8Array =>
  Uint8Array.from({ length: byteLength }, (_, i) => Math.floor(value / 256 ** (byteLength - 1 - i)) % 256);

export const isSameBytes = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((byte, i) => byte === b[i]);

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(sumOf(parts, (part) => part.length));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
