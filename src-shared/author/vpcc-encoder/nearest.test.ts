import { expect, test } from 'vitest';
import { seededRandom } from '@test/random';
import { gatherCells } from './cells';
import { NearestVoxels, SQUARED_REACH } from './nearest';

test('the nearest voxels are those that trying all of them finds', () => {
  const random = seededRandom(3);
  const scatter = (count: number) => Uint16Array.from({ length: 3 * count }, () => 60 * random());
  const [from, to] = [scatter(400), scatter(700)];
  const [queries, targets] = [gatherCells(from), gatherCells(to)];
  const search = new NearestVoxels(targets.cells);
  for (let i = 0; i < 400; i++) {
    const [x, y, z] = from.subarray(3 * i);
    const distances = [...targets.voxelOf].map(
      (_, j) => (to[3 * j] - x) ** 2 + (to[3 * j + 1] - y) ** 2 + (to[3 * j + 2] - z) ** 2,
    );
    const least = Math.min(...distances);
    const expected = targets.voxelOf.filter((_, j) => distances[j] === least && least <= SQUARED_REACH);
    search.moveTo(queries.cells, queries.cells.starts.findLastIndex((start) => start <= queries.voxelOf[i]) >> 1);
    const count = search.find((x & 3) + 4 * (y & 3) + 16 * (z & 3));
    expect(new Set(search.found.subarray(0, count))).toEqual(new Set(expected));
    if (count > 0) expect(search.squaredDistance).toBe(least);
  }
});
