import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { memorySource } from '@shared/base/byte-source';
import { videoUnit, writeStream } from '@shared/document/compose';
import { pictureIn } from '@shared/video/picture';
import { corpusFile, expectedOf, fixtureFile, hasCorpus } from '@test/corpus';
import { idrTile, intra, pTile, skip, vpccUnits } from '@test/streams';
import { mapInOrder } from './abort';
import { openStream } from './stream';
import { encodeVideo } from './video/encode';
import { findProgram } from './video/executable';

const FRAMES = 12;
const format = { width: 256, height: 128, bitDepth: 8, chroma: '420' };
const backEnds = findProgram('ffmpeg') ? ['node-av', 'ffmpeg'] : ['node-av'];

/** Frame n of the geometry is all 10 n; there are B pictures, and an IDR picture at every fourth. */
const video = encodeVideo({
  codec: 'hevc',
  format,
  quality: 'lossless',
  intraPeriod: 4,
  pictures: Array.from({ length: FRAMES }, (_, n) => {
    const picture = pictureIn(format);
    picture.planes[0].fill(10 * n);
    return picture;
  }),
});

async function open(options, change = (bytes) => bytes) {
  const nals = [idrTile([intra(0, 0, 1, 1)]), ...Array.from({ length: FRAMES - 1 }, (_, i) => pTile(i + 1, [skip()]))];
  const bytes = writeStream(vpccUnits({ nals, units: [videoUnit({ component: 'geometry' }, await video)] }));
  const stream = await openStream(memorySource(change(bytes)), options);
  onTestFinished(() => stream.close());
  return stream;
}

const levelOf = (stream, frame, options = {}) =>
  stream.withDecoded(frame, options, ({ videos }) => videos[0]?.pictures[0].planes[0].at(-1));
const decoders = () =>
  spawnSync('pgrep', ['-P', String(process.pid), 'ffmpeg'], { encoding: 'utf8' })
    .stdout.split('\n')
    .filter(Boolean);

describe.each(backEnds)('through %s', (ffmpeg) => {
  test.each([0, 2 ** 24])(
    'any order of frames gives each its own picture, with a cache of %i bytes',
    async (cacheBytes) => {
      const stream = await open({ ffmpeg, cacheBytes });
      const order = [9, 2, 3, 3, 11, 0, 5];
      for (const frame of order) expect(await levelOf(stream, frame)).toBe(10 * frame);
      expect(await Promise.all(order.map((frame) => levelOf(stream, frame)))).toEqual(order.map((frame) => 10 * frame));
    },
  );

  test('a cancelled request leaves the others whole', async () => {
    const stream = await open({ ffmpeg });
    const cancel = new AbortController();
    const [cancelled, kept] = [levelOf(stream, 2, { signal: cancel.signal }), levelOf(stream, 3)];
    cancel.abort();
    await expect(cancelled).rejects.toMatchObject({ name: 'AbortError' });
    expect(await kept).toBe(30);
  });

  test('pictures that are the caller’s do not change when their memory is used again', async () => {
    const stream = await open({ ffmpeg, cacheBytes: 0 });
    const { videos } = await stream.decoded(1);
    await levelOf(stream, 7);
    expect(videos[0].pictures[0].planes[0][0]).toBe(10);
  });

  test('video that is cut short gives its first frames, and a finding for the last', async () => {
    const stream = await open({ ffmpeg }, (bytes) => bytes.subarray(0, Math.floor(bytes.length * 0.6)));
    expect(await levelOf(stream, 2)).toBe(20);
    const { videos, findings } = await stream.decoded(FRAMES - 1);
    expect([videos, findings]).toMatchObject([
      [],
      [{ rule: 'video.missing-picture', frame: FRAMES - 1, unit: 2 }, { rule: 'stream.truncated' }],
    ]);
  });

  test
    .skipIf(!hasCorpus)
    .each(['vpcc/avc.bin', 'vpcc/lossless-aux.bin', 'vpcc/ld-inter-3gof.bin', 'vpcc/vvc.bin', 'miv/intra-periods.bit'])(
    "%s gives the reference decoder's samples",
    async (name) => {
      const stream = await openStream(corpusFile(name), { ffmpeg });
      onTestFinished(() => stream.close());
      expect((await stream.info({ md5: true })).videos.map(({ md5 }) => md5)).toEqual(
        expectedOf(name).videos.map(({ md5 }) => md5),
      );
    },
  );
});

describe.skipIf(!findProgram('ffmpeg') || !findProgram('pgrep'))('decoder processes', () => {
  test('closing a stream ends them', async () => {
    const stream = await open({ ffmpeg: 'ffmpeg' });
    await levelOf(stream, 0);
    expect(decoders()).toHaveLength(1);
    await stream.close();
    expect(decoders()).toEqual([]);
  });

  test('one that is killed is named, and the next request starts another', async () => {
    const stream = await open({ ffmpeg: 'ffmpeg' });
    await levelOf(stream, 0);
    process.kill(Number(decoders()[0]), 'SIGKILL');
    const frames = await Promise.all(Array.from({ length: FRAMES }, (_, frame) => stream.decoded(frame)));
    expect(frames.at(-1).findings[0].message).toContain('ffmpeg was killed by SIGKILL');
    expect(await levelOf(stream, FRAMES - 1)).toBe(110);
  });

  test("the user's decoder takes the place of ours", async () => {
    const stream = await open({
      decoder: { hevc: 'ffmpeg -v error -f hevc -i {in} -vf lut=y=val+1 -f rawvideo {out}' },
    });
    expect(await levelOf(stream, 5)).toBe(51);
  });
});

test('screen content coding goes to our own decoder unasked, and gives the samples of HM', async () => {
  const stream = await openStream(fixtureFile('hevc/vpcc/scc-ld-8bit.bin'));
  onTestFinished(() => stream.close());
  const want = JSON.parse(readFileSync(fixtureFile('hevc/vpcc/scc-ld-8bit.json'), 'utf8'));
  const md5sOf = ({ videos }) => videos.map(({ md5 }) => md5).sort();
  expect(md5sOf(await stream.info({ md5: true }))).toEqual(md5sOf(want));
});

test('tasks run a few at a time, come back in order, and have all ended when one fails', async () => {
  let [running, most] = [0, 0];
  const task = async (n) => {
    most = Math.max(most, ++running);
    await new Promise((resolve) => setTimeout(resolve, 10 - n));
    running--;
    if (n === 4) throw new Error('four');
    return n;
  };
  const results = [];
  const all = async () => {
    for await (const result of mapInOrder([0, 1, 2, 3, 4, 5, 6, 7], 3, task)) results.push(result);
  };
  await expect(all()).rejects.toThrow('four');
  expect([results, most, running]).toEqual([[0, 1, 2, 3], 3, 0]);
});
