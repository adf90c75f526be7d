import { expect, test } from 'vitest';
import { plyChunks } from './ply-writer';

test('the pieces of a large cloud can be kept, and joined afterwards', () => {
  const count = 40_000;
  const positions = new Float32Array(3 * count).map((_, i) => i);
  const colours = new Uint8Array(3 * count).map((_, i) => i % 251);
  const file = Buffer.concat(
    [...plyChunks({ count, positions, colours, attributes: [] })].map((own) => Buffer.from(own)),
  );
  const expected = Buffer.alloc(15 * count);
  positions.forEach((value, i) => {
    const row = 15 * Math.floor(i / 3);
    expected.writeFloatLE(value, row + 4 * (i % 3));
    expected[row + 12 + (i % 3)] = i % 251;
  });
  expect(file.subarray(file.indexOf('end_header\n') + 11).equals(expected)).toBe(true);
});
