import fc from 'fast-check';
import { expect, test } from 'vitest';
import { columnsOf, zoomed } from './columns';

test('at any zoom, each frame is in one column and a lone peak is drawn', () => {
  const whole = (min: number, max: number) => fc.integer({ min, max });
  fc.assert(
    fc.property(whole(0, 500), whole(1, 20_000), whole(1, 3000), fc.nat(), (first, count, pixels, seed) => {
      const values = new Float64Array(first + count).fill(1);
      const peak = first + (seed % count);
      values[peak] = 9;
      const columns = columnsOf(values, { first, count }, pixels);
      expect([first, ...columns.map(({ end }) => end)].join()).toBe(
        [...columns.map((column) => column.first), first + count].join(),
      );
      expect(columns.find((column) => column.peak === peak)?.width).toBeGreaterThanOrEqual(1);
      expect(columns.at(-1)!.x + columns.at(-1)!.width).toBe(pixels);
    }),
    { seed: 1 },
  );
});

test('zooming keeps the frame under the pointer, and stays inside the stream', () => {
  expect(zoomed({ first: 0, count: 100 }, 0.5, 0.8, 100)).toEqual({ first: 40, count: 50 });
  expect(zoomed({ first: 40, count: 50 }, 3, 0, 100)).toEqual({ first: 0, count: 100 });
  expect(zoomed({ first: 0, count: 2 }, 0.5, 1, 2)).toEqual({ first: 0, count: 2 });
});
