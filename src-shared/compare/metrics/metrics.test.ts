import { describe, expect, test } from 'vitest';
import { seededRandom } from '@test/random';
import { pictureIn } from '../../video/picture';
import { cloudFigures, measureClouds, transformed } from './cloud-metrics';
import { comparePictures } from './picture-metrics';
import { meanFigure } from './psnr';
import { cloudMetricsOf } from './summary';
import { inFormatOf } from './view-format';

/** Each point is x, y, z, then red, green, blue, then its normal. */
const cloudOf = (points: number[][]): any => ({
  count: points.length,
  positions: Float32Array.from(points.flatMap((point) => point.slice(0, 3))),
  colours: points[0]?.length > 3 ? Uint8Array.from(points.flatMap((point) => point.slice(3, 6))) : undefined,
  attributes:
    points[0]?.length > 6
      ? [{ name: 'normal', dimension: 3, values: Float32Array.from(points.flatMap((point) => point.slice(6))) }]
      : [],
});

const closeTo = (values: object) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 4)]));

describe('clouds', () => {
  const a = cloudOf([[0, 0, 0, 100, 100, 100, 0, 0, 1], [10, 0, 0, 50, 50, 50, 1, 0, 0]]); // prettier-ignore
  const b = cloudOf([[0, 3, 4, 110, 110, 110], [11, 0, 0, 50, 50, 50], [20, 0, 0, 50, 50, 70]]); // prettier-ignore

  test('a case worked from the formulas', () => {
    const { aToB, bToA, symmetric } = measureClouds(a, b);
    expect(aToB).toEqual(closeTo({ d1: 26 / 2, hausdorff: 25, d2: 17 / 2, hausdorffD2: 16, y: 100 / 2, cb: 0, cr: 0 }));
    const colour = { y: (100 + (0.0722 * 20) ** 2) / 3, cb: 10 ** 2 / 3, cr: (0.0458 * 20) ** 2 / 3 };
    expect(bToA).toEqual(closeTo({ d1: 126 / 3, hausdorff: 100, d2: 117 / 3, hausdorffD2: 100, ...colour }));
    expect(symmetric).toEqual({ ...bToA, y: aToB.y });
    const figures = cloudFigures(symmetric, 1023);
    // 10 log10(3 * 1023^2 / 42) and 10 log10(255^2 / 50)
    expect([figures.d1?.psnr, figures.y?.psnr]).toEqual([expect.closeTo(48.7362, 3), expect.closeTo(31.1411, 3)]);
  });

  test('each patch gets the errors of its own points', () => {
    const origins = { atlas: Uint8Array.of(0, 2, 2), patch: Uint32Array.of(4, 1, 1) };
    const { patches, perPoint } = measureClouds(a, { ...b, origins }, { perPoint: true });
    expect(patches).toMatchObject([
      { side: 'b', atlas: 0, patch: 4, points: 1, errors: { d1: 25, d2: 16 } },
      { side: 'b', atlas: 2, patch: 1, points: 2, errors: { d1: 50.5, hausdorff: 100 } },
    ]);
    expect([...perPoint!.b.d1!]).toEqual([25, 1, 100]);
  });

  test('a file of normals goes to the cloud that has its points, in whatever order', () => {
    const normals = cloudOf([[10, 0, 0, 0, 0, 0, 1, 0, 0], [0, 0, 0, 0, 0, 0, 0, 0, 1]]); // prettier-ignore
    const bare = { ...a, attributes: [] };
    expect(measureClouds(b, bare, { normals }).aToB.d2).toBe(39);
    expect(() => measureClouds(b, b, { normals })).toThrow('points of neither cloud');
  });

  test('estimated normals see no error in a shift along a plane', () => {
    const plane = (shift: number, z: number) =>
      cloudOf(Array.from({ length: 64 }, (_, i) => [(i % 8) + shift, i >> 3, z]));
    expect(measureClouds(plane(0, 0), plane(0.25, 2), { estimateNormals: true }).symmetric).toMatchObject({
      d1: 4.0625,
      d2: 4,
    });
  });

  test.each([1, 2, 3])('voxels with duplicates and ties agree with trying every pair, seed %i', (seed) => {
    const random = seededRandom(seed);
    const whole = (limit: number) => Math.floor(random() * limit);
    const point = () => [whole(10), whole(10), whole(10), whole(256), whole(256), whole(256)];
    const normalAt = ([x, y, z]: number[]) => [
      Math.sin(x + z) * Math.cos(y),
      Math.cos(x + z) * Math.cos(y),
      Math.sin(y),
    ];
    const source = Array.from({ length: 300 }, point).map((p) => [...p, ...normalAt(p)]);
    const decoded = Array.from({ length: 200 }, point);

    const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
    const meanAt = (points: number[][], indices: number[]) => indices.map((i) => mean(points.map((p) => p[i])));
    const distance = (p: number[], q: number[]) => (p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2 + (p[2] - q[2]) ** 2;
    const nearest = (p: number[], cloud: number[][]) => {
      const least = Math.min(...cloud.map((q) => distance(p, q)));
      return cloud.filter((q) => distance(p, q) === least);
    };
    const merge = (cloud: number[][]) =>
      cloud
        .filter((p) => nearest(p, cloud)[0] === p)
        .map((p) => [...p.slice(0, 3), ...meanAt(nearest(p, cloud), [3, 4, 5]).map(Math.floor), ...p.slice(6)]);
    const [ours, theirs] = [merge(source), merge(decoded)];
    const matched = ours.map((p) => nearest(p, theirs));
    for (const q of theirs) {
      const voters = ours.filter((_, i) => matched[i].includes(q));
      q.push(...meanAt(voters.length > 0 ? voters : nearest(q, ours), [6, 7, 8]));
    }
    const yuv = ([r, g, bl]: number[]) => [
      0.2126 * r + 0.7152 * g + 0.0722 * bl,
      -0.1146 * r - 0.3854 * g + 0.5 * bl,
      0.5 * r - 0.4542 * g - 0.0458 * bl,
    ];
    const direction = (from: number[][], to: number[][]) => {
      const rows = from.map((p) => {
        const near = nearest(p, to);
        const colour = yuv(meanAt(near, [3, 4, 5]).map(Math.round));
        const plane = mean(near.map((q) => [0, 1, 2].reduce((sum, c) => sum + (p[c] - q[c]) * q[6 + c], 0) ** 2));
        return [distance(p, near[0]), plane, ...yuv(p.slice(3)).map((value, c) => (value - colour[c]) ** 2)];
      });
      const [d1, d2, y, cb, cr] = meanAt(rows, [0, 1, 2, 3, 4]);
      const [hausdorff, hausdorffD2] = [0, 1].map((i) => Math.max(...rows.map((row) => row[i])));
      return closeTo({ d1, d2, y, cb, cr, hausdorff, hausdorffD2 });
    };

    const { aToB, bToA, duplicates } = measureClouds(cloudOf(source), cloudOf(decoded));
    expect(duplicates).toEqual({ a: 300 - ours.length, b: 200 - theirs.length });
    expect([aToB, bToA]).toEqual([direction(ours, theirs), direction(theirs, ours)]);
  });

  const voxels = cloudOf([[0, 0, 0], [1000, 500, 0]]); // prettier-ignore
  const metres = cloudOf([[-0.5, 0, 0], [1.5, 1, 0]]); // prettier-ignore

  test.each([
    ['the same cloud', a, a, 'PSNR is infinite'],
    ['an empty cloud', a, cloudOf([]), 'B has no points'],
    ['two empty clouds', cloudOf([]), cloudOf([]), 'neither cloud has points'],
    ['no normals', b, b, 'neither cloud has normals'],
    ['no colours', voxels, b, 'A has no colours'],
    ['metres against voxels', voxels, metres, 'the scale and offset 500,250,0,0'],
  ])('%s gets an explanation and no NaN', (_name, first, second, explanation) => {
    const measurement = measureClouds(first, second);
    expect(measurement.notes.join(' ')).toContain(explanation);
    const numbers: number[] = [];
    JSON.stringify(
      cloudMetricsOf([{ frame: 0, ...measurement }], undefined, []),
      (_key, value) => (numbers.push(value), value),
    );
    expect(numbers).not.toContain(NaN);
  });

  test('the suggested transform brings metres onto voxels', () => {
    expect(measureClouds(voxels, transformed(metres, [500, 250, 0, 0])).symmetric.d1).toBe(0);
  });

  test('the peak is the given one, then that of the name, then that of the smaller grid', () => {
    const measured = [{ frame: 0, ...measureClouds(cloudOf([[255, 0, 0]]), cloudOf([[256, 0, 0]])) }];
    const peakOf = (given: number | undefined, name: string) => cloudMetricsOf(measured, given, [name]).peak;
    expect([peakOf(7, 'loot_vox10'), peakOf(undefined, 'loot_vox10_1000.ply'), peakOf(undefined, 'a.ply')]).toEqual([
      7, 1023, 255,
    ]);
  });
});

describe('pictures', () => {
  const format = { width: 4, height: 4, bitDepth: 10, chroma: '420' } as const;

  test('one value off by 1 in the last chroma column is found', () => {
    const changed = pictureIn(format);
    changed.planes[2][3] = 1;
    const [y, , cr] = comparePictures(pictureIn(format), changed);
    expect(y).toEqual({ mse: 0, psnr: Infinity, differing: 0, largest: 0 });
    // 10 log10(1023^2 * 4)
    expect(cr).toEqual({
      mse: 0.25,
      psnr: expect.closeTo(66.2181, 3),
      differing: 1,
      largest: 1,
      first: { x: 1, y: 1, a: 0, b: 1 },
    });
  });

  test('WS-PSNR counts a row at the pole for less', () => {
    const changed = pictureIn(format);
    changed.planes[0].fill(10, 0, 4);
    const weightedFor = (camera: any) => comparePictures(pictureIn(format), changed, camera)[0].weighted?.mse;
    // The rows lie at 67.5 and 22.5 degrees: 100 * 0.382683 / (2 * 0.382683 + 2 * 0.923880).
    expect(weightedFor({ projection: 'equirectangular', thetaMin: -90, thetaMax: 90 })).toBeCloseTo(14.6447, 3);
    expect(weightedFor({ projection: 'perspective' })).toBe(25);
  });

  test('a rendered picture takes the format of its source', () => {
    const planes = [Uint16Array.of(64, 940, 1023, 2), Uint16Array.of(500, 504, 508, 520), Uint16Array.of(0, 0, 0, 16)];
    const converted = inFormatOf(
      { width: 2, height: 2, bitDepth: 8, chroma: '420' },
      { width: 2, height: 2, bitDepth: 10, chroma: '444', planes },
    );
    expect(converted.planes.map((plane) => [...plane])).toEqual([[16, 235, 255, 1], [127], [1]]);
  });
});

test('a mean leaves out the infinite PSNRs, unless there are no others', () => {
  const exact = { mse: 0, psnr: Infinity };
  expect(meanFigure([exact, { mse: 3, psnr: 40 }, { mse: 6, psnr: 30 }])).toEqual({ mse: 3, psnr: 35 });
  expect(meanFigure([exact, exact])).toEqual(exact);
});
