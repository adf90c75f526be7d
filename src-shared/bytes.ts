export const fromBigEndian = (bytes: Uint8Array): number => bytes.reduce((value, byte) => value * 256 + byte, 0);

export const toBigEndian = (value: number, byteLength: number): Uint8Array =>
  Uint8Array.from({ length: byteLength }, (_, i) => Math.floor(value / 256 ** (byteLength - 1 - i)) % 256);
