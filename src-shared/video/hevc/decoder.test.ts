import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { corpusFile, corpusStreams, fixtureFile } from '@test/corpus';
import { decodedPictures, hevcStreams, readPictures } from '@test/hevc';
import { corpusVideos, indexNals } from '@test/video';
import { sumOf } from '../../base/math';
import { BLOCK_MODES } from './blocks';
import { sliceDataFault } from './slice-data';

const videosOf = (file: string) =>
  corpusVideos(path.relative(corpusFile(''), file)).filter(({ index }) => index.codec === 'hevc');
const fixture = (name: string) => videosOf(fixtureFile(`hevc/vpcc/${name}.bin`));
const nalsOf = ({ source, index }: any): Uint8Array[] =>
  index.nals.map(({ byteOffset, byteLength }: any) => source.read(byteOffset, byteLength));

const files = [...hevcStreams(), ...[...corpusStreams('vpcc'), ...corpusStreams('miv')].map(corpusFile)];

describe.each(files.filter((file) => !/[av]vc\.bi/.test(file)).map((file) => [path.basename(file), file]))(
  '%s',
  (_, file) => {
    test("has the reference decoder's samples", () => {
      const { videos } = JSON.parse(readFileSync(file.replace(/\.bi[nt]$/, '.json'), 'utf8'));
      const found = videosOf(file).map((video) => {
        const hash = createHash('md5');
        for (const { bytes, damage } of decodedPictures(video)) hash.update(damage ?? bytes);
        return hash.digest('hex');
      });
      expect(found.sort()).toEqual(videos.map(({ md5 }: any) => md5).sort());
    });

    test('has blocks that cover each picture, and whose bits and headers add up to its slices', () => {
      for (const { blocks, faults, byteLength } of videosOf(file).flatMap((video) => [...readPictures(video)])) {
        const { width, height, bits, coding, ctus } = blocks;
        expect([faults, bits.unread, sumOf(Object.values(bits))]).toEqual([[], 0, 8 * byteLength]);
        expect(sumOf(ctus.bits)).toBe(bits.blocks + bits.filters);
        expect(sumOf(coding.size, (size: number) => size * size)).toBe(width * height);
      }
    });
  },
);

test('blocks have the tools that the encoder was given', () => {
  const modesIn = (video: any) =>
    [...readPictures(video)].flatMap(({ blocks }) => [...new Set(blocks.coding.mode)].map((mode) => BLOCK_MODES[mode]));
  expect(fixture('scc-ld-8bit').flatMap(modesIn)).toEqual(expect.arrayContaining(['palette', 'copy', 'inter']));
  const geometry = fixture('hm-tiles-wpp-pcm')[1];
  expect(modesIn(geometry)).toContain('pcm');
  expect(modesIn(geometry)).not.toContain('palette');
  const [{ blocks }] = readPictures(geometry!) as any;
  expect([blocks.ctus.size, blocks.tiles.x.length > 1, blocks.slices.length > 1]).toEqual([32, true, true]);
});

describe('damaged slice data', () => {
  const video = fixture('hm-tiles-wpp-pcm')[1]!;
  const slices = video.index.accessUnits[0]!.slices;
  const whole = nalsOf(video).slice(0, slices.at(-1)! + 1);
  const second = slices[1]!;
  const [{ blocks }] = readPictures(video) as any;
  const changed = (change: (nal: Uint8Array) => Uint8Array) => whole.with(second, change(whole[second]!));

  test('is not found in a whole picture', () => expect(sliceDataFault(whole)).toBeUndefined());

  test('is not found where the PPS is sent again between two slices', () => {
    const pps = whole[video.index.nals.findIndex(({ typeName }) => typeName === 'PPS_NUT')]!;
    expect(sliceDataFault(whole.toSpliced(second, 0, pps))).toBeUndefined();
  });

  test('that is cut names the CTU whose bits lay at the cut', () => {
    const { coding, ctus } = blocks;
    const start = 8 * video.index.nals[second]!.byteOffset;
    const block = coding.bits.findIndex((bits: number, i: number) => coding.slice[i] === 1 && bits > 40);
    const length = Math.ceil((coding.bitOffset[block] - start + 16) / 8);
    const ctu = Math.floor(coding.y[block] / ctus.size) * ctus.columns + Math.floor(coding.x[block] / ctus.size);
    const fault = sliceDataFault(changed((nal) => nal.subarray(0, length)));
    expect(fault).toMatchObject({
      nal: second,
      message: expect.stringMatching(`^CTU ${ctu} .* bit \\d+ of slice segment 1: `),
    });
    expect(fault!.bit).toBeLessThan(8 * length);
    expect(fault!.bit).toBeGreaterThanOrEqual(coding.bitOffset[block] - start);
  });

  test('may be a slice that is lost, or given twice, or has more behind it', () => {
    const lost = sliceDataFault(whole.toSpliced(second, 1));
    expect(lost?.message).toMatch(new RegExp(`^CTU ${blocks.slices[1].firstCtu} .*no slice segment gives it`));
    expect(sliceDataFault(whole.toSpliced(second, 0, whole[second]!))?.message).toMatch(/has given this CTU/);
    expect(sliceDataFault(changed((nal) => Uint8Array.of(...nal, 7)))?.message).toMatch(/1 byte\(s\) follow/);
    expect(sliceDataFault(changed((nal) => Uint8Array.of(...nal, 0, 0, 3)))).toBeUndefined();
  });

  test('leaves the other slices their samples, and the rest of its own grey', () => {
    const [good] = decodedPictures(indexNals(whole, 'hevc'));
    const [bad] = decodedPictures(indexNals(whole.toSpliced(second, 1), 'hevc'));
    const { firstCtu } = blocks.slices[1];
    const { columns, size } = blocks.ctus;
    const at = Math.floor(firstCtu / columns) * size * blocks.width + (firstCtu % columns) * size;
    const { bitDepth } = video.index.segments[0]!.format;
    const samples = ({ bytes }: any) => (bitDepth > 8 ? new Uint16Array(bytes.buffer) : bytes);
    expect(bad!.damage).toMatch(/^CTU/);
    expect(samples(bad).subarray(0, size)).toEqual(samples(good).subarray(0, size));
    expect(new Set(samples(bad).subarray(at, at + size))).toEqual(new Set([2 ** (bitDepth - 1)]));
  });
});
