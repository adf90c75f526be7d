import { copyFileSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { encodingChoices } from '@shared/author/encoding-choices';
import { measureClouds } from '@shared/compare/metrics/cloud-metrics';
import { plyChunks } from '@shared/formats/ply-writer';
import { corpusFile, expectedOf, hasCorpus } from '@test/corpus';
import { seededRandom } from '@test/random';
import { scratchFolder } from '@test/scratch';
import { checkStream } from '../check/check-stream';
import { writeWhole } from '../files/atomic';
import { readCloudFile } from '../files/cloud-files';
import { openStream } from '../stream';
import { encode } from './index';

/** Each row is x, y, z, and perhaps red, green, blue. */
const cloudOf = (rows: number[][]) => ({
  count: rows.length,
  positions: Float32Array.from(rows.flatMap((row) => row.slice(0, 3))),
  colours: rows[0]?.length === 3 ? undefined : Uint8Array.from(rows.flatMap((row) => row.slice(3))),
  attributes: [],
});

const sorted = ({ count, positions, colours }) =>
  Array.from({ length: count }, (_, i) =>
    [...positions.subarray(3 * i, 3 * i + 3), ...(colours?.subarray(3 * i, 3 * i + 3) ?? [])].join(),
  ).sort();

/** A thick shell across the borders of RAW cubes, with stray points, some of them twice. */
function shell(seed: number): number[][] {
  const random = seededRandom(seed);
  const below = (count: number) => Math.floor(random() * count);
  const rows = [];
  for (let i = 0; i < 48 ** 3; i++) {
    const offsets = [i % 48, Math.floor(i / 48) % 48, Math.floor(i / 48 ** 2)].map((value) => value - 24);
    if (Math.abs(Math.hypot(...offsets) - 18 - seed) < 1.4)
      rows.push([...offsets.map((value) => value + 250), 100 + 4 * offsets[0], below(256), 30]);
  }
  for (let i = 0; i < 20; i++) rows.push([below(600), below(600), below(600), below(256), below(256), below(256)]);
  return [...rows, ...rows.slice(-30).map((row) => [...row.slice(0, 3), 1, 2, 3])];
}

async function series(clouds, first = 0) {
  const folder = scratchFolder();
  for (const [i, cloud] of clouds.entries())
    await writeWhole(path.join(folder, `f_${first + i}.ply`), plyChunks(cloud));
  return path.join(folder, 'f_%i.ply');
}

async function encoded(input: string, choices: object) {
  const output = path.join(scratchFolder(), 'out.bin');
  const result = await encode(input, output, encodingChoices.parse(choices));
  const stream = await openStream(output);
  onTestFinished(() => stream.close());
  const report = await checkStream(stream);
  expect(report.findings.filter(({ severity }) => severity !== 'note')).toEqual([]);
  return { stream, result, report };
}

const d1Of = (a, b, peak: number) => 10 * Math.log10((3 * peak ** 2) / measureClouds(a, b).symmetric.d1);

test('lossless coding returns exactly the points and colours, duplicates and empty frames too', async () => {
  const clouds = [cloudOf(shell(1)), cloudOf([]), cloudOf(shell(2))];
  const { stream, report } = await encoded(await series(clouds, 1051), { rate: 'lossless', groupSize: 2, hash: 'md5' });
  for (const [frame, cloud] of clouds.entries())
    expect(sorted((await stream.points(frame)).cloud)).toEqual(sorted(cloud));
  expect(stream.bitstream.groups).toHaveLength(2);
  expect(report.hashes).toContainEqual(expect.objectContaining({ matched: 3, failed: 0 }));
});

test('a single point without colour is a stream too', async () => {
  const { stream } = await encoded(await series([cloudOf([[5, 300, 7]])]), { rate: 'r1' });
  expect(sorted((await stream.points(0)).cloud)).toEqual(['5,300,7']);
});

test.each([
  ['hevc', 0],
  ['avc', 3],
])('lossy %s keeps the surface near, and stray points within a squared distance of %i', async (codec, distance) => {
  const rows = shell(1);
  const { stream } = await encoded(await series([cloudOf(rows)]), { rate: 'r4', codec });
  const { cloud } = await stream.points(0);
  expect(measureClouds(cloudOf(rows), cloud).symmetric.d1).toBeLessThan(1);
  expect(measureClouds(cloudOf(rows.slice(-20)), cloud).aToB.hausdorff).toBeLessThanOrEqual(distance);
});

/** A patterned ball, whose surface is one voxel thick. */
function ball(radius: number, [cx, cy, cz]: number[]): number[][] {
  const rows = [];
  for (let x = -radius; x <= radius; x++)
    for (let y = -radius; y <= radius; y++)
      for (let z = -radius; z <= radius; z++) {
        const shade = 128 + 100 * Math.sin(x / 2 + Math.sin(y / 3)) * Math.cos(z / 2.5 + y / 5);
        if (Math.abs(Math.sqrt(x * x + y * y + z * z) - radius) < 0.5)
          rows.push([cx + x, cy + y, cz + z, shade, shade, 90]);
      }
  return rows;
}

test('what only moves is predicted: three more frames cost less than the first', async () => {
  const input = await series([0, 1, 2, 3].map((i) => cloudOf(ball(36, [60 + 4 * i, 60, 60 + 12 * i]))));
  const one = await encoded(input, { frames: { first: 0, last: 0 } });
  const { stream, result } = await encoded(input, { hash: 'crc' });
  expect(result.byteLength).toBeLessThan(2 * one.result.byteLength);
  expect(stream.metadata(3).atlases[0].patches.map(({ mode }) => mode)).toEqual(Array(6).fill('inter'));
});

test('at the lowest rate no point is made far from the cloud, and none of it is lost', async () => {
  const cloud = cloudOf([
    ...ball(30, [50, 50, 50]),
    ...ball(14, [50, 50, 50]),
    ...ball(9, [86, 50, 50]),
    ...ball(3, [200, 9, 9]),
  ]);
  const { stream } = await encoded(await series([cloud]), { rate: 'r1' });
  expect(Math.sqrt(measureClouds(cloud, (await stream.points(0)).cloud).symmetric.hausdorff)).toBeLessThan(8);
});

test('a sparse cloud gets a finer occupancy, and so keeps its number of points', async () => {
  const rows = Array.from({ length: 900 }, (_, i) => [2 * (i % 30), 2 * Math.floor(i / 30), 20]);
  const { stream } = await encoded(await series([cloudOf(rows)]), { rate: 'r5' });
  expect(sorted((await stream.points(0)).cloud)).toEqual(sorted(cloudOf(rows)));
});

test('a surface that is larger and deeper than a patch can be comes back whole', async () => {
  const rows = Array.from({ length: 6 * 1300 }, (_, i) => [
    i % 1300,
    31000 + Math.floor(i / 1300),
    (i % 1300) >> (i % 1300 < 600 ? 1 : 9),
  ]);
  const { stream } = await encoded(await series([cloudOf(rows)]), { rate: 'lossless' });
  expect(sorted((await stream.points(0)).cloud)).toEqual(sorted(cloudOf(rows)));
});

test('a cloud in metres comes back in metres, within half a voxel', async () => {
  const metres = cloudOf(
    shell(1)
      .slice(0, -50)
      .map(([x, y, z, ...colour]) => [x / 100 - 3, y / 100, z / 100 - 2.5, ...colour]),
  );
  const { stream, result } = await encoded(await series([metres]), { rate: 'lossless', bitDepth: 6 });
  const voxel = 0.4 / 63;
  expect(Math.sqrt(measureClouds(metres, (await stream.points(0)).cloud).symmetric.hausdorff)).toBeLessThan(
    (1.01 * voxel * Math.sqrt(3)) / 2,
  );
  expect(result.notes).toEqual([expect.stringContaining('grid of 6 bits')]);
});

describe('PLY files as users have them', () => {
  function textFile(properties: string[], rows: (string | number)[][]): string {
    const file = path.join(scratchFolder(), 'a.ply');
    const header = ['ply', 'format ascii 1.0', `element vertex ${rows.length}`];
    const lines = [...properties.map((each) => `property ${each}`), 'end_header', ...rows.map((row) => row.join(' '))];
    writeFileSync(file, [...header, ...lines, ''].join('\n'));
    return file;
  }
  const XYZ = ['float x', 'float y', 'float z'];
  async function losslessly(file: string) {
    const { stream, result } = await encoded(file, { rate: 'lossless' });
    return { points: sorted((await stream.points(0)).cloud), notes: result.notes };
  }

  test('packed colours are kept', async () => {
    const { points } = await losslessly(textFile([...XYZ, 'uint rgba'], [[1, 2, 3, 0xff102030]]));
    expect(points).toEqual(['1,2,3,16,32,48']);
  });

  test('what is left out is named or counted', async () => {
    const rows = [
      [1, 2, 3, 0.5, 2],
      ['nan', 'nan', 'nan', 0.5, 2],
    ];
    expect(await losslessly(textFile([...XYZ, 'float f_dc_0', 'float opacity'], rows))).toEqual({
      points: ['1,2,3'],
      notes: [expect.stringMatching(/^a\.ply: 1 point/), expect.stringContaining('not coded: f_dc_0, opacity.')],
    });
  });

  test('coordinates within rounding error of whole numbers are those numbers', async () => {
    const rows = [
      [3.1e-5, -1.5e-5, 10],
      [6.999985, 2.00002, 10],
    ];
    expect(await losslessly(textFile(XYZ, rows))).toEqual({
      points: ['0,0,10', '7,2,10'],
      notes: [expect.stringContaining('within 0.000031 of whole numbers')],
    });
  });

  test('a cloud in very small units does not become one point', async () => {
    const rows = [
      [0, 0, 0],
      [0.0008, 0, 0],
    ];
    const { points, notes } = await losslessly(textFile(XYZ, rows));
    expect(new Set(points).size).toBe(2);
    expect(notes).toEqual([expect.stringContaining('put on a grid')]);
  });
});

describe('what cannot be encoded is named, and leaves no file', () => {
  const point = cloudOf([[1, 2, 3, 4, 5, 6]]);
  test.each([
    [[point, cloudOf([[1, 2, 3]])], {}, 'has no colours, unlike'],
    [[cloudOf([])], {}, 'has no points'],
    [[point], { frames: { first: 3 } }, 'There is no frame 3'],
    [[point], { rate: 'lossless', codec: 'avc' }, 'needs HEVC'],
    [[cloudOf([[4e5, 0.5, 0]])], {}, 'Move it nearer to the origin'],
  ])('case %#', async (clouds, choices, message) => {
    const folder = scratchFolder();
    await expect(
      encode(await series(clouds), path.join(folder, 'a.bin'), encodingChoices.parse(choices)),
    ).rejects.toThrow(message);
    expect(readdirSync(folder)).toEqual([]);
  });

  test('an output that is an input', async () => {
    const input = (await series([point])).replace('%i', '0');
    await expect(encode(input, input, encodingChoices.parse({}))).rejects.toThrow('is an input');
  });

  test('cancelling', async () => {
    const [folder, cancel] = [scratchFolder(), new AbortController()];
    const options = {
      ...encodingChoices.parse({}),
      signal: cancel.signal,
      progress: (done) => done > 1 && cancel.abort(),
    };
    await expect(encode(await series([point]), path.join(folder, 'a.bin'), options)).rejects.toMatchObject({
      name: 'AbortError',
    });
    expect(readdirSync(folder)).toEqual([]);
  });
});

test.skipIf(!hasCorpus)("TMC2's clouds, at about its bits per point, come back with D1 of 53 dB or more", async () => {
  const folder = scratchFolder();
  const files = [0, 2].map((frame, i) => {
    copyFileSync(corpusFile(`vpcc/ai-rec1-ctc.f${frame}.ply.gz`), path.join(folder, `${i}.ply.gz`));
    return path.join(folder, `${i}.ply.gz`);
  });
  const clouds = files.map(readCloudFile);
  const { stream, result } = await encoded(folder, { rate: 'r3' });
  const reference = expectedOf('vpcc/ai-rec1-ctc.bin');
  const sum = (values: number[]) => values.reduce((a, b) => a + b);
  const theirs = sum(reference.units.map(({ size }) => size)) / sum(reference.frames.map(({ points }) => points));
  expect(result.byteLength / sum(clouds.map(({ count }) => count))).toBeLessThan(1.1 * theirs);
  for (const [frame, cloud] of clouds.entries())
    expect(d1Of(cloud, (await stream.points(frame)).cloud, 255)).toBeGreaterThanOrEqual(53);
});
