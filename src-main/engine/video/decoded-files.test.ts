import { copyFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { writeStream } from '@shared/document/compose';
import { cli } from '@test/cli';
import { corpusFile, expectedOf, hasCorpus } from '@test/corpus';
import { scratchFolder } from '@test/scratch';
import { idrTile, mivUnits, pTile, vpccUnits } from '@test/streams';
import { openStream } from '../stream';

/** Pictures of 4 by 2 in 4:2:0, each filled with one of `values`. */
const pictures = (values: number[], Samples: any = Uint8Array) =>
  new Uint8Array(Samples.from(values.flatMap((value) => Array(12).fill(value))).buffer);

function folderOf(files: Record<string, Uint8Array | string>) {
  const folder = scratchFolder();
  for (const [name, bytes] of Object.entries(files)) writeFileSync(path.join(folder, name), bytes);
  return folder;
}

async function open(folder: string, name: string, decoded?: string) {
  const stream = await openStream(path.join(folder, name), { decoded });
  onTestFinished(() => stream.close());
  return stream;
}

/** For each frame, the first sample of each plane of one component. */
async function samplesOf(stream: any, component: string, plane = 0) {
  const frames = await Promise.all(Array.from({ length: stream.frameCount }, (_, i) => stream.decoded(i)));
  return frames.map(
    ({ videos }) => videos.find(({ id }: any) => id.component === component)?.pictures[0].planes[plane][0],
  );
}

const vpccGroups = (ids: number[]) => {
  const groups = ids.map((id) => vpccUnits({ vps: { vps_v3c_parameter_set_id: id } }));
  for (const [i, units] of groups.entries()) units[1].v3c_unit_header.vuh_v3c_parameter_set_id = ids[i];
  return writeStream(groups.flat());
};

describe('files named by TMC2', () => {
  test('serve the group of their VPS, decoded ones before the input of the encoder', async () => {
    const folder = folderOf({
      's.bin': vpccGroups([3, 4]),
      's_GOF3_geometry_4x2_8bit_p420.yuv': pictures([1]),
      's_GOF3_geometry_rec_4x2_8bit_p420.yuv': pictures([2]),
      's_GOF4_geometry_4x2_8bit_p420.yuv': pictures([3]),
      's_dec_GOF4_geometry_rec_4x2_10bit_p420.yuv': pictures([900], Uint16Array),
      'other_GOF3_occupancy_rec_4x2_8bit_p420.yuv': pictures([5]),
    });
    const stream = await open(folder, 's.bin');
    expect(await samplesOf(stream, 'geometry')).toEqual([2, 900]);
    expect(await samplesOf(stream, 'occupancy')).toEqual([undefined, undefined]);
  });

  test('of the decoder serve only the last group with their ID', async () => {
    const ids = Array.from({ length: 17 }, (_, i) => i % 16);
    const stream = await open(
      folderOf({ 's.bin': vpccGroups(ids), 's_dec_GOF0_geometry_rec_4x2_8bit_p420.yuv': pictures([7]) }),
      's.bin',
    );
    expect(await samplesOf(stream, 'geometry')).toEqual([...Array(16).fill(undefined), 7]);
  });

  test('in R, G, B come in coded order', async () => {
    const files = { 's.bin': vpccGroups([0]), 's_dec_GOF0_attribute_rec_1x1_8bit_p444.rgb': Uint8Array.of(10, 20, 30) };
    const { videos } = await (await open(folderOf(files), 's.bin')).decoded(0);
    expect(videos[0]!.pictures[0]!.planes.map((plane) => plane[0])).toEqual([20, 30, 10]);
  });
});

describe('files named by TMIV', () => {
  const stream = writeStream([...mivUnits(), ...mivUnits()]);
  const values = [1, 2, 3, 4, 5, 6];
  const files = { 'A_RP0.bit': stream, 'A_RP0_geo_c00_4x2_yuv420p10le.yuv': pictures(values, Uint16Array) };

  test('say how many frames there are', async () => {
    const opened = await open(folderOf(files), 'A_RP0.bit');
    expect(await samplesOf(opened, 'geometry')).toEqual(values);
    expect(opened.bitstream.groups.map(({ frameCount }) => frameCount)).toEqual([4, 2]);
  });

  test('are shared out by the intra period that the encoder wrote down', async () => {
    const opened = await open(
      folderOf({ ...files, 'A_RP0.json': '[{ "irap_frame_indices": [ 0, 5 ] }]' }),
      'A_RP0.bit',
    );
    expect(opened.bitstream.groups.map(({ frameCount }) => frameCount)).toEqual([5, 1]);
  });
});

describe('a folder given with --decoded', () => {
  const folder = () => folderOf({ 's.bin': vpccGroups([0, 1]) });

  test('may have the files under another name, and they serve only the groups that they reach', async () => {
    const stream = await open(
      folder(),
      's.bin',
      folderOf({ 'x_atlas0_geometry_from1_4x2_yuv420p.yuv': pictures([9]) }),
    );
    expect(await samplesOf(stream, 'geometry')).toEqual([undefined, 9]);
    expect((await stream.decoded(0)).findings.map(({ rule }) => rule)).toEqual(['video.absent']);
  });

  test('gives a finding for a frame past the end of a file', async () => {
    const bytes = writeStream(vpccUnits({ nals: [idrTile([]), pTile(1, [])] }));
    const stream = await open(
      folderOf({ 's.bin': bytes }),
      's.bin',
      folderOf({ 's_geo_c00_4x2_yuv420p.yuv': pictures([9]) }),
    );
    expect((await stream.decoded(1)).findings.map(({ rule }) => rule)).toEqual(['video.missing-picture']);
  });

  test.each([
    [{ 'notes.txt': '' }, 'holds no YUV files'],
    [
      { 'a_geo_c00_4x2_yuv420p.yuv': pictures([1]), 'b_geo_c00_4x2_yuv420p.yuv': pictures([1]) },
      'several streams (a, b)',
    ],
    [{ 's_geo_c00_4x4_yuv420p.yuv': pictures([1]) }, 'no whole number of pictures of 4x4, 8 bits, 4:2:0'],
    [{ 's_geo_c07_4x2_yuv420p.yuv': pictures([1]) }, 'does not have'],
  ])('is refused with the cause (%#)', async (files, words) => {
    await expect(open(folder(), 's.bin', folderOf(files))).rejects.toThrow(words);
  });

  test.skipIf(!hasCorpus)('takes what export --yuv wrote', async () => {
    const [name, decoded, elsewhere] = ['vpcc/ld-inter-3gof.bin', scratchFolder(), scratchFolder()];
    expect(cli(['export', corpusFile(name), '--yuv', decoded]).status).toBe(0);
    copyFileSync(corpusFile(name), path.join(elsewhere, 'renamed.bin'));
    const failing = ['--decoder', 'hevc=no-such-decoder {in} {out}'];
    const { videos } = cli([
      'info',
      path.join(elsewhere, 'renamed.bin'),
      '--md5',
      '--json',
      '--decoded',
      decoded,
      ...failing,
    ]).json();
    expect(videos.map(({ md5 }: any) => md5)).toEqual(expectedOf(name).videos.map(({ md5 }: any) => md5));
  });
});
