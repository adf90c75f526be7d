const POLYNOMIAL = 0x1021;

const TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let value = byte << 8;
  for (let bit = 0; bit < 8; bit++) value = (value << 1) ^ (value & 0x8000 ? POLYNOMIAL : 0);
  return value;
});

/** The CRC of H.271, which H.274 and 23090-5 use: from 0xFFFF, over the bytes and 16 more zero bits. */
export function crc16(bytes: Uint8Array): number {
  const step = (value: number, byte: number): number => (((value << 8) | byte) & 0xffff) ^ TABLE[value >> 8]!;
  let value = 0xffff;
  for (let i = 0; i < bytes.length; i++) value = step(value, bytes[i]!);
  return step(step(value, 0), 0);
}
