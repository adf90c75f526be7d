import { readFileSync } from 'node:fs';
import path from 'node:path';
import Papa from 'papaparse';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sumOf } from '@shared/base/math';
import { cli } from '@test/cli';
import { corpusFile, expectedOf, fixtureFile } from '@test/corpus';
import { readPictures } from '@test/hevc';
import { scratchFolder } from '@test/scratch';
import { openStream } from '../stream';
import { frameBlocks, frameCosts, videoSamples } from '.';

const [MOVING, AUXILIARY, VVC] = ['vpcc/ra-inter-gpa.bin', 'vpcc/lossless-aux.bin', 'vpcc/vvc.bin'];

async function open(name: string) {
  const stream = await openStream(corpusFile(name), { decoder: { hevc: 'builtin' } });
  onTestFinished(() => stream.close());
  return stream;
}

const rowsOf = (csv: string): any[] =>
  Papa.parse(csv, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

test('the blocks of a frame that is sought are those that reading from the start gives', async () => {
  const stream = await open(MOVING);
  const { pictures, findings } = await frameBlocks(stream, 3, {
    isWanted: ({ component }) => component === 'attribute',
  });
  const { index } = stream.bitstream.groups[0]!.videos.at(-1)!;
  const all = [...readPictures({ source: stream.bitstream.source, index })].map(({ blocks }) => blocks);
  expect([findings, pictures.map(({ id, picture }) => [id.map, picture])]).toEqual([
    [],
    [
      [0, 6],
      [1, 7],
    ],
  ]);
  for (const { blocks, orderCount } of pictures)
    expect(blocks).toEqual(all.find((each) => each.orderCount === orderCount));
});

test.each([MOVING, AUXILIARY, 'miv/erp.bit'])(
  'in %s, patches, padding and headers add up to the video units',
  async (name) => {
    const stream = await open(name);
    const found: Record<string, number> = {};
    for (let frame = 0; frame < stream.frameCount; frame++) {
      const { components, patches, points, problems } = await frameCosts(stream, frame);
      expect([problems, sumOf(patches, (patch) => patch.points)]).toEqual([[], points]);
      for (const [component, cost] of Object.entries(components)) {
        expect(sumOf(patches, ({ bits }: any) => bits[component])).toBeCloseTo(cost.patches, 3);
        found[component] = (found[component] ?? 0) + cost.patches + cost.padding + cost.headers;
      }
    }
    const videos = stream.bitstream.groups.flatMap((group) => group.videos);
    for (const { id } of videos) {
      const units = videos.filter((video) => video.id.component === id.component).flatMap((video) => video.units);
      expect(found[id.component]).toBeCloseTo(8 * sumOf(units, ({ byteLength }) => byteLength - 4), 3);
    }
  },
);

test('a sample leads to its decoded value and to a block whose bits lie in its slice', async () => {
  const stream = await open(MOVING);
  const { origins } = (await stream.points(3, { origins: true })).cloud;
  const at = { atlas: 0, x: origins!.x[5000]!, y: origins!.y[5000]! };
  const samples = await videoSamples(stream, 3, at);
  expect(samples.map(({ id }) => `${id.component} ${id.map}`).join()).toBe(
    'occupancy 0,geometry 0,geometry 1,attribute 0,attribute 1',
  );
  expect(samples[0]).toMatchObject({ x: at.x >> 2, y: at.y >> 2, picture: 3 });
  expect(samples[0]!.values![0]).toBeGreaterThan(0);
  const geometry = (await stream.decoded(3)).videos[1]!.pictures[1]!;
  expect(samples[2]!.values![0]).toBe(geometry.planes[0]![at.y * geometry.width + at.x]);
  const nals = stream.bitstream.groups[0]!.videos.flatMap(({ index }) => index.nals);
  for (const { x, y, address, block, picture } of samples) {
    const { box, span } = block!;
    const slice = nals.find(({ unit, nal }) => unit === address.unit && nal === address.nal)!;
    expect([x - (x % box.width), y - (y % box.height), picture]).toEqual([box.x, box.y, slice.picture]);
    expect(span.bitOffset).toBeGreaterThan(8 * slice.byteOffset);
    expect(span.bitOffset + span.bitCount).toBeLessThan(8 * (slice.byteOffset + slice.byteLength));
  }
});

describe('the command line', () => {
  test('gives the same blocks as CSV and as JSON', () => {
    const args = ['blocks', corpusFile(MOVING), '--frames', '1', '--video', 'occupancy'];
    const [{ blocks, width, height }] = cli([...args, '--json']).json().frames[0].pictures;
    expect({ width, height }).toEqual((({ width, height }) => ({ width, height }))(expectedOf(MOVING).videos[0]));
    expect(sumOf(blocks, ({ size }: any) => size * size)).toBe(width * height);
    expect(rowsOf(cli(args).stdout)).toMatchObject(blocks);
  });

  test('names the picture, CTU and bit of damage', () => {
    const { status, stderr } = cli(['blocks', fixtureFile('files/flipped-video-bit.bin'), '--kind', 'ctu']);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/picture \d+: CTU \d+ .*bit \d+ of slice segment 0/)]);
  });

  test('says that the blocks of VVC are not read, and still exports its patches', () => {
    expect(cli(['blocks', corpusFile(VVC)])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('VVC'),
    });
    const file = path.join(scratchFolder(), 'patches.csv');
    expect(cli(['export', corpusFile(VVC), '--frames', '0', '--patches', file]).status).toBe(0);
    const { patches } = expectedOf(VVC).frames[0].atlases[0];
    expect(rowsOf(readFileSync(file, 'utf8'))).toMatchObject(patches.map(({ x }: any) => ({ x, geometryBits: null })));
  });

  test("exports each patch's points and bits", () => {
    const file = path.join(scratchFolder(), 'patches.csv');
    expect(cli(['export', corpusFile(AUXILIARY), '--frames', '0', '--patches', file]).status).toBe(0);
    const rows = rowsOf(readFileSync(file, 'utf8'));
    const [, , attribute] = rowsOf(cli(['blocks', corpusFile(AUXILIARY), '--frames', '0', '--costs']).stdout);
    expect(sumOf(rows, ({ points }: any) => points)).toBe(expectedOf(AUXILIARY).frames[0].points);
    expect(sumOf(rows, ({ attributeBits }: any) => attributeBits)).toBeCloseTo(attribute.patches, 2);
    expect(rows[0].attributeBitsPerPoint).toBeCloseTo(rows[0].attributeBits / rows[0].points, 3);
  });
});
