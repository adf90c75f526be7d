import { describe, expect, onTestFinished, test } from 'vitest';
import { codedValues } from '@shared/bits/trace';
import { splitAnnexB } from '@shared/video/annexb';
import { pictureByteLength } from '@shared/video/picture';
import { traceVideoNal, writeVideoNal } from '@shared/video/trace';
import { seededRandom } from '@test/random';
import { corpusVideos, indexNals } from '@test/video';
import { findProgram } from './command';
import { diagnose } from './diagnosis';
import { encodeWithNodeAv } from './node-av-encoder';
import { PictureStore } from './picture-store';

const format = { width: 100, height: 70, bitDepth: 8, chroma: '420' } as const;
const COUNT = 18;
/** Two closed groups of nine. In each, pictures 4 and 8 are P pictures, and the B pictures between refer to them. */
const GROUPS = 'keyint=9:min-keyint=9:scenecut=0:open-gop=0:bframes=3:b-adapt=0:ref=1:qp=10';
const made = new Map<string, Promise<Uint8Array[]>>();

function encoded(codec: string, more = ''): Promise<Uint8Array[]> {
  async function* pictures() {
    const random = seededRandom(1);
    for (let n = 0; n < COUNT; n++)
      yield new Uint8Array(pictureByteLength(format)).map((_, i) => (i % 100) + 3 * n + 20 * random());
  }
  const [x, own] =
    codec === 'avc' ? ['x264', 'b-pyramid=none'] : ['x265', 'b-pyramid=0:log-level=error:frame-threads=1:wpp=0'];
  const options = { preset: 'veryfast', [`${x}-params`]: `${GROUPS}:${own}${more}` };
  const settings: any = { encoder: `lib${x}`, pixelFormat: 'yuv420p', frameRate: 25, options };
  if (!made.has(codec + more))
    made.set(codec + more, encodeWithNodeAv(pictures(), format, settings, undefined).then(splitAnnexB));
  return made.get(codec + more)!;
}

/** For each picture: its samples, what its hash says and its fault, or why there is none. */
async function decoded(ffmpeg: string, codec: string, nals: Uint8Array[], options = {}) {
  const { source, index } = indexNals(nals, codec);
  const store = new PictureStore(source, { ffmpeg, ...options }, 2 ** 24);
  onTestFinished(() => store.close());
  const video: any = { id: { atlas: 0, component: 'geometry' }, units: [{ byteOffset: 0 }], index };
  const results = [];
  for (const number of index.pictures.keys()) {
    const picture: any = await store.take(video, number).catch(({ finding }) => ({ fault: finding }));
    results.push({
      samples: picture.bytes && Buffer.from(picture.bytes).toString('base64'),
      hash: picture.hash?.result,
      fault: picture.fault,
    });
    picture.release?.();
  }
  return results;
}

/** Puts what `change` gives in place of the last slice of a picture. */
function withSlice(codec: string, nals: Uint8Array[], picture: number, change: (nal: Uint8Array) => Uint8Array[]) {
  const at = indexNals(nals, codec)
    .index.accessUnits.find((unit) => unit.picture === picture)!
    .slices.at(-1)!;
  return nals.toSpliced(at, 1, ...change(nals[at]!));
}

const halved = (nal: Uint8Array) => [nal.subarray(0, nal.length >> 1)];
const faulty = (results: any[]) => results.flatMap(({ fault }, i) => (fault ? i : []));
const samplesOf = (results: any[]) => results.map(({ samples }) => samples);
test('the built-in decoder finds a cut slice in the same pictures, and gives the others as FFmpeg does', async () => {
  const sound = await encoded('hevc');
  const before = await decoded('node-av', 'hevc', sound);
  const [ours, theirs] = await Promise.all(
    [{ decoder: { hevc: 'builtin' } }, {}].map((options) =>
      decoded('node-av', 'hevc', withSlice('hevc', sound, 8, halved), options),
    ),
  );
  expect(faulty(ours!)).toEqual([5, 6, 7, 8]);
  expect(ours!.map(({ fault }) => fault)).toEqual(theirs!.map(({ fault }) => fault));
  expect(ours![8].fault.message).toMatch(/order count 8 is damaged: CTU \d+.*bit \d+/);
  expect(samplesOf(ours!.toSpliced(5, 4))).toEqual(samplesOf(before.toSpliced(5, 4)));
});

const PROGRAMS = (process.env.V3C_TEST_FFMPEG ?? 'ffmpeg').split(',').filter(findProgram);

describe.each(['node-av', ...PROGRAMS])('through %s', (ffmpeg) => {
  async function expectOnly(wanted: number[], codec: string, sound: Uint8Array[], damaged: Uint8Array[]) {
    const [before, after] = [await decoded('node-av', codec, sound), await decoded(ffmpeg, codec, damaged)];
    expect([faulty(before), faulty(after)]).toEqual([[], wanted]);
    const others = (results: any[]) => samplesOf(results.filter((_, i) => !wanted.includes(i)));
    expect(others(after)).toEqual(others(before));
    return after;
  }

  test.each([
    ['avc', ''],
    ['avc', ':cabac=0'],
    ['hevc', ''],
  ])('a cut slice is a fault of its picture and of those that depend on it: %s%s', async (codec, more) => {
    const sound = await encoded(codec, more);
    const results = await expectOnly([5, 6, 7, 8], codec, sound, withSlice(codec, sound, 8, halved));
    expect(results[5].fault.message).toContain('depends on a damaged one');
    await expectOnly([11], codec, sound, withSlice(codec, sound, 11, halved));
  });

  test.each([
    ['avc', ':slices=2'],
    ['hevc', ':slices=2:ctu=16:sao=0:wpp=1:pools=2'],
  ])('so is a lost slice: %s', async (codec, more) => {
    const sound = await encoded(codec, more);
    await expectOnly(
      [5, 6, 7, 8],
      codec,
      sound,
      withSlice(codec, sound, 8, () => []),
    );
  });

  test.each(['avc', 'hevc'])('a lost reference picture shifts no other: %s', async (codec) => {
    const sound = await encoded(codec);
    const before = await decoded('node-av', codec, sound);
    const after = await decoded(
      ffmpeg,
      codec,
      withSlice(codec, sound, 4, () => []),
    );
    expect(faulty(after)).toEqual([1, 2, 3, 4, 5, 6, 7]);
    expect(after[1].fault.message).toContain('which the stream lacks');
    expect(samplesOf([after[0], ...after.slice(8)])).toEqual(samplesOf([before[0], ...before.slice(9)]));
  });

  test.each([
    ['avc', (sps: any) => (sps.vui_parameters_present_flag = 0)],
    ['hevc', (sps: any) => sps.sps_max_num_reorder_pics.fill(0)],
  ])('pictures keep their order where the SPS does not say how far they are reordered: %s', async (codec, change) => {
    const sound = await encoded(codec);
    const { source, index } = indexNals(sound, codec);
    const changed = sound.map((nal, i) => {
      if (!index.nals[i]!.typeName.startsWith('SPS')) return nal;
      const values: any = codedValues(traceVideoNal(source, index, i).trace);
      change(values.seq_parameter_set_rbsp);
      return writeVideoNal(source, index, i, values).bytes;
    });
    await expectOnly([], codec, sound, changed);
  });

  test.each(['avc', 'hevc'])('video that starts in an open group is sound: %s', async (codec) => {
    const whole = await encoded(codec, ':open-gop=1:keyint=8:min-keyint=8:ref=3:bframes=5');
    const { nals, pictures } = indexNals(whole, codec).index;
    const cut = whole.filter((_, i) => i >= pictures[8]!.firstSlice || /^[VSP]PS/.test(nals[i]!.typeName));
    const [before, after] = [await decoded('node-av', codec, whole), await decoded(ffmpeg, codec, cut)];
    expect(pictures[7]!.firstSlice).toBeGreaterThan(pictures[8]!.firstSlice);
    expect([faulty(after), samplesOf(after)]).toEqual([[], samplesOf(before.slice(8))]);
  });

  test('the hashes of cropped pictures are verified', async () => {
    const sound = await encoded('hevc', ':hash=1');
    const { index } = indexNals(sound, 'hevc');
    expect(index.segments[0]!.format.codedSize).toEqual({ width: 104, height: 72 });
    const at = index.pictures[3]!.hash!.nal;
    const results = await decoded(ffmpeg, 'hevc', sound.with(at, sound[at]!.with(10, sound[at]![10]! ^ 64)));
    expect(results.map(({ hash }) => hash)).toEqual(Array(COUNT).fill('match').with(3, 'mismatch'));
    expect([faulty(results), results[3].fault.rule]).toEqual([[3], 'hash.picture']);
    expect(samplesOf(results)).toEqual(samplesOf(await decoded(ffmpeg, 'hevc', await encoded('hevc'))));
  });
});

test('a cut slice of VVC without hashes is a fault, and spares the pictures that do not depend on it', async () => {
  const { source, index } = corpusVideos('vpcc/vvc.bin').at(-1)!;
  const sound = index.nals
    .filter(({ typeName }) => !typeName.includes('SEI'))
    .map(({ byteOffset, byteLength }) => source.read(byteOffset, byteLength));
  const before = await decoded('node-av', 'vvc', sound);
  const after = await decoded('node-av', 'vvc', withSlice('vvc', sound, 2, halved));
  expect([faulty(before), faulty(after)]).toEqual([[], [1, 2, 3]]);
  expect(samplesOf(after.toSpliced(1, 3))).toEqual(samplesOf(before.toSpliced(1, 3)));
});

test('the search finds each faulty access unit, and blames a whole stretch where it gives up', async () => {
  const search = (at: number[]) => diagnose(0, 63, async (last) => at.filter((n) => n <= last).map(String));
  expect([...(await search([5, 40]))]).toEqual([5, 40].map((n) => [n, { fault: `${n}`, isCertain: true }]));
  const many = [3, 17, 29, 41, 50, 63];
  expect([...(await search(many)).keys()]).toEqual(expect.arrayContaining(many));
});
