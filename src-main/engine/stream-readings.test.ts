// Each stream is written under one reading, and its points are worked from the standard or from what TMC2 does.
import { describe, expect, test } from 'vitest';
import { Editor } from '@shared/author/edit/editor';
import { bytesOf, memorySource } from '@shared/base/byte-source';
import { buildFromText } from '@shared/document/build';
import { seiNal, tileNal, writeStream } from '@shared/document/compose';
import { dumpStream } from '@shared/document/dump';
import { NalType } from '@shared/syntax/atlas/nal-types';
import { openPainted, pointsOf } from '@test/painted-streams';
import { bitstreamOf, cubeFaces, idrTile, intra, mivUnits, openUnits, pTile, skip, vpccUnits } from '@test/streams';
import { attributesVps, dots, frontPatch, paint, rowsOf } from '@test/vpcc-frames';
import { openStream } from './stream';

const TMC2 = { afps_extension_present_flag: 1 };
const REC_1 = { ptl_profile_reconstruction_idc: 1 };
const unitsOf = (patches: any[], { header, ...parts }: any = {}) =>
  vpccUnits({ ptl: REC_1, nals: [idrTile(patches, header)], ...parts });
const decisionOf = async (stream: any, name: string) =>
  (await stream.readings()).find((decision: any) => decision.name === name);
const zeros = [paint(() => 0)];

describe('patch size', () => {
  // Turned, and 3 blocks along the atlas's x: sample (40, 2) is at u = 2, v = 40.
  const turned = (w: number, h: number) => frontPatch(0, 0, { pdu_orientation_index: 1 }, w, h);
  const videos = { atlas0_occupancy: [dots({ '40,2': 1 })], atlas0_geometry: zeros };

  test.each([
    ['in-atlas', turned(3, 1)],
    ['before-orientation', turned(1, 3)],
  ])('%s is told by the occupancy, whatever the marks', async (value, patch) => {
    const stream = await openPainted(unitsOf([patch], { afps: TMC2 }), videos);
    // Before any frame is asked for.
    expect(stream.metadata(0).atlases[0].patches[0].box).toEqual({ x: 0, y: 0, width: 48, height: 16 });
    expect(await pointsOf(stream)).toMatchObject({ points: [[2, 40, 0]], rules: [] });
    expect(await decisionOf(stream, 'patchSize')).toMatchObject({ value, basis: 'evidence', isDoubtful: false });
  });

  test('an override stands, under either name, and the lost points are told', async () => {
    const stream = await openPainted(unitsOf([turned(3, 1)]), videos, { patchSize: 'before-orientation' });
    const { points, findings } = await pointsOf(stream);
    expect([points, findings]).toMatchObject([
      [],
      [{ severity: 'warning', message: expect.stringContaining('--patch-size in-atlas') }],
    ]);
    const aliased = await openStream(memorySource(writeStream(unitsOf([turned(3, 1)]))), {
      conventions: { patchSize: 'in-atlas' },
    });
    expect(aliased.metadata(0).atlases[0].conventions).toEqual({
      patchSize: 'in-atlas',
      patchOrigin: 'tile',
      farPlanes: 'from-origin',
    });
  });

  test('without evidence or marks every way in warns, and names the flag', async () => {
    const stream = await openStream(memorySource(writeStream(unitsOf([turned(3, 1)]))));
    const doubt = expect.objectContaining({
      rule: 'reading.doubtful',
      message: expect.stringContaining('--patch-size in-atlas'),
    });
    for (const findings of [
      stream.bitstream.streamFindings(),
      (await stream.info()).findings,
      (await stream.decoded(0)).findings,
    ])
      expect(findings).toContainEqual(doubt);
  });

  test('blocks that have an owner either way, but not the same one, are in doubt in spite of marks', async () => {
    const units = unitsOf([frontPatch(0, 0, {}, 2, 2), turned(2, 1)], { afps: TMC2 });
    const stream = await openPainted(units, { ...videos, atlas0_occupancy: [dots({ '16,0': 1, '0,16': 1 })] });
    expect((await pointsOf(stream)).rules).toEqual(['reading.doubtful']);
  });

  test('a reading that changes nothing is no cause for a warning', () => {
    expect(openUnits(unitsOf([turned(2, 2), frontPatch(4, 0, {}, 3, 1)])).findings()).toEqual([]);
  });

  test('one that first matters after the frames that are looked at warns in that group', () => {
    const groups = Array.from({ length: 40 }, (_, i) => unitsOf([i < 39 ? frontPatch(0, 0) : turned(3, 1)]));
    const bitstream = openUnits(groups.flat());
    expect([0, 39].map((frame) => bitstream.findings([frame]).length)).toEqual([0, 1]);
  });

  test('frames without a turned patch are passed over', async () => {
    const nals = Array.from({ length: 10 }, (_, lsb) =>
      tileNal(lsb ? NalType.TRAIL_R : NalType.IDR_N_LP, { ath_atlas_frm_order_cnt_lsb: lsb }, [
        lsb < 9 ? frontPatch(0, 0, {}, 3, 1) : turned(3, 1),
      ]),
    );
    const all = {
      atlas0_occupancy: Array(10).fill(videos.atlas0_occupancy[0]),
      atlas0_geometry: Array(10).fill(zeros[0]),
    };
    expect(await pointsOf(await openPainted(vpccUnits({ afps: TMC2, nals }), all), 9)).toMatchObject({
      points: [[2, 40, 0]],
      rules: [],
    });
  });

  test('one stray patch does not tell, however often it is predicted from', () => {
    const nals = [idrTile([turned(12, 1)]), pTile(1, [skip()]), pTile(2, [skip()])];
    expect(openUnits(vpccUnits({ afps: TMC2, nals })).readings.patchSize).toBe('before-orientation');
  });

  test('an edit does not tip the evidence', () => {
    const editor = new Editor(memorySource(writeStream(unitsOf([turned(12, 1), turned(10, 1)]))));
    for (const patch of [1, 0])
      editor.apply({ kind: 'patch', frame: 0, atlas: 0, patch, box: { x: 0, y: 0, width: 32, height: 16 } });
    expect(editor.bitstream.frame(0).atlases[0].patches[0].box).toMatchObject({ width: 32, height: 16 });
  });
});

test('a group with other far planes than the first is warned of', () => {
  const bitstream = openUnits([...unitsOf(cubeFaces(80)), ...unitsOf(cubeFaces(1024 - 80))]);
  expect(bitstream.findings([0])).toEqual([]);
  expect(bitstream.findings([1])).toMatchObject([{ message: expect.stringContaining('--far-planes from-top') }]);
});

test("smoothing ends with a sequence that starts late, in spite of TMC2's marks", () => {
  const frames = Array.from({ length: 40 }, (_, lsb) =>
    tileNal(lsb ? NalType.TRAIL_R : NalType.IDR_N_LP, { ath_atlas_frm_order_cnt_lsb: lsb }),
  );
  const asps = { asps_log2_max_atlas_frame_order_cnt_lsb_minus4: 4 };
  const bitstream = openUnits(
    vpccUnits({
      asps,
      afps: TMC2,
      nals: [seiNal('geometry_smoothing', { gs_persistence_flag: 1 }), ...frames, idrTile([])],
    }),
  );
  expect([39, 40].map((frame) => bitstream.frame(frame).atlases[0].activeSei.length)).toEqual([1, 0]);
});

test('a wrong name or value of a reading is refused', async () => {
  const source = memorySource(writeStream(vpccUnits()));
  await expect(openStream(source, { readings: { patchSize: 'big' } as any })).rejects.toThrow(
    'in-atlas or before-orientation',
  );
  await expect(openStream(source, { readings: { size: 'big' } as any })).rejects.toThrow('There is no reading size');
});

describe('bit depth (B.3.2)', () => {
  const deep = (valueAt: any, more: any = {}) => [paint(valueAt, { bitDepth: 10, ...more })];
  const one = unitsOf([frontPatch(0, 0)], { afps: TMC2 });
  const occupied = [dots({ '1,2': 1 })];

  test.each([
    [1, 'clipped'],
    [4, 'scaled'],
    [1020, 'scaled'],
  ])('an occupancy value of %i in 10 bits is %s, and occupied', async (sample, value) => {
    const stream = await openPainted(one, {
      atlas0_occupancy: [dots({ '1,2': sample }, { bitDepth: 10 })],
      atlas0_geometry: zeros,
    });
    expect(await pointsOf(stream)).toMatchObject({ points: [[1, 2, 0]], rules: [] });
    expect(await decisionOf(stream, 'occupancyBitDepth')).toMatchObject({ value, basis: 'evidence' });
  });

  test.each([
    [[50, 100], 'clipped', [50, 100]],
    [[201, 250], 'scaled', [50, 63]],
  ])('depths of %j in patches whose ranges are 63 and 127 are %s', async (samples, value, depths) => {
    const patches = [0, 1].map((x) => frontPatch(x, 0, { pdu_3d_range_d: 64 * (x + 1) }));
    const asps = { asps_normal_axis_max_delta_value_enabled_flag: 1 };
    const stream = await openPainted(unitsOf(patches, { asps, afps: TMC2 }), {
      atlas0_occupancy: [paint((x, y) => Number(x < 32 && x % 16 === 0 && y === 0))],
      atlas0_geometry: deep((x: number) => samples[x >> 4] ?? 0),
    });
    expect(await pointsOf(stream)).toMatchObject({ points: depths.map((depth) => [0, 0, depth]), rules: [] });
    expect(await decisionOf(stream, 'geometryBitDepth')).toMatchObject({ value, basis: 'evidence' });
  });

  test.each([
    ['with', TMC2, 10],
    ['without', {}, 40],
  ])("depths that fit both readings warn, %s TMC2's marks, until one is given", async (_, afps, depth) => {
    const [units, videos] = [
      unitsOf([frontPatch(0, 0)], { afps }),
      { atlas0_occupancy: occupied, atlas0_geometry: deep(() => 40) },
    ];
    const { points, findings } = await pointsOf(await openPainted(units, videos));
    expect([points, findings]).toMatchObject([
      [[1, 2, depth]],
      [{ rule: 'reading.doubtful', message: expect.stringContaining('--geometry-bit-depth') }],
    ]);
    const given = await openPainted(units, videos, { geometryBitDepth: 'clipped' });
    expect(await pointsOf(given)).toMatchObject({ points: [[1, 2, 40]], rules: [] });
  });

  test.each([
    [[100, 128, 128], 'clipped'],
    [[400, 512, 512], 'scaled'],
  ])('grey texture %j is %s', async (samples, value) => {
    const stream = await openPainted(unitsOf([frontPatch(0, 0)], { vps: attributesVps([[0, 3]]), afps: TMC2 }), {
      atlas0_occupancy: occupied,
      atlas0_geometry: zeros,
      atlas0_attribute0: deep((_x: number, _y: number, plane: number) => samples[plane], { chroma: '420' }),
    });
    expect(rowsOf((await pointsOf(stream)).cloud.colours!)).toEqual([[100, 100, 100]]);
    expect(await decisionOf(stream, 'attributeBitDepth')).toMatchObject({ value, basis: 'evidence' });
  });

  test('the first frame decides for all, whichever is asked for first', async () => {
    const nals = [
      idrTile([frontPatch(0, 0)]),
      tileNal(NalType.TRAIL_R, { ath_atlas_frm_order_cnt_lsb: 1 }, [frontPatch(0, 0)]),
    ];
    const stream = await openPainted(vpccUnits({ nals }), {
      atlas0_occupancy: [...occupied, ...occupied],
      atlas0_geometry: [...deep(() => 800), ...deep(() => 40)],
    });
    expect(await pointsOf(stream, 1)).toMatchObject({ points: [[1, 2, 10]], rules: [] });
  });
});

describe('uniform partitions of 128 in an atlas 320 wide (7.5)', () => {
  const afti = {
    afti_single_tile_in_atlas_frame_flag: 0,
    afti_uniform_partition_spacing_flag: 1,
    afti_partition_cols_width_minus1: 1,
    afti_single_partition_per_tile_flag: 1,
  };
  const bytesFor = (tileCount: number, partitions: any) =>
    writeStream(
      vpccUnits({
        vps: { vps_frame_width: [320] },
        asps: { asps_frame_width: 320 },
        afps: { atlas_frame_tile_information: afti },
        nals: Array.from({ length: tileCount }, (_, ath_id) => idrTile([intra(1, 0, 1, 1)], { ath_id })),
      }),
      { readings: { partitions } },
    );

  test.each([
    ['round-down', [0, 128, 0, 128], [128, 192, 128, 192]],
    ['round-up', [0, 128, 256, 0, 128, 256], [128, 128, 64, 128, 128, 64]],
  ])('%s is told by the tiles, and goes through a document', (partitions, lefts, widths) => {
    const bytes = bytesFor(lefts.length, partitions);
    const bitstream = bitstreamOf(bytes);
    const { tiles, patches } = bitstream.frame(0).atlases[0];
    expect(tiles.map(({ box }) => box.width)).toEqual(widths);
    expect([patches.map(({ box }) => box.x - 16), bitstream.findings()]).toEqual([lefts, []]);
    const text = [...dumpStream(memorySource(bytes))].join('');
    expect(text).not.toContain('"bytes"');
    expect(bytesOf(buildFromText(text, 'document').source)).toEqual(bytes);
  });
});

describe('RAW size with a size quantizer of 4', () => {
  const parts = {
    asps: { asps_raw_patch_enabled_flag: 1, asps_patch_size_quantizer_present_flag: 1 },
    header: { ath_patch_size_x_info_quantizer: 2, ath_patch_size_y_info_quantizer: 2 },
  };
  const raw = (w: number, h: number) => ({
    raw_patch_data_unit: { rpdu_2d_size_x_minus1: w - 1, rpdu_2d_size_y_minus1: h - 1, rpdu_points_minus1: 999 },
  });

  test.each([
    ['quantized', raw(64, 4)],
    ['in-blocks', raw(16, 1)],
  ])('%s is told by the points, and does not follow the patch size', (rawSize, patch) => {
    for (const patchSize of [undefined, 'in-atlas', 'before-orientation']) {
      const [atlas] = openUnits(unitsOf([patch], parts), { patchSize }).frame(0).atlases;
      expect([atlas.readings.rawSize, atlas.patches[0].box]).toEqual([rawSize, { x: 0, y: 0, width: 256, height: 16 }]);
    }
  });
});

test.each([
  ['patch', { '0,0': 1, '8,0': 1 }, [1, 9]],
  ['block', { '8,0': 1, '15,0': 1 }, [0, 7]],
])('a mirrored patch 10 wide that starts at the edge of its %s', async (value, samples, us) => {
  const units = unitsOf([frontPatch(0, 0, { pdu_orientation_index: 5 }, 10, 10)], {
    asps: { asps_use_eight_orientations_flag: 1, asps_patch_size_quantizer_present_flag: 1 },
    header: { ath_patch_size_x_info_quantizer: 0, ath_patch_size_y_info_quantizer: 0 },
  });
  const stream = await openPainted(units, { atlas0_occupancy: [dots(samples)], atlas0_geometry: zeros });
  expect((await pointsOf(stream)).points.map(([u]) => u)).toEqual(us);
  expect(await decisionOf(stream, 'mirrorEdge')).toMatchObject({ value, basis: 'evidence' });
});

test.each([
  ['atlas', [16, 0]],
  ['patch', [0, 16]],
])('the second PLR block mode in the order of the %s', async (plrOrder, [x, y]) => {
  const plr_data = { plrd_level: [0], plrd_present_block_flag: [[0, 1, 0, 0]] };
  const plri = { plri_map_present_flag: [1], plri_number_of_modes_minus1: [1], plri_minimum_depth: [[0, 2]] };
  const units = unitsOf([frontPatch(0, 0, { pdu_orientation_index: 1, plr_data }, 2, 2)], {
    asps: { asps_plr_enabled_flag: 1, asps_plr_information: plri },
  });
  const videos = { atlas0_occupancy: [dots({ '16,0': 1, '0,16': 1 })], atlas0_geometry: zeros };
  const { points } = await pointsOf(await openPainted(units, videos, { plrOrder }));
  expect(points.filter(([, , depth]) => depth > 0)).toEqual([[y, x, 2]]);
});

test('a MIV depth range of 3 steps of 4 is 11 in the standard and 12 in TMIV, and is in doubt without marks (8.4.7.3)', () => {
  const units = mivUnits({
    asps: { asps_normal_axis_limits_quantization_enabled_flag: 1, asps_normal_axis_max_delta_value_enabled_flag: 1 },
    nals: [idrTile([intra(0, 0, 1, 1, { pdu_3d_range_d: 3 })], { ath_pos_delta_max_d_quantizer: 2 })],
  });
  const under = (depthRange?: string) => {
    const bitstream = openUnits(units, { depthRange });
    return [bitstream.frame(0).atlases[0].patches[0].rangeD, bitstream.findings().length];
  };
  expect([under(), under('minus-one'), under('whole-steps')]).toEqual([
    [11, 1],
    [11, 0],
    [12, 0],
  ]);
});

test('TMC2 13 and 14 signal Rec0 and mean every stage, so their duplicate points go', async () => {
  const countWith = async (ptl: any) => {
    const units = vpccUnits({
      ptl,
      vps: { vps_map_count_minus1: [1] },
      asps: { asps_map_count_minus1: 1, asps_vpcc_extension: { asps_vpcc_remove_duplicate_point_enabled_flag: 1 } },
      nals: [tileNal(NalType.TSA_N, {}, [frontPatch(0, 0)])],
    });
    const { points, rules } = await pointsOf(
      await openPainted(units, { atlas0_occupancy: [dots({ '0,0': 1 })], atlas0_geometry: [...zeros, ...zeros] }),
    );
    return [points.length, ...rules];
  };
  expect([await countWith({}), await countWith({ ptl_reserved_0xffff_16bits: 0 })]).toEqual([[2], [1]]);
});
