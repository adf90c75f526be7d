import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { expect, onTestFinished, test } from 'vitest';
import { countFrom, sumOf } from '@shared/base/math';
import { parseCamera } from '@shared/formats/camera-json';
import { pictureToRgb } from '@shared/miv/colour';
import { reconstructVpcc } from '@shared/vpcc/reconstruct';
import { stagesToRun } from '@shared/vpcc/stages';
import { fixtureFile } from '@test/corpus';
import { openStream } from './stream';

async function fixture(name: string) {
  const stream = await openStream(fixtureFile(`corpus/${name}`));
  onTestFinished(() => stream.close());
  return { stream, want: JSON.parse(readFileSync(fixtureFile(`corpus/${name.replace(/\w+$/, 'json')}`), 'utf8')) };
}

const streams = readdirSync(fixtureFile('corpus/vpcc')).filter((name) => name.endsWith('.bin'));

test.each(streams)("the last frame of %s has TMC2's positions", async (name) => {
  const { stream, want } = await fixture(`vpcc/${name}`);
  const { cloud, findings } = await stream.points(stream.frameCount - 1);
  const points = countFrom(0, cloud.count).map((i) => [...cloud.positions.subarray(3 * i, 3 * i + 3)]);
  const lines = points.sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]).map((point) => `${point.join(' ')}\n`);
  expect([findings, createHash('md5').update(lines.join('')).digest('hex')]).toEqual([
    [],
    want.frames.at(-1).geometryMd5,
  ]);
});

test.each(['ai-rec0-plain.bin', 'ra-inter-gpa.bin', 'rec2-pbf.bin', 'lossy-raw.bin'])(
  'the fast path for plain points gives what the general one does: %s',
  async (name) => {
    const frame = await (await fixture(`vpcc/${name}`)).stream.decoded(1);
    // With PLR switched on the general path is taken, and without PLR modes it adds no point.
    const atlases = frame.metadata.atlases.map((atlas) => ({
      ...atlas,
      asps: { ...atlas.asps, asps_plr_enabled_flag: 1 },
    }));
    const options = { origins: true, exactColours: true, stages: { plr: true } };
    const isGeneral = (atlas) => stagesToRun(frame.metadata.vps, atlas, options).plr;
    expect([frame.metadata.atlases[0], atlases[0]].map(isGeneral)).toEqual([false, true]);
    const [fast, general] = [frame, { ...frame, metadata: { ...frame.metadata, atlases } }].map((each) => {
      const { count, positions, colours, origins } = reconstructVpcc(each, options).cloud;
      const arrays = [positions, colours!, origins!.x, origins!.y, origins!.map, origins!.patch];
      return [count, ...arrays.map((values) => createHash('md5').update(values).digest('hex'))];
    });
    expect(fast[0]).toBeGreaterThan(30_000);
    expect(fast).toEqual(general);
  },
);

test("MIV samples lie where TMIV puts them, and a viewport is as near the truth as TMIV's", async () => {
  const { stream, want } = await fixture('miv/erp.bit');
  const { samples } = want.frames[0];
  expect((await stream.probe(0, samples)).map(({ points }) => points[0].position)).toEqual(
    samples.map(({ position }) => position.map((value) => expect.closeTo(value, 2))),
  );

  const { frame, camera, truth } = want.viewports[0];
  const { picture, colour } = await stream.render(frame, parseCamera(JSON.stringify(camera), 'camera'));
  const [ours, { data, channels }] = [
    pictureToRgb(picture, colour),
    decode(readFileSync(fixtureFile(`corpus/miv/${truth}`))),
  ];
  const pixels = countFrom(0, picture.width * picture.height);
  const lumaError = (i: number) =>
    sumOf([0, 1, 2], (c) => [0.2126, 0.7152, 0.0722][c] * (ours[3 * i + c] - data[channels * i + c]));
  const meanSquare = sumOf(pixels, (i) => lumaError(i) ** 2) / pixels.length;
  // TMIV 19.1's viewport, measured in the same way, has 23.1 dB.
  expect(10 * Math.log10(255 ** 2 / meanSquare)).toBeGreaterThan(23.1);
});
