import { expect, test } from 'vitest';
import { withoutStrays } from './strays';

/** A row of three tiles at depth 110, which decode so much deeper. */
function shownAfter(errors: number[]) {
  const depths = new Int16Array(48).fill(110);
  const tiles = Int16Array.of(0, 0, 110, 1, 0, 110, 2, 0, 110);
  const piece = { axis: 2, tiles, shown: Uint16Array.of(0xffff, 0xffff, 0xffff), fronts: depths, backs: depths };
  const patch = {
    sheet: 0,
    pieces: [piece],
    box: { x: 0, y: 0, width: 2, height: 1 },
    offsetU: 0,
    offsetV: 0,
    offsetD: 100,
  };
  const map = Uint8Array.from({ length: 16 * 8 }, (_, at) => 10 + (errors[(at % 16) >> 2] ?? 0));
  return [...withoutStrays([patch], [map], { sizes: { width: 16 }, precision: 4 })[0].pieces[0].shown].map(Boolean);
}

test('a tile that decodes far from the surface is dropped, unless no tile beside it is sound', () => {
  expect(shownAfter([0, 5, -5])).toEqual([true, true, true]);
  expect(shownAfter([-6, 0, 6])).toEqual([false, true, false]);
  expect(shownAfter([0, 9, 9])).toEqual([true, false, true]);
});
