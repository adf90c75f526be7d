import { expect, test } from 'vitest';
import { seededRandom } from '@test/random';
import { kernelArray } from '../kernels';
import { colourMatrix, colourRange, toRgb } from '../nominal/colour';
import { kernelToRgb } from './attribute-output';

test.each([true, false])("the kernel gives the window's colours; full range: %s", (isFullRange) => {
  const count = 20_001;
  const random = seededRandom(1);
  const triples = kernelArray('test triples', Uint16Array, 3 * count);
  triples.forEach(
    (_, at) => (triples[at] = at < 24 ? ((Math.floor(at / 3) >> (at % 3)) & 1) * 65535 : random() * 65536),
  );
  const [rgb, expected] = [kernelArray('test rgb', Uint8Array, 3 * count), new Uint8Array(3 * count)];
  const conversion = [colourRange(16, isFullRange), colourMatrix({ matrix: 9 })] as const;
  toRgb(triples, count, ...conversion, expected);
  kernelToRgb(triples, count, ...conversion, rgb);
  expect(Buffer.from(rgb.slice(0, 3 * count)).equals(expected)).toBe(true);
});
