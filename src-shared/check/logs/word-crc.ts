/** The CRC-32 of zlib, as four tables: for a byte that is followed by 0 to 3 more. */
const TABLES = new Int32Array(4 * 256);
for (let i = 0; i < TABLES.length; i++) {
  let crc = i < 256 ? i : TABLES[i - 256]!;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  TABLES[i] = crc;
}

/** TMIV's hash: the CRC-32 of values that are each widened to 32 bits, big-endian. In eight hexadecimal digits. */
export function wordCrc(...lists: ArrayLike<number>[]): string {
  let crc = -1;
  for (const words of lists) {
    for (let i = 0; i < words.length; i++) {
      const word = words[i]!;
      crc =
        TABLES[768 + ((crc ^ (word >>> 24)) & 0xff)]! ^
        TABLES[512 + (((crc >>> 8) ^ (word >>> 16)) & 0xff)]! ^
        TABLES[256 + (((crc >>> 16) ^ (word >>> 8)) & 0xff)]! ^
        TABLES[((crc >>> 24) ^ word) & 0xff]!;
    }
  }
  return (~crc >>> 0).toString(16).padStart(8, '0');
}

/** The bits of each value in single precision. */
export const floatWords = (...values: number[]): number[] => [...new Uint32Array(Float32Array.from(values).buffer)];
