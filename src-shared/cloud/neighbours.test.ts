import { describe, expect, test } from 'vitest';
import { seededRandom } from '@test/random';
import { neighbourGraph, NeighbourSearch } from './neighbours';
import { estimateNormals } from './normals';
import { numberPlaces } from './places';

const random = seededRandom(7);
const clouds = {
  'voxels with duplicates and ties': () => Math.floor(random() * 9),
  'floats of all sizes': () => (random() - 0.5) * 10 ** (random() * 8 - 4),
  'one place': () => 3,
};

describe.each(Object.entries(clouds))('%s', (_name, coordinate) => {
  const positions = Float32Array.from({ length: 3 * 700 }, coordinate);
  const search = new NeighbourSearch(positions);

  test('the search agrees with trying every point', () => {
    for (let query = 0; query < 150; query++) {
      const [x, y, z] = [coordinate() + (query % 3) * 0.5, coordinate(), coordinate() + (query % 7 === 0 ? 50 : 0)];
      const all = Array.from({ length: 700 }, (_, i) => {
        const [dx, dy, dz] = [positions[3 * i] - x, positions[3 * i + 1] - y, positions[3 * i + 2] - z];
        return dx * dx + dy * dy + dz * dz;
      });
      const sorted = [...all].sort((a, b) => a - b);

      const ties = search.allNearest(x, y, z);
      expect([...search.found.subarray(0, ties)].sort((a, b) => a - b)).toEqual(
        all.flatMap((d, i) => (d === sorted[0] ? i : [])),
      );
      expect(search.nearest(x, y, z, 40)).toBe(40);
      expect([...search.found.subarray(0, 40)].map((i) => all[i])).toEqual(sorted.slice(0, 40));
      expect(new Set(search.found.subarray(0, 40)).size).toBe(40);
    }
  });
});

test('a search among few points or none gives what there is', () => {
  expect(new NeighbourSearch([]).allNearest(0, 0, 0)).toBe(0);
  expect(neighbourGraph([0, 0, 0, 5, 0, 0], 8)).toEqual({ k: 2, indices: Int32Array.of(0, 1, 1, 0) });
});

test('places are numbered as they first occur, and -0 is 0', () => {
  const { placeOf, firstAt } = numberPlaces(Float32Array.of(1, 0, 2, 2, 0, 1, 1, -0, 2, 0, 0, 0));
  expect([[...placeOf], [...firstAt]]).toEqual([
    [0, 1, 0, 2],
    [0, 1, 3],
  ]);
});

test('the normals of two spheres point along their radii, outwards', () => {
  const radii = Array.from({ length: 2000 }, (_, i) => {
    const z = ((i % 1000) + 0.5) / 500 - 1;
    return [Math.sqrt(1 - z * z) * Math.cos(i * 2.39996), Math.sqrt(1 - z * z) * Math.sin(i * 2.39996), z];
  });
  const normals = estimateNormals(radii.flatMap(([x, y, z], i) => [x * 20 + (i < 1000 ? 0 : 100), y * 20, z * 20]));
  const cosines = radii.map((radius, i) => radius.reduce((sum, value, c) => sum + value * normals[3 * i + c], 0));
  expect(Math.min(...cosines)).toBeGreaterThan(0.99);
});

test('points on a line or at one place still get unit normals', () => {
  const [x, y, z] = estimateNormals([0, 0, 0, 1, 2, 3, 2, 4, 6]);
  expect([Math.hypot(x, y, z), x + 2 * y + 3 * z]).toEqual([expect.closeTo(1), expect.closeTo(0)]);
  expect([...estimateNormals([4, 4, 4])]).toEqual([0, 0, 1]);
});
