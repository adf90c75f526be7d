import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { encodePng } from './png';

test.each([
  [1, Uint8Array],
  [3, Uint8Array],
  [4, Uint8ClampedArray],
  [1, Uint16Array],
  [3, Uint16Array],
] as const)('another reader gets the samples back, with %i channels', (channels, Type) => {
  const largest = 256 ** Type.BYTES_PER_ELEMENT;
  const data = new Type(1 + 7 * 5 * channels).map((_, i) => (i * i * 7919) % largest).subarray(1);
  const read = decode(encodePng({ width: 7, height: 5, channels, data }), { checkCrc: true });
  expect([read.width, read.height, read.channels, [...read.data]]).toEqual([7, 5, channels, [...data]]);
});
