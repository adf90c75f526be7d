import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { encodingChoices } from '@shared/author/encoding-choices';
import { formatSequence, parseCamera } from '@shared/formats/camera-json';
import { rebuildView } from '@shared/miv/pruned-view';
import { corpusFile, hasCorpus } from '@test/corpus';
import { video, view } from '@test/miv';
import { scratchFolder } from '@test/scratch';
import { checkStream } from '../check/check-stream';
import { openStream } from '../stream';
import { encode } from './index';
import { viewFileName } from './source-files';

async function encoded(input: string, choices: object) {
  const output = path.join(scratchFolder(), 'out.bit');
  await encode(input, output, encodingChoices.parse(choices));
  const stream = await openStream(output);
  onTestFinished(() => stream.close());
  expect((await checkStream(stream)).findings.filter(({ severity }) => severity !== 'note')).toEqual([]);
  return stream;
}

const SIZE = { width: 70, height: 42 };
const shade = (column: number, y: number, frame: number) => 60 + column + y + 5 * frame;

/** Three cameras, 20 samples apart, before a wall at depth 2. The middle one has no depth in its first eight rows. */
function wallSequence(): string {
  const folder = scratchFolder();
  const sources = [0, 1, 2].map((i) => ({
    name: `cam${i}`,
    camera: view({ ...SIZE, focal: [40, 40], principalPoint: [35, 21], position: [0, -i, 0] }),
    depthRange: [2, 8],
    hasInvalidDepth: true,
    texture: { bitDepth: 8, chroma: '444' },
    depth: { bitDepth: 16, chroma: '400' },
  }));
  sources.forEach((source, i) => {
    const paint = {
      texture: (frame) => (x, y) => [shade(x + 20 * i, y, frame), 100, 150],
      depth: () => (_, y) => (i === 1 && y < 8 ? 0 : 0xffff),
    };
    for (const kind of ['texture', 'depth']) {
      const frames = [0, 1, 2].map((frame) =>
        Buffer.from(video(kind, paint[kind](frame), { ...SIZE, ...source[kind] }).pictures[0].planes[0].buffer),
      );
      writeFileSync(path.join(folder, viewFileName(source, kind)), Buffer.concat(frames));
    }
  });
  writeFileSync(path.join(folder, 'wall.json'), formatSequence({ frameRate: 25, frameCount: 3, sources }, 'wall'));
  return path.join(folder, 'wall.json');
}

test.each([
  ['hevc', 4],
  ['avc', 1],
])('with %s, a pruned view keeps only what the basic view lacks, and renders whole', async (codec, scale) => {
  const stream = await encoded(wallSequence(), { rate: 'r5', codec, groupSize: 2 });
  expect([stream.frameCount, stream.bitstream.groups.length]).toEqual([3, 2]);
  const frame = await stream.decoded(2);
  const { disparity } = rebuildView(frame, 0);
  expect([0, 23, 24, 69].map((x) => disparity[20 * 70 + x])).toEqual([expect.closeTo(0.5), expect.closeTo(0.5), 0, 0]);
  expect(rebuildView(frame, 1).disparity.filter((value) => value > 0)).toHaveLength(70 * 34);
  const { picture } = await stream.render(
    2,
    frame.metadata.common.views.find(({ id }) => id === 2),
    { inpaint: false },
  );
  const errors = [...picture.planes[0]].map((value, at) =>
    Math.abs(value / scale - shade((at % 70) + 40, Math.floor(at / 70), 2)),
  );
  expect(Math.max(...errors)).toBeLessThan(6);
  expect([1, 2].map((c) => Math.round(picture.planes[c][20 * 70 + 60] / scale / 5))).toEqual([20, 30]);
});

test('a far depth of "inf" is a depth: the sky is coded, and is no gap', async () => {
  const input = wallSequence();
  const sequence = JSON.parse(readFileSync(input, 'utf8'));
  for (const camera of sequence.cameras) Object.assign(camera, { Depth_range: [2, 'inf'], HasInvalidDepth: false });
  writeFileSync(input, JSON.stringify(sequence));
  const frame = await (await encoded(input, { rate: 'r5', frames: { first: 0, last: 0 } })).decoded(0);
  const { disparity, picture } = rebuildView(frame, 1);
  expect(disparity.filter((value) => value > 0)).toHaveLength(70 * 42);
  expect([disparity[2 * 70 + 30], disparity[20 * 70 + 30]]).toEqual([expect.closeTo(0), expect.closeTo(0.5)]);
  expect(Math.abs(picture.planes[0][2 * 70 + 30] / 4 - shade(50, 2, 0))).toBeLessThan(3);
});

describe('what cannot be encoded is named, and leaves no file', () => {
  const depthFile = (input: string) => path.join(path.dirname(input), 'cam2_depth_70x42_gray16le.yuv');
  test.each([
    [{ views: ['cam0', 'cam9'] }, () => {}, 'no source view named "cam9"'],
    [{ frames: { first: 1, last: 3 } }, () => {}, 'There is no frame 3'],
    [{ rate: 'lossless' }, () => {}, 'no lossless mode'],
    [{}, (input) => rmSync(depthFile(input)), 'The depth of camera cam2 is missing'],
    [{}, (input) => truncateSync(depthFile(input), 7000), 'holds 1 whole frame(s), but 3 are needed'],
  ])('case %#', async (choices, damage, message) => {
    const [input, folder] = [wallSequence(), scratchFolder()];
    damage(input);
    await expect(encode(input, path.join(folder, 'a.bit'), encodingChoices.parse(choices))).rejects.toThrow(message);
    expect(readdirSync(folder)).toEqual([]);
  });

  test('an output that is an input', async () => {
    const input = wallSequence();
    await expect(encode(input, depthFile(input), encodingChoices.parse({}))).rejects.toThrow('is an input');
  });

  test.each([1, 5])('cancelling after step %i', async (step) => {
    const [folder, cancel] = [scratchFolder(), new AbortController()];
    const options = {
      ...encodingChoices.parse({}),
      signal: cancel.signal,
      progress: (done) => done >= step && cancel.abort(),
    };
    await expect(encode(wallSequence(), path.join(folder, 'a.bit'), options)).rejects.toMatchObject({
      name: 'AbortError',
    });
    expect(readdirSync(folder)).toEqual([]);
  });
});

test.skipIf(!hasCorpus)('a source view that was left out is rendered at 27 dB or more', async () => {
  const input = corpusFile('miv/source/sequence.json');
  const stream = await encoded(input, {
    views: ['v0', 'v1', 'v2', 'v3', 'v5', 'v6', 'v7', 'v8'],
    frames: { first: 1, last: 2 },
  });
  const luma = (await stream.render(1, parseCamera(readFileSync(input), input, 'v4'))).picture.planes[0];
  const yuv = execFileSync('xz', ['-dc', corpusFile('miv/source/v4_texture_384x256_yuv420p10le.yuv.xz')]);
  const squares = luma.reduce(
    (sum, value, at) => sum + (value - yuv.readUInt16LE(2 * (2 * 1.5 * luma.length + at))) ** 2,
    0,
  );
  expect(10 * Math.log10((1023 ** 2 * luma.length) / squares)).toBeGreaterThan(27);
});
