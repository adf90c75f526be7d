import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { memorySource } from '@shared/base/byte-source';
import { invalid, unsupported } from '@shared/base/errors';
import { writeStream } from '@shared/document/compose';
import { splitAnnexB } from '@shared/video/annexb';
import { pictureIn } from '@shared/video/picture';
import { video, vpcc } from '@test/check/streams';
import { corpusFile, hasCorpus } from '@test/corpus';
import { scratchFolder } from '@test/scratch';
import { bitstreamOf } from '@test/streams';
import { openStream } from '../stream';
import { encodeVideo } from '../video/encode';
import { checkStream } from './check-stream';

const format = { width: 256, height: 128, bitDepth: 8, chroma: '420' } as const;
let nals: Uint8Array[];

beforeAll(async () => {
  const picture = pictureIn(format);
  // The first 10 rows are occupied.
  picture.planes[0]!.forEach((_, i, luma) => (luma[i] = i < 2560 ? 1 + ((i * 37) % 200) : 0));
  const colour = { isFullRange: true };
  nals = splitAnnexB(
    await encodeVideo({
      codec: 'hevc',
      format,
      quality: 'lossless',
      colour,
      pictures: [picture],
      parameters: { hash: 1 },
    }),
  );
});

async function check(from: string | Uint8Array[], streamOptions: any = {}, options: any = {}) {
  const source =
    typeof from === 'string'
      ? from
      : memorySource(writeStream(vpcc({ videos: [video('occupancy', nals), video('geometry', from)] })));
  const stream = await openStream(source, streamOptions);
  return checkStream(stream, options).finally(() => stream.close());
}

const worstOf = (report: any, id: string) => report.profiles[0].limits.find((limit: any) => limit.id === id).worst;

test('picture hashes are verified, and points are counted from the occupancy', async () => {
  const report = await check(nals);
  expect(report.findings).toEqual([]);
  expect(report.hashes.map(({ subject, matched, failed }) => [subject, matched, failed]).sort()).toEqual([
    ['atlas0_geometry', 1, 0],
    ['atlas0_occupancy', 1, 0],
  ]);
  expect(worstOf(report, 'projectedPoints')).toBe(2560);
  const undecoded = await check(nals, {}, { decode: false });
  expect([undecoded.hashes, worstOf(undecoded, 'projectedPoints')]).toEqual([[], undefined]);
});

test('a wrong picture hash is found at its SEI NAL unit', async () => {
  const hash = nals.at(-1)!.slice();
  hash[8]! ^= 0x10;
  const { findings, hashes } = await check([...nals.slice(0, -1), hash]);
  expect(findings).toContainEqual(
    expect.objectContaining({ rule: 'hash.picture', severity: 'error', unit: 3, nal: nals.length - 1, frame: 0 }),
  );
  expect(hashes).toContainEqual({ subject: 'atlas0_geometry', type: 'md5', matched: 0, failed: 1, unchecked: 0 });
});

test('a slice that is cut short is damaged video', async () => {
  const picture = pictureIn(format);
  picture.planes[0]!.forEach((_, i, luma) => (luma[i] = (i * i) % 251));
  const all = splitAnnexB(await encodeVideo({ codec: 'avc', format, quality: { qp: 20 }, pictures: [picture] }));
  const { findings } = await check([...all.slice(0, -1), all.at(-1)!.subarray(0, 400)]);
  expect(findings).toContainEqual(
    expect.objectContaining({ rule: 'video.damaged', severity: 'error', unit: 3, nal: all.length - 1, frame: 0 }),
  );
});

test('a decoder that fails is a finding, and leaves the hashes unchecked', async () => {
  const { findings, hashes } = await check(nals, {
    decoder: { hevc: `"${process.execPath}" -e process.exit(3) {in} {out}` },
  });
  expect(findings).toMatchObject([
    { rule: 'video.decoder', unit: 2, frame: 0 },
    { rule: 'video.decoder', unit: 3, frame: 0 },
  ]);
  expect(hashes).toMatchObject([{ unchecked: 1 }, { unchecked: 1 }]);
});

test('decoded files of another size are a finding', async () => {
  const decoded = scratchFolder();
  writeFileSync(path.join(decoded, 's_atlas0_geometry_64x64_yuv420p.yuv'), new Uint8Array(64 * 96));
  expect((await check(nals, { decoded })).findings).toMatchObject([{ rule: 'video.decoded-size', unit: 3 }]);
});

test('decoded files stand in for video that the stream does not carry', async () => {
  const decoded = scratchFolder();
  for (const name of ['occupancy', 'geometry'])
    writeFileSync(path.join(decoded, `s_atlas0_${name}_256x128_yuv420p.yuv`), new Uint8Array(256 * 192).fill(1));
  const stream = await openStream(memorySource(writeStream(vpcc({ videos: [] }))), { decoded });
  const report = await checkStream(stream).finally(() => stream.close());
  expect([report.findings, worstOf(report, 'projectedPoints')]).toEqual([[], 256 * 128]);
});

test.each([
  {
    error: unsupported('video.no-decoder', 'none'),
    expected: [{ rule: 'video.no-decoder', severity: 'warning', frame: 0 }],
  },
  {
    error: invalid('video.missing-picture', 'gone'),
    expected: [{ rule: 'video.missing-picture', frame: 0 }, { frame: 1 }],
  },
])(
  '$error.finding.rule: a video that cannot be decoded at all is told once, a fault for each picture',
  async ({ error, expected }) => {
    const bitstream = bitstreamOf(writeStream(vpcc()));
    const id = { ...bitstream.groups[0]!.videos[0]!.id, atlas: 9 };
    const track: any = { id, pictureCount: 2, picturesPerFrame: 1, take: () => Promise.reject(error) };
    expect((await checkStream({ bitstream, tracksOf: () => [track] })).findings).toMatchObject(expected);
  },
);

test('a check can be cancelled', async () => {
  const controller = new AbortController();
  await expect(
    check(nals, {}, { signal: controller.signal, progress: () => controller.abort() }),
  ).rejects.toMatchObject({ name: 'AbortError' });
});

describe.skipIf(!hasCorpus)('reference streams', () => {
  test.each(['vpcc/hash-md5.bin', 'miv/main-vvc.bit'])('the picture hashes of %s match', async (name) => {
    const { counts, hashes } = await check(corpusFile(name));
    expect([counts.error, counts.warning]).toEqual([0, 0]);
    expect(hashes.length).toBeGreaterThan(1);
    for (const { matched, failed, unchecked } of hashes) expect([matched > 0, failed, unchecked]).toEqual([true, 0, 0]);
  });
});
