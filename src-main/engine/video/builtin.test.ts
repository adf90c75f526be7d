// Our HEVC decoder against FFmpeg, on what x265 makes with settings that a seed chooses.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { concatBytes } from '@shared/base/bytes';
import { clamp, countFrom, sumOf } from '@shared/base/math';
import { codedValues } from '@shared/bits/trace';
import { presets, write } from '@shared/bits/write';
import { escapeNal, unescapeNal } from '@shared/syntax/video/emulation';
import { nalRole } from '@shared/syntax/video/nal-types';
import { bodyIn, videoNalUnit } from '@shared/syntax/video/nal-unit';
import { splitAnnexB } from '@shared/video/annexb';
import { codedUnitsOf } from '@shared/video/feed';
import { checkPictureHash } from '@shared/video/hash';
import { pictureByteLength, pictureIn } from '@shared/video/picture';
import { traceVideoNal } from '@shared/video/trace';
import { decodedPictures, readPictures } from '@test/hevc';
import { seededRandom } from '@test/random';
import { indexNals, joinAnnexB } from '@test/video';
import { builtinDecoder } from './builtin';

const ffmpeg = (args: string, input?: Uint8Array) =>
  spawnSync('ffmpeg', `-v error ${args}`.split(' '), {
    input,
    maxBuffer: 2 ** 28,
    timeout: 60_000,
    killSignal: 'SIGKILL',
  });
const hasX265 = String(ffmpeg('-encoders').stdout).includes('libx265');
const md5 = (bytes: Uint8Array) => createHash('md5').update(bytes).digest('hex');

function encoded(picture: string, pixels: string, settings: Record<string, unknown>, frames = 9): Uint8Array[] {
  const all = { 'log-level': 'error', pools: 1, 'frame-threads': 1, info: 0, ...settings };
  const parameters = Object.entries(all).map((entry) => entry.join('='));
  const { stdout, stderr } = ffmpeg(
    `-f lavfi -i ${picture} -frames:v ${frames} -pix_fmt ${pixels} -c:v libx265 -x265-params ${parameters.join(':')} -f hevc -`,
  );
  expect(stdout.length, String(stderr)).toBeGreaterThan(0);
  return splitAnnexB(new Uint8Array(stdout));
}

/** Unless the video has a tool that FFmpeg is known to get wrong. */
async function expectSameAsFfmpeg(nals: Uint8Array[]) {
  const { source, index } = indexNals(nals, 'hevc');
  const { format } = index.segments[0]!;
  if (format.undecodableTool) return;
  const reader = builtinDecoder.open({
    codec: 'hevc',
    format,
    accessUnits: codedUnitsOf(source, index, index.segments),
  });
  const [target, ours] = [new Uint8Array(pictureByteLength(format)), [] as string[]];
  for (let picture; (picture = await reader.next(target));) ours.push(picture.damage ?? md5(target));
  await reader.close();
  const planes = format.chroma === '400' ? ' -vf extractplanes=y' : '';
  const { stdout } = ffmpeg(`-threads 1 -f hevc -i - -vsync passthrough${planes} -f rawvideo -`, joinAnnexB(nals));
  const theirs = index.pictures.map((_, i) => md5(stdout.subarray(i * target.length, (i + 1) * target.length)));
  expect([index.findings, stdout.length]).toEqual([[], index.pictures.length * target.length]);
  expect(ours).toEqual(theirs);
}

function expectHashesAndBits(nals: Uint8Array[]) {
  const { source, index } = indexNals(nals, 'hevc');
  const { codedSize, ...cropped } = index.segments[0]!.format;
  const format = { ...cropped, ...codedSize };
  const segments = index.segments.map((segment) => ({ ...segment, format }));
  const verdicts = [...decodedPictures({ source, index: { ...index, segments } })].map(
    ({ bytes }, i) => checkPictureHash(pictureIn(format, bytes.buffer), index.pictures[i]!.hash!, format, md5).result,
  );
  expect(verdicts).toEqual(Array(9).fill('match'));
  for (const { blocks, byteLength } of readPictures({ source, index }))
    expect([blocks.bits.unread, sumOf(Object.values(blocks.bits))]).toEqual([0, 8 * byteLength]);
}

function chosenBy(seed: number): Parameters<typeof encoded> {
  const random = seededRandom(seed);
  const pick = <T>(...choices: T[]) => choices[Math.floor(random() * choices.length)]!;
  const between = (least: number, most: number) => pick(...countFrom(least, most - least + 1));
  const ctu = pick(16, 32, 64);
  const flags = 'rect amp sao signhide tskip weightp weightb temporal-mvp strong-intra-smoothing constrained-intra';
  const settings = {
    ...Object.fromEntries(`${flags} b-pyramid open-gop b-intra`.split(' ').map((flag) => [flag, pick(0, 1)])),
    hash: 1,
    ctu,
    'min-cu-size': pick(8, 8, 16),
    'max-tu-size': Math.min(ctu, pick(8, 16, 32, 32)),
    'tu-intra-depth': between(1, ctu === 16 ? 3 : 4),
    'tu-inter-depth': between(1, ctu === 16 ? 3 : 4),
    'qg-size': Math.min(ctu, pick(8, 16, 32)),
    'aq-mode': between(0, 2),
    crf: between(4, 44),
    bframes: between(0, 4),
    'rc-lookahead': 5,
    ref: between(1, 4),
    keyint: pick(4, 7, 250),
    'max-merge': between(1, 5),
    cbqpoffs: between(-6, 6),
    crqpoffs: between(-6, 6),
    ...pick<object>({ 'no-deblock': 1 }, { deblock: between(-4, 4) }, {}),
    ...pick<object>({ lossless: 1 }, { 'cu-lossless': 1 }, {}, {}, {}, {}),
    ...pick<object>({ 'scaling-list': 'default' }, {}),
    // No `slices`: x265 may hang with more than one. The streams from HM have them.
    wpp: pick(0, 1),
  };
  const size = `${2 * between(66, 90)}x${2 * between(66, 80)}`;
  const scene = pick('testsrc2', 'mandelbrot', 'testsrc');
  const changes = pick('noise=alls=12:allf=t', 'fade=in:0:12', 'rotate=n/20', 'scroll=h=0.013:v=0.007');
  const pixels = pick('yuv420p', 'yuv420p', 'yuv422p', 'yuv444p', 'gray') + pick('', '10le', '12le');
  return [`${scene}=s=${size},${changes}`, pixels, settings];
}

/** Changes headers in ways that leave the slice data readable. Both decoders then make the same other pictures. */
function withHeaders(nals: Uint8Array[], change: Record<string, (body: any) => unknown>): Uint8Array[] {
  const { source, index } = indexNals(nals, 'hevc');
  const sets = new Map<string, any>();
  const table = videoNalUnit({ codec: 'hevc', sets: (kind) => sets.get(kind) });
  return nals.map((nal, i) => {
    const role = nalRole('hevc', index.nals[i]!.type)!;
    const { trace } = traceVideoNal(source, index, i);
    const values = codedValues(trace);
    change[role]?.(bodyIn('hevc', values));
    const { bytes, value } = write<any>(table, values, { fill: presets });
    sets.set(role, bodyIn('hevc', value));
    const data = role === 'slice' ? nal.subarray(-trace.at(-1)!.bitCount / 8) : new Uint8Array();
    return escapeNal(concatBytes([bytes, unescapeNal(data).bytes]));
  });
}

/** More seeds can be tried with V3C_X265_SEEDS. */
const SEEDS = countFrom(0, Number(process.env.V3C_X265_SEEDS ?? 12));

describe.skipIf(!hasX265)('with x265 and FFmpeg', () => {
  test.each(SEEDS)('seed %i gives the samples of both', async (seed) => {
    const nals = encoded(...chosenBy(seed));
    expectHashesAndBits(nals);
    await expectSameAsFfmpeg(nals);
  });

  const moving = (settings: object) =>
    encoded('testsrc2=s=136x72,rotate=n/30', 'yuv420p', { wpp: 0, ref: 3, ...settings });

  test.each([0, 1])(
    'long-term references give the same samples, with delta_poc_msb_present_flag %i',
    async (hasHighBits) => {
      const nals = withHeaders(moving({ bframes: 0 }), {
        SPS: (sps) => Object.assign(sps, { long_term_ref_pics_present_flag: 1, num_long_term_ref_pics_sps: 0 }),
        slice(header) {
          const set = header.st_ref_pic_set;
          if (!set) return;
          const count = set.num_negative_pics - 1;
          const each = (value: number) => Array(count).fill(value);
          Object.assign(set, { num_negative_pics: 1 });
          Object.assign(header, {
            num_long_term_pics: count,
            poc_lsb_lt: countFrom(2, count).map((back) => header.slice_pic_order_cnt_lsb - back),
            used_by_curr_pic_lt_flag: each(1),
            delta_poc_msb_present_flag: each(hasHighBits),
            delta_poc_msb_cycle_lt: each(0),
          });
        },
      });
      const { blocks } = [...readPictures(indexNals(nals, 'hevc'))].at(-1)!;
      expect(blocks.slices[0]!.lists[0].map(({ orderCount, isLongTerm }) => [orderCount, isLongTerm])).toEqual([
        [7, false],
        [6, true],
        [5, true],
      ]);
      await expectSameAsFfmpeg(nals);
    },
  );

  test.each([1, 2])('reordered lists and a parallel merge level of %i give the same samples', (level) =>
    expectSameAsFfmpeg(
      withHeaders(moving({ bframes: 3, rect: 1, 'max-merge': 5 }), {
        PPS: (pps) =>
          Object.assign(pps, { lists_modification_present_flag: 1, log2_parallel_merge_level_minus2: level }),
        slice: (header) =>
          (header.ref_pic_lists_modification = {
            ref_pic_list_modification_flag_l0: 1,
            list_entry_l0: [1, 0, 1, 0],
            ref_pic_list_modification_flag_l1: 0,
          }),
      }),
    ),
  );

  // FFmpeg stops at 12 bits. Without loss or clipping, a deeper picture differs only in the grey that prediction starts from.
  test.each([14, 16])('a lossless picture that is said to have %i bits is the same about its middle', (depth) => {
    const scene = 'testsrc2=s=72x72,format=yuv444p,lutyuv=y=96+val/4:u=96+val/4:v=96+val/4';
    const nals = encoded(scene, 'yuv444p', { lossless: 1, sao: 0, 'strong-intra-smoothing': 0, wpp: 0 }, 1);
    const deeper = withHeaders(nals, {
      SPS: (sps) => Object.assign(sps, { bit_depth_luma_minus8: depth - 8, bit_depth_chroma_minus8: depth - 8 }),
    });
    const [picture] = decodedPictures(indexNals(deeper, 'hevc'));
    const lowered = Uint8Array.from(new Uint16Array(picture!.bytes.buffer), (value) =>
      clamp(value - 2 ** (depth - 1) + 128, 0, 255),
    );
    expect(md5(lowered)).toBe(md5(ffmpeg(`-f lavfi -i ${scene} -frames:v 1 -f rawvideo -`).stdout));
  });

  test('blocks have the QP that was asked for, and the motion of the scene', () => {
    const scene = 'color=gray:s=256x128,noise=alls=60,boxblur=1,crop=128:128:4*n:0';
    const nals = encoded(scene, 'yuv420p', { qp: 23, ipratio: 1, bframes: 0, ref: 1, scenecut: 0 }, 3);
    const pictures = [...readPictures(indexNals(nals, 'hevc'))].map(({ blocks }) => blocks);
    expect(pictures.map(({ coding }) => [...new Set(coding.qp)])).toEqual([[23], [23], [23]]);
    const { vectors, references } = pictures[2]!.prediction;
    expect([...vectors.subarray(0, 2), ...references.subarray(0, 2)]).toEqual([16, 0, 0, -1]);
  });
});
