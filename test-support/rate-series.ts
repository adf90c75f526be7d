import { readFileSync, writeFileSync } from 'node:fs';

/** The same frames in twice the bytes: behind them comes a unit of a reserved type. */
export function paddedCopy(from: string, to: string) {
  const stream = readFileSync(from);
  const precision = (stream[0] >> 5) + 1;
  const padding = Buffer.alloc(stream.length);
  padding.writeUIntBE(stream.length - precision, 0, precision);
  padding[precision] = 20 << 3;
  writeFileSync(to, Buffer.concat([stream, padding]));
}
