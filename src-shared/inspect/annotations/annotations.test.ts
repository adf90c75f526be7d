import { describe, expect, test } from 'vitest';
import {
  annotated,
  VIDEO_MESSAGES,
  cameraSei,
  labelsSei,
  objectsSei,
  patchesSei,
  rectangleSei,
  timeCodeSei,
  viewportSei,
} from '@test/annotated';
import { withVui } from '@test/check/streams';
import { bitstreamOf, idrTile, intra, mivUnits, openUnits, pTile, vpccUnits } from '@test/streams';
import { frontPatch, paint, rowsOf, video, vpccFrame } from '@test/vpcc-frames';
import { seiNal } from '../../document/compose';
import { reconstruct } from '../../reconstruction';
import { viewPoint } from '../../space/camera';
import { toDisplayCloud } from '../display/cloud';
import { SyntaxTree } from '../syntax-tree';
import { annotationsAt } from '.';
import { assistanceOf } from './assistance';
import { frameMarksOf } from './marks';
import { cloudOfObjects, filterByObjects } from './object-points';
import { objectsNamed, sceneObjectsOf } from './objects';
import { describeSpace } from './space';
import { cameraOfViewport } from './viewports';

const PATCHES = [intra(0, 0, 1, 1), intra(1, 0, 1, 1), intra(2, 0, 1, 1)];

/** A V-PCC stream with these messages before each frame. */
const streamWith = (...frames: any[][]) =>
  openUnits(vpccUnits({ nals: frames.flatMap((sei, i) => [...sei, i === 0 ? idrTile(PATCHES) : pTile(i, PATCHES)]) }));

const nameAt = (bitstream: any, address: any) => new SyntaxTree(bitstream).lineage(address).at(-1)?.name;

describe('scene objects', () => {
  test('updates add up, keep what they leave out, and are cancelled and reset', () => {
    const bitstream = streamWith(
      [
        labelsSei({ 1: 'head', 2: 'tail' }),
        objectsSei(
          [
            { index: 7, label: 1, box: [1, 2, 3, 4, 5, 6] },
            { index: 9, label: 2 },
          ],
          { soi_3d_bounding_box_scale_log2: 2 },
        ),
        patchesSei({ 0: [7], 2: [7, 9], 5: [9] }),
        rectangleSei(3, [9], { x: 16, y: 0, width: 8, height: 4 }),
      ],
      [
        objectsSei([{ index: 7, isHidden: true }]),
        labelsSei({ 2: null }),
        patchesSei({ 0: [], 1: [9] }),
        rectangleSei(3, [7]),
      ],
      [
        objectsSei([{ index: 9, cancels: true }]),
        patchesSei({ 1: [7] }, { pi_tile_cancel_flag: [1] }),
        rectangleSei(3, []),
      ],
      [
        objectsSei([{ index: 4 }], { soi_reset_flag: 1, soi_persistence_flag: 0 }),
        patchesSei({}, { pi_reset_flag: 1 }),
      ],
      [],
    );
    const objects = (frame: number) =>
      annotationsAt(bitstream, frame).objects.map(({ index, label, patches, rectangles, isHidden }) => [
        index,
        label,
        patches.map((patch) => patch.index),
        rectangles.map(({ box }) => Object.values(box)),
        isHidden,
      ]);
    expect([0, 1, 2, 3, 4].map(objects)).toEqual([
      [
        [7, 'head', [0, 2], [], false],
        [9, 'tail', [2], [[16, 0, 8, 4]], false],
      ],
      [
        [7, 'head', [2], [[16, 0, 8, 4]], true],
        [9, undefined, [1, 2], [], false],
      ],
      [[7, 'head', [1], [], true]],
      [[4, undefined, [], [], false]],
      [],
    ]);
    const [head] = annotationsAt(bitstream, 1).objects;
    expect(head.bounds).toEqual({ min: [4, 8, 12], max: [20, 28, 36] });
    const addresses = [
      head.addresses.object,
      head.addresses.label,
      head.patches[0].address,
      head.rectangles[0].address,
    ];
    expect(addresses.map((address) => nameAt(bitstream, address))).toEqual([
      'soi_object_idx',
      'oli_label',
      'pi_patch_idx',
      'vri_rectangle_idx',
    ]);
  });

  test('the association in common atlas data names the atlases of an object', () => {
    const association = seiNal('atlas_object_association', {
      aoa_num_atlases_minus1: 1,
      aoa_num_updates: 2,
      aoa_log2_max_object_idx_tracked_minus1: 3,
      aoa_atlas_id: [5, 0],
      aoa_object_idx: [3, 2],
      aoa_object_in_atlas: [
        [1, 0],
        [1, 1],
      ],
    });
    const { objects } = annotationsAt(openUnits(mivUnits({ common: [objectsSei([{ index: 3 }]), association] })), 0);
    expect(objects.map(({ index, atlases, addresses }) => [index, atlases, addresses.object !== undefined])).toEqual([
      [2, [0, 5], false],
      [3, [5], true],
    ]);
  });

  test('an object has the points of its patches and rectangles, or else of its box before adaptation', () => {
    const frame = vpccFrame({
      asps: withVui({ vui_anchor_point_present_flag: 1, vui_anchor_point: [10, 0, 0] }),
      patches: [frontPatch(0, 0), frontPatch(1, 0, { pdu_3d_offset_u: 100 })],
      before: [
        labelsSei({ 1: 'both' }),
        objectsSei([
          { index: 0, label: 1, box: [0, 0, 0, 1, 1, 1] },
          { index: 1, label: 1 },
          { index: 2, box: [103, 2, 0, 1, 0, 9] },
        ]),
        patchesSei({ 1: [0] }),
        rectangleSei(0, [1], { x: 15, y: 3, width: 2, height: 1 }),
      ],
      videos: [
        video(
          'occupancy',
          paint(() => 1),
        ),
        video(
          'geometry',
          paint(() => 5),
        ),
      ],
    });
    const { metadata } = frame;
    const { cloud } = reconstruct(frame, { origins: true });
    const named = (name: any) => objectsNamed(sceneObjectsOf(metadata), [name]);
    const pointsOf = (name: any) => rowsOf(cloudOfObjects(cloud, named(name), metadata, {}).positions);
    expect(pointsOf(0).map(([x]) => x >= 90)).toEqual(Array(256).fill(true));
    expect(pointsOf(1)).toEqual([
      [5, 3, 5],
      [90, 3, 5],
    ]);
    expect(pointsOf(2)).toEqual([
      [93, 2, 5],
      [94, 2, 5],
    ]);
    expect(pointsOf('both').length).toBe(257);
    const shown = toDisplayCloud(cloud, { metadata });
    expect(rowsOf(filterByObjects(shown, named(1), 'theirs', metadata, {}).origins!.samples, 2)).toEqual([
      [15, 3],
      [16, 3],
    ]);
    expect(filterByObjects(shown, named(1), 'others', metadata, {}).count).toBe(510);
  });
});

describe('viewports', () => {
  const QUARTER_TURN = [0, 0, Math.SQRT1_2];
  const near = (values: number[]) => values.map((value) => expect.closeTo(value, 1));

  test('a position holds until the next of its ID, and looks through the camera that it names', () => {
    const bitstream = streamWith(
      [cameraSei(), viewportSei([1, 2, 3], QUARTER_TURN)],
      [
        viewportSei([0, 0, 0], undefined, {
          vp_viewport_id: 4,
          vp_camera_parameters_present_flag: 0,
          vp_center_view_flag: 0,
          vp_left_view_flag: 1,
          vp_persistence_flag: 0,
        }),
      ],
      [viewportSei([7, 8, 9])],
    );
    const at = (frame: number) => annotationsAt(bitstream, frame).viewports;
    expect(
      [0, 1, 2].map((frame) =>
        at(frame).map(({ id, eye, position, lens }) => [id, eye, position[0], lens?.projection]),
      ),
    ).toEqual([
      [[0, 'centre', 1, 'perspective']],
      [
        [0, 'centre', 1, 'perspective'],
        [4, 'left', 0, undefined],
      ],
      [[0, 'centre', 7, 'perspective']],
    ]);
    // Turned a quarter about z it looks along +y, and -x is to its left. With 90 degrees, 45 reach the picture's edge.
    expect(viewPoint(cameraOfViewport(at(0)[0], 200), [-9, 12, 5])).toEqual(near([0, 30, 10]));
    expect(nameAt(bitstream, at(2)[0].addresses.camera)).toBe('viewport_camera_parameters');
  });

  test.each([
    [
      { vcp_camera_type: 0, vcp_erp_horizontal_fov: 180 * 2 ** 16, vcp_erp_vertical_fov: 90 * 2 ** 16 },
      [1, 1, 0],
      [50, 50],
    ],
    [{ vcp_camera_type: 2, vcp_ortho_aspect_ratio: 2, vcp_ortho_horizontal_size: 4 }, [9, 1, 0.5], [50, 25]],
  ])('the picture of camera %# has left on its left and up at its top', (camera, place, pixel) => {
    const [viewport] = annotationsAt(streamWith([cameraSei(camera), viewportSei([0, 0, 0])]), 0).viewports;
    expect(viewPoint(cameraOfViewport(viewport, 200), place as any).slice(0, 2)).toEqual(near(pixel));
  });
});

describe('marks in time', () => {
  test('a time code takes what it leaves out from the one before it', () => {
    const offset = { counting_type: 1, time_offset_length: 4, time_offset_value: -5, discontinuity_flag: 1 };
    const bitstream = streamWith(
      [timeCodeSei(1, [])],
      [timeCodeSei(24, [3, 2, 1])],
      [timeCodeSei(0, [4])],
      [timeCodeSei(10, [], offset)],
    );
    expect(frameMarksOf(bitstream.groups[0]).map(({ text, seconds }: any) => [text, seconds])).toEqual([
      ['--:--:--:01', undefined],
      ['01:02:03:24', 3723.96],
      ['01:02:04:00', 3724],
      ['01:02:04:10 -5/25 s (discontinuous)', 3724.2],
    ]);
  });

  test('a broken link withholds the frames up to its recovery point, and no reconstruction its own', () => {
    const point = (recovery_afoc_cnt: number, broken_link_flag: number) =>
      seiNal('recovery_point', { recovery_afoc_cnt, broken_link_flag, exact_match_flag: 1 });
    const bitstream = streamWith([], [point(2, 1)], [], [], [seiNal('no_reconstruction')], [point(5, 0)]);
    const marks = frameMarksOf(bitstream.groups[0]);
    expect(marks.map(({ frame, kind, recoveredAt }: any) => [frame, kind, recoveredAt])).toEqual([
      [1, 'recovery point', 3],
      [1, 'broken link', undefined],
      [2, 'broken link', undefined],
      [4, 'no reconstruction', undefined],
      [5, 'recovery point', undefined],
    ]);
    expect(marks.slice(2, 4).map(({ address }) => nameAt(bitstream, address))).toEqual([
      'recovery_point',
      expect.stringMatching(/no_reconstruction|sei_message/),
    ]);
  });
});

test('a frame that is not output is marked', () => {
  const nals = [
    idrTile(PATCHES, { ath_atlas_output_flag: 1 }),
    ...[0, 1].map((flag, i) => pTile(i + 1, PATCHES, { ath_atlas_output_flag: flag })),
  ];
  const bitstream = openUnits(vpccUnits({ afps: { afps_output_flag_present_flag: 1 }, nals }));
  expect(frameMarksOf(bitstream.groups[0])).toMatchObject([{ kind: 'not output', frame: 1, address: { nal: 3 } }]);
});

test('the VUI gives axes, a unit, an anchor point and a display box', () => {
  const vui = {
    vui_coordinate_system_parameters_present_flag: 1,
    coordinate_system_parameters: { csp_forward_axis: 2, csp_delta_left_axis_minus1: 0, csp_left_sign: 0 },
    vui_unit_in_metres_flag: 1,
    vui_display_box_info_present_flag: 1,
    vui_display_box_origin: [1, 2, 3],
    vui_display_box_size: [10, 20, 30],
    vui_anchor_point_present_flag: 1,
    vui_anchor_point: [4, 5, 6],
  };
  const casps = { casps_miv_extension: { casme_vui_params_present_flag: 1, vui_parameters: vui } };
  for (const bitstream of [openUnits(vpccUnits({ asps: withVui(vui) })), openUnits(mivUnits({ casps }))]) {
    const { space } = annotationsAt(bitstream, 0);
    expect(Object.fromEntries(describeSpace(space!))).toEqual({
      Axes: '+z forward, -x left, +y up (left-handed)',
      Unit: 'metre',
      'Anchor point': '4, 5, 6',
      'Display box': '10 x 20 x 30 at 1, 2, 3',
    });
    expect(nameAt(bitstream, space!.address)).toBe('vui_parameters');
  }
});

test("a video's regions and depth representation hold for each map of later frames", () => {
  const bitstream = bitstreamOf(annotated('resources/sample-vpcc.bin', [], undefined, VIDEO_MESSAGES));
  const { videos } = annotationsAt(bitstream, 2);
  const region = { id: 5, label: 'hand', box: { x: 64, y: 32, width: 96, height: 64 } };
  expect(videos).toMatchObject(
    [0, 1].map((map) => ({ id: { component: 'geometry', map }, regions: [region], depth: { zNear: 1.5, zFar: 8 } })),
  );
  expect(nameAt(bitstream, videos[0].regions[0].address)).toBe('PREFIX_SEI_NUT');
  expect(annotationsAt(bitstream, 8).videos).toEqual([]);
});

describe('geometry assistance', () => {
  const range =
    (prefix: string) =>
    (min: number, max: number, more: any = {}) => ({
      [`${prefix}_zmin_delta`]: min,
      [`${prefix}_zmax_delta`]: max,
      ...more,
    });
  const blocksAt = (sei: any[], frame: number) => {
    const [group] = openUnits(mivUnits({ nals: [...sei, idrTile([])] })).groups;
    group.assumeFrameCount(3);
    return assistanceOf(group, frame).flatMap(({ cells }) =>
      cells.flat(2).map(({ box, range: found }) => [...Object.values(box), found]),
    );
  };

  test('ranges are predicted from the left and the top, and a skipped block keeps that of the frame before', () => {
    const delta = range('gas');
    const message = (block: any[][]) =>
      seiNal('geometry_assistance', {
        gas_qs: 2,
        gas_log2_bw_minus2: 2,
        assisted_view: [{ gas_projection_plane_height_minus1: 31, gas_projection_plane_width_minus1: 31, block }],
      });
    const unequal = { gas_split_flag: 1, gas_split_orientation_flag: 1, gas_split_first_block_bigger: 1 };
    const skip = { gas_skip_flag: 1 };
    const sei = [
      message([
        [delta(5, 20), { ...unequal, sub_block: [[delta(1, 1), delta(-2, 4)]] }],
        [delta(0, -5), delta(1, 1, { gas_ltmin_flag: 1, gas_ltmax_flag: 0 })],
      ]),
      message([
        [skip, delta(1, 0)],
        [skip, skip],
      ]),
    ];
    expect(blocksAt(sei, 0)).toEqual([
      [0, 0, 16, 16, [10, 40]],
      [16, 0, 12, 16, [12, 42]],
      [28, 0, 4, 16, [8, 50]],
      [0, 16, 16, 16, [10, 30]],
      [16, 16, 16, 16, [14, 32]],
    ]);
    expect(blocksAt(sei, 1).map((block) => block.at(-1))).toEqual([
      [10, 40],
      [12, 40],
      [10, 30],
      [14, 32],
    ]);
    expect(blocksAt(sei, 2)).toEqual([]);
    expect(blocksAt(sei.slice(1), 0).map((block) => block.at(-1))).toEqual(Array(4).fill(undefined));
  });

  test('blocks of the extended message split again', () => {
    const delta = range('bbgf');
    const halves = (...parts: any[]) => ({
      bbgf_split_flag: 1,
      bbgf_split_symmetry_flag: 1,
      sub_block: parts.map((part) => [part]),
    });
    const features = {
      bbgf_qs: 1,
      bbgf_log2_bw_minus2: 2,
      bbgf_max_number_of_splits: 2,
      bbgf_projection_plane_height_minus1: 15,
      bbgf_projection_plane_width_minus1: 15,
      block: [[halves(delta(3, 9), halves(delta(1, 1), delta(1, 1)))]],
    };
    const message = {
      ega_assistance_present_flag: [1],
      ega_assistance_type_present_flag: [[1]],
      block_based_geometry_features: [features],
    };
    expect(blocksAt([seiNal('extended_geometry_assistance', message)], 0)).toEqual([
      [0, 0, 16, 8, [3, 9]],
      [0, 8, 16, 4, [4, 10]],
      [0, 12, 16, 4, [5, 11]],
    ]);
  });
});
