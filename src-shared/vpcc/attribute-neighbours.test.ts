import { expect, test } from 'vitest';
import { seededRandom } from '@test/random';
import { findNearest, pointList } from './attribute-neighbours';
import { Points } from './points';

/** The order among equally near points is held against TMC2's logs in engine/check/logs.test.ts. */
test.each([
  ['heaped in a small box', 6, 0],
  ['on both sides of the origin', 200, -100],
  ['too far apart for 16 bits', 100_000, 0],
])('finds the nearest of points %s, as a search of all does', (_, side, least) => {
  const [random, points, count] = [seededRandom(side), new Points(), 700];
  for (let i = 0; i < count; i++) {
    const at = points.add(0, 0);
    for (let axis = 0; axis < 3; axis++) points.positions[at + axis] = least + Math.floor(side * random());
  }
  const distance2 = (a: number, b: number) =>
    [0, 1, 2].reduce((sum, axis) => sum + (points.positions[3 * a + axis]! - points.positions[3 * b + axis]!) ** 2, 0);
  const [members, from] = [pointList('members', 600), pointList('searchers', 100)];
  members.forEach((_member, i) => (members[i] = i));
  from.forEach((_point, i) => (from[i] = 600 + i));

  const nearest = findNearest('sources', members, from, 5);

  from.forEach((point, i) => {
    const found = [...nearest.points.subarray(5 * i, 5 * i + 5)];
    const all = Array.from({ length: 600 }, (_member, member) => distance2(member, point)).sort((a, b) => a - b);
    expect(new Set(found).size).toBe(5);
    expect(found.map((member) => distance2(member, point))).toEqual(all.slice(0, 5));
    expect([...nearest.distances2.subarray(5 * i, 5 * i + 5)]).toEqual(all.slice(0, 5));
  });
});
