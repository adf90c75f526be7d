import { expect, test } from 'vitest';
import { mapOf, positionOf, toDisplayCloud } from './cloud';
import { contoursOf } from './contours';
import { previewOf } from './preview';

/** A point for each sample of 8 by 8, in patch 1 of atlas 5. */
function square(depth: number) {
  const [x, y] = [(i: number) => i % 8, (i: number) => i >> 3].map((of) =>
    Uint16Array.from({ length: 64 }, (_, i) => of(i)),
  );
  const filled = (value: number) => new Uint8Array(64).fill(value);
  const origins = { x, y, atlas: filled(5), patch: Uint32Array.from(filled(1)), map: filled(15), type: filled(4) };
  return {
    count: 64,
    positions: Float32Array.from([...x].flatMap((_, i) => [x[i], y[i], depth])),
    attributes: [],
    origins,
  };
}
const metadata = {
  atlases: [
    { atlasId: 2, patches: [{}, {}, {}] },
    { atlasId: 5, patches: [{}, {}] },
  ],
} as any;

test('positions stay exact, in 16 bits where they fit', () => {
  for (const [depth, byteLength] of [
    [65535, 384],
    [65536, 768],
    [-1, 768],
    [0.5, 768],
  ]) {
    const cloud = toDisplayCloud(square(depth));
    expect([positionOf(cloud, 63), cloud.positions.byteLength]).toEqual([[7, 7, depth], byteLength]);
  }
});

test('thinning keeps a lattice of samples, with their origins and values', () => {
  const cloud = toDisplayCloud(square(0), {
    metadata,
    mostPoints: 20,
    values: Array.from({ length: 64 }, (_, i) => i),
  });
  expect([cloud.count, cloud.wholeCount]).toEqual([16, 64]);
  expect([...cloud.values!.subarray(0, 5)]).toEqual([0, 2, 4, 6, 16]);
  expect([
    positionOf(cloud, 5),
    [...cloud.origins!.samples.subarray(10, 12)],
    cloud.origins!.slots[5],
    mapOf(cloud, 5),
  ]).toEqual([[2, 2, 0], [2, 2], 4, 15]);
});

test('the contours of a small sphere in a large room lie on it', () => {
  const field = ([x, y, z]: number[]) => Math.hypot(x - 1, y, z - 2) - 0.1;
  const points = contoursOf(field, { min: [-16, -16, -16], max: [16, 16, 16] }).flat();
  expect(points.length).toBeGreaterThan(500);
  expect(Math.max(...points.map((point) => Math.abs(field(point))))).toBeLessThan(0.002);
  expect(contoursOf(() => 100, { min: [0, 0, 0], max: [1, 1, 1] })).toEqual([]);
});

test('a preview keeps every third sample of each plane, and a picture that is narrow enough stays whole', () => {
  const planes = [49, 16, 16].map((length) => Uint16Array.from({ length }, (_, i) => 1000 + i));
  const chosen = { picture: { width: 7, height: 7, bitDepth: 11, chroma: '420', planes } } as any;
  const { picture, wholeSize } = previewOf(chosen, 2);
  expect(wholeSize).toEqual({ width: 7, height: 7 });
  expect(picture!.planes.map((plane) => [...plane].map((value) => value - 1000))).toEqual([
    [0, 3, 6, 21, 24, 27, 42, 45, 48],
    [0, 3, 12, 15],
    [0, 3, 12, 15],
  ]);
  expect(previewOf(chosen, 4)).toBe(chosen);
});
