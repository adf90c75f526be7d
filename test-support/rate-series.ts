import { readFileSync, writeFileSync } from 'node:fs';

/** The same frames in twice the bytes: behind them come small units of a reserved type. */
export function paddedCopy(from: string, to: string) {
  const stream = readFileSync(from);
  const precision = (stream[0] >> 5) + 1;
  const padding = Buffer.alloc(stream.length);
  for (let at = 0, size = 0; at < padding.length; at += size) {
    size = padding.length - at < 200 ? padding.length - at : 100;
    padding.writeUIntBE(size - precision, at, precision);
    padding[at + precision] = 20 << 3;
  }
  writeFileSync(to, Buffer.concat([stream, padding]));
}
