import { expect, test } from 'vitest';
import { draggedBox, gripAt } from './patch-drag';

const box = { x: 32, y: 16, width: 36, height: 32 };
const steps = { x: 16, y: 16, width: 4, height: 4 };
const bounds = { x: 0, y: 0, width: 128, height: 64 };

test.each([
  [
    { x: 0, y: 0 },
    { x: 20, y: -7 },
    { x: 48, y: 16, width: 36, height: 32 },
  ],
  [
    { x: 0, y: 0 },
    { x: 500, y: -500 },
    { x: 80, y: 0, width: 36, height: 32 },
  ],
  [
    { x: 1, y: 1 },
    { x: 5, y: -500 },
    { x: 32, y: 16, width: 40, height: 4 },
  ],
  [
    { x: -1, y: 0 },
    { x: 500, y: 40 },
    { x: 64, y: 16, width: 4, height: 32 },
  ],
])('grip %o dragged by %o stays on the grid and in the tile', (grip, by, expected) => {
  expect(draggedBox(box, grip, by, steps, bounds)).toEqual(expected);
});

test('the middle of a box moves it at any zoom, and its corner resizes it', () => {
  expect([0.1, 8].map((zoom) => gripAt(box, { x: 50, y: 32 }, zoom))).toEqual([
    { x: 0, y: 0 },
    { x: 0, y: 0 },
  ]);
  expect([gripAt(box, { x: 69, y: 17 }, 2), gripAt(box, { x: 72, y: 17 }, 2)]).toEqual([{ x: 1, y: -1 }, undefined]);
});
