import { describe, expect, test } from 'vitest';
import { attributes, mivFrame, near, patch, twoAtlases, video, view, withAxes } from '@test/miv';
import { seiNal } from '../document/compose';
import { prepareFrame } from './atlases';
import { probeMiv } from './probe';
import { rebuildView } from './pruned-view';
import { reconstructMiv } from './reconstruct';
import { NO_DEPTH, occupancyOf } from './samples';
import { atlasPosition, cutSheets } from './sheets';

const flat = video('geometry', 500);
const grey = video('attribute', 502);

/** The point of an atlas sample, on which the cloud and the probe must agree; or the probe's reason for none. */
function pointAt(frame, x: number, y: number, options = {}) {
  const { cloud } = reconstructMiv(frame, { ...options, origins: true });
  const index = cloud.origins!.x.findIndex((column, i) => column === x && cloud.origins!.y[i] === y);
  const [history] = probeMiv(frame, [{ atlas: 0, x, y }], options);
  expect(history.points).toHaveLength(index < 0 ? 0 : 1);
  if (index < 0) return history.reason;
  const position = [...cloud.positions.subarray(3 * index, 3 * index + 3)];
  const colour = cloud.colours && [...cloud.colours.subarray(3 * index, 3 * index + 3)];
  expect(history.points[0].position).toEqual(near(position));
  expect([history.points[0].colour, history.patch]).toEqual([colour, cloud.origins!.patch[index]]);
  return { position, colour };
}

/** The samples of the first atlas, where they lie in it. */
function atlasSamples(decoded, options = {}) {
  const { raster, sheets } = cutSheets(prepareFrame(decoded, options));
  const samples = { disparity: new Float32Array(64 * 32), luma: [], chroma: [] };
  for (const sheet of sheets) {
    for (let at = 0; at < sheet.width * sheet.height; at++) {
      const [i, j] = [at % sheet.width, Math.floor(at / sheet.width)];
      const [x, y] = atlasPosition(sheet, i, j);
      for (const key in samples) samples[key][64 * y + x] = raster[key][sheet.start + j * sheet.stride + i];
    }
  }
  return samples;
}

/** Of a sample of the view, at a depth of 2. */
const positionOf = (column: number, row: number) => near([2, (16 - column - 0.5) / 5, (8 - row - 0.5) / 5]);

describe('from the atlas to the view', () => {
  test.each([
    [0, 1, 2],
    [1, 2, 1],
    [2, 2, 4],
    [3, 4, 1],
    [4, 1, 1],
    [5, 4, 2],
    [6, 1, 4],
    [7, 1, 1],
  ])('orientation %i takes sample (1, 2) of a 6 by 4 patch to (%i, %i)', (orientation, u, v) => {
    const frame = mivFrame({
      patches: [patch(8, 8, 6, 4, { orientation, offsetU: 10, offsetV: 3 })],
      videos: [flat, grey],
    });
    expect(pointAt(frame, 9, 10).position).toEqual(positionOf(10 + u, 3 + v));
    expect(pointAt(frame, 14, 10)).toContain("outside the patch's rectangle");
  });

  test("the level of detail scales the patch's own axes, and fills the pruned view", () => {
    const patches = [patch(0, 0, 4, 8, { orientation: 1, lodX: 2, lodY: 3, offsetU: 1 })];
    const frame = mivFrame({ patches, videos: [flat, video('attribute', (x, y) => 100 + 10 * y + x)] });
    expect(pointAt(frame, 3, 5).position).toEqual(positionOf(11, 9));
    const { picture, disparity } = rebuildView(frame, 0);
    expect([...picture.planes[0].subarray(9 * 32 + 10, 9 * 32 + 14)]).toEqual([143, 153, 153, 163]);
    expect(disparity.filter((value) => value === 0.5)).toHaveLength(16 * 12);
    expect(picture.planes.map((plane) => plane[0])).toEqual([64, 512, 512]);
  });

  test('the later patch takes a block, and margins follow the orientation', () => {
    const turned = patch(8, 0, 8, 8, { orientation: 1, miv: { marginU: 1, marginV: 2 } });
    const frame = mivFrame({ patches: [patch(0, 0, 32, 16), turned], videos: [flat, grey] });
    expect(reconstructMiv(frame).cloud.count).toBe(32 * 16 - 64 + 4 * 6);
    expect(pointAt(frame, 10, 1).position).toEqual(positionOf(1, 2));
    expect(pointAt(frame, 9, 1)).toContain('margin');
    expect(pointAt(frame, 9, 1, { stages: { patchMargins: false } }).position).toEqual(positionOf(1, 1));
    expect(pointAt(frame, 40, 1)).toContain('no patch');
  });

  test('a patch that leaves the atlas gives what lies inside', () => {
    expect(
      reconstructMiv(mivFrame({ patches: [patch(56, 24, 100, 100, { orientation: 3 })], videos: [flat, grey] })).cloud
        .count,
    ).toBe(64);
  });
});

describe('depth and occupancy', () => {
  test("geometry is clamped to the patch's range, and then offset", () => {
    const frame = mivFrame({
      patches: [patch(0, 0, 8, 8, { offsetD: 200, rangeD: 50 })],
      videos: [video('geometry', (x) => 50 * x), grey],
    });
    expect([0, 1, 7].map((x) => pointAt(frame, x, 0).position[0])).toEqual(near([5, 4, 4]));
  });

  test("a patch's threshold takes the place of the view's", () => {
    const views = [view({ depth: { ...view().depth, occupancyThreshold: 4 } })];
    const patches = [patch(0, 0, 8, 1), patch(0, 8, 8, 1, { miv: { depthOccThreshold: 7 } })];
    const frame = mivFrame({ views, patches, videos: [video('geometry', (x) => x), grey] });
    expect([...reconstructMiv(frame, { origins: true }).cloud.origins!.x]).toEqual([4, 5, 6, 7, 7]);
    expect(pointAt(frame, 6, 8)).toBe('it is not occupied');
  });

  test('the VPS enables embedded occupancy, whether or not the ASPS has its MIV extension', () => {
    const parts = {
      views: [view({ depth: { ...view().depth, occupancyThreshold: 6 } })],
      patches: [patch(0, 0, 8, 1)],
      videos: [video('geometry', (x) => x), grey],
    };
    const frame = mivFrame({ ...parts, asps: { asps_miv_extension_present_flag: 0 } });
    expect(frame.metadata.atlases[0].asps.asps_miv_extension).toBeUndefined();
    expect([...reconstructMiv(frame, { origins: true }).cloud.origins!.x]).toEqual([6, 7]);
    expect(pointAt(frame, 5, 0)).toBe('it is not occupied');
    const vps_extension = [{ vps_extension_type: 2, vps_miv_extension: { vme_embedded_occupancy_enabled_flag: 0 } }];
    expect(reconstructMiv(mivFrame({ ...parts, vps: { vps_extension } })).cloud.count).toBe(8);
  });

  test('occupancy video is enlarged, and its threshold scaled to its bit depth', () => {
    const occupancy_information = [
      { oi_lossy_occupancy_compression_threshold: 10, oi_occupancy_2d_bit_depth_minus1: 9 },
    ];
    const parts = {
      vps: { vps_occupancy_video_present_flag: [1], occupancy_information },
      asme: { asme_embedded_occupancy_enabled_flag: 0 },
    };
    const frame = mivFrame({
      ...parts,
      videos: [flat, grey, video('occupancy', (x) => 39 + x, { width: 16, height: 8 })],
    });
    expect(pointAt(frame, 7, 0)).toBe('it is not occupied');
    expect(pointAt(frame, 8, 0).position).toEqual(positionOf(8, 0));
    expect(pointAt(mivFrame({ ...parts, videos: [flat, grey] }), 8, 0)).toContain('occupancy video is missing');
  });

  test('a constant depth needs no geometry, and transparency comes with the points', () => {
    const frame = mivFrame({
      vps: attributes([0, 2]),
      asme: { asme_patch_constant_depth_flag: 1 },
      patches: [patch(0, 0, 4, 1, { offsetD: 500 })],
      videos: [grey, video('attribute', (x) => 341 * x, { attribute: 1 })],
    });
    expect(pointAt(frame, 0, 0)).toContain('transparent');
    expect(pointAt(frame, 3, 0).position).toEqual(positionOf(3, 0));
    expect([...reconstructMiv(frame).cloud.attributes[0].values]).toEqual([85, 170, 255]);
  });

  test('without geometry there are views, no points, and a finding', () => {
    const frame = mivFrame({ views: [view({ depth: undefined })], videos: [grey] });
    expect(pointAt(frame, 3, 3)).toContain('no depth');
    expect(reconstructMiv(frame).findings).toMatchObject([{ rule: 'miv.no-depth', severity: 'warning' }]);
    expect(rebuildView(frame, 0).picture.planes[0].every((value) => value === 502)).toBe(true);
    expect([0, 40].map((x) => atlasSamples(frame).disparity[x])).toEqual([NO_DEPTH, 0]);
  });
});

describe('geometry upscaling', () => {
  const asme = {
    asme_geometry_scale_enabled_flag: 1,
    asme_geometry_scale_factor_x_minus1: 1,
    asme_geometry_scale_factor_y_minus1: 1,
  };
  const square = video('geometry', (x, y) => (x >= 4 && x < 8 && y >= 2 && y < 6 ? 500 : 250), {
    width: 32,
    height: 16,
  });
  const rowOf = (frame, y: number, options = {}) =>
    [...atlasSamples(frame, options).disparity.subarray(64 * y + 7, 64 * y + 17)]
      .map((value) => (value === 0.5 ? '#' : '.'))
      .join('');

  test('an edge with the colour of the background is eroded, and one with that of the object stays', () => {
    const frame = mivFrame({
      asme,
      videos: [square, video('attribute', (x, y) => (x >= 9 && x < 16 && y >= 4 && y < 12 ? 800 : 200))],
    });
    expect(rowOf(frame, 8)).toBe('..#######.');
    expect(rowOf(frame, 8, { stages: { geometryUpscaling: false } })).toBe('.########.');
    expect(pointAt(frame, 8, 8).position[0]).toBe(4);
  });

  test('without texture only corners are eroded, which have five lower neighbours', () => {
    const frame = mivFrame({ asme, vps: attributes([]), videos: [square] });
    expect([4, 5].map((y) => rowOf(frame, y))).toEqual(['..######..', '.########.']);
  });

  test('an edge between two patches stays, and the SEI message sets the parameters', () => {
    const patches = [patch(0, 0, 8, 16), patch(8, 0, 24, 16)];
    expect(rowOf(mivFrame({ asme, patches, videos: [square, grey] }), 4)).toBe('.#######..');
    const common = [seiNal('geometry_upscaling_parameters', { gup_max_curvature: 6 })];
    expect(rowOf(mivFrame({ asme, common, videos: [square, grey] }), 4)).toBe('.########.');
  });
});

describe('colour', () => {
  const colourOf = (texture, parts = {}) => pointAt(mivFrame({ videos: [flat, texture], ...parts }), 3, 1).colour;

  test("is BT.709 in limited range, in any video format, unless the video's VUI differs", () => {
    expect(colourOf(video('attribute', [250, 409, 960]))).toEqual([255, 0, 0]);
    expect(colourOf(video('attribute', (x) => [250, x === 1 ? 409 : 0, 960], { chroma: '420' }))).toEqual([255, 0, 0]);
    expect(colourOf(video('attribute', 502, { chroma: '400' }))).toEqual([128, 128, 128]);
    expect(colourOf(video('attribute', [235, 128, 128], { bitDepth: 8 }), { vps: attributes([0], 8) })).toEqual([
      255, 255, 255,
    ]);
    expect(colourOf(video('attribute', 64, { colour: { isFullRange: true } }))).toEqual([16, 16, 16]);
    expect(colourOf(video('attribute', [0, 341, 1023], { colour: { isFullRange: true, matrix: 0 } }))).toEqual([
      255, 0, 85,
    ]);
  });

  test('takes the offsets with clipping, and then the chroma scaling', () => {
    const frame = mivFrame({
      patches: [patch(0, 0, 8, 8, { miv: { attributeOffset: [-50, 100, -100] } })],
      views: [view({ chromaScaling: { bitDepth: 10, uMin: 100, uMax: 409, vMin: 900, vMax: 1000 } })],
      videos: [flat, video('attribute', [300, 1000, 720])],
    });
    const { luma, chroma } = atlasSamples(frame);
    expect([luma[0], chroma[0] & 0xffff, chroma[0] >>> 16]).toEqual([250, 409, 960]);
    expect(pointAt(frame, 0, 0).colour).toEqual([255, 0, 0]);
  });

  test('is that of each atlas, in its own bit depth, range and matrix', () => {
    // Red is (63, 102, 240) in limited BT.709, and (76, 85, 255) in full BT.601.
    const frame = twoAtlases(
      video('attribute', [250, 409, 960]),
      video('attribute', [76, 85, 255], { bitDepth: 8, colour: { isFullRange: true, matrix: 6 } }),
    );
    const { cloud, findings } = reconstructMiv(frame);
    expect([[...cloud.colours!.subarray(0, 3)], [...cloud.colours!.subarray(-3)], findings]).toEqual([
      [255, 0, 0],
      [254, 0, 0],
      [],
    ]);
    expect(probeMiv(frame, [{ atlas: 1, x: 0, y: 0 }])[0].points[0].colour).toEqual([254, 0, 0]);
    const { planes } = rebuildView(frame, 0).picture;
    expect([0, 31].map((x) => planes.map((plane) => plane[x]))).toEqual([
      near([250, 409, 960]),
      near([250, 409, 960], -0.7),
    ]);
  });

  test.each([
    [{}, [0, 0, 0], []],
    [{ isFullRange: true, transfer: 8 }, [0, 0, 0], ['miv.packed-range']],
    [{ isFullRange: true, matrix: 1 }, [16, 16, 16], []],
  ])('of packed video that is marked %j', (colour, rgb, rules) => {
    const both = (value: number) => [value, value];
    const packing = {
      pin_geometry_present_flag: 1,
      pin_attribute_present_flag: 1,
      pin_geometry_2d_bit_depth_minus1: 9,
      pin_attribute_count: 1,
      pin_attribute_2d_bit_depth_minus1: [9],
      pin_regions_count_minus1: 1,
      pin_region_type_id_minus2: [1, 2],
      pin_region_top_left_y: [0, 32],
      pin_region_width_minus1: both(63),
      pin_region_height_minus1: both(31),
    };
    const extension = { vps_packed_video_present_flag: [1], packing_information: [packing] };
    const frame = mivFrame({
      vps: { vps_extension: [{ vps_extension_type: 1, vps_packed_video_extension: extension }] },
      videos: [video('packed', (_, y) => (y < 32 ? 500 : 64), { height: 64, chroma: '420', colour })],
    });
    expect(pointAt(frame, 3, 1)).toEqual({ position: positionOf(3, 1), colour: rgb });
    expect(reconstructMiv(frame).findings.map(({ rule }) => rule)).toEqual(rules);
  });

  test('is absent without texture', () => {
    expect(pointAt(mivFrame({ vps: attributes([]), videos: [flat] }), 0, 0)).toEqual({
      position: positionOf(0, 0),
      colour: undefined,
    });
  });
});

describe('what is left out is named', () => {
  test.each([
    [{ patches: [patch(0, 0, 8, 8, { miv: { entityId: 3 } })] }, { entities: [0, 1] }, 'entity, 3', []],
    [
      { patches: [patch(0, 0, 8, 8, { miv: { isInpaint: true } })] },
      { stages: { inpaintedViews: false } },
      'inpainted',
      [],
    ],
    [{ asme: { asme_ancillary_atlas_flag: 1 } }, {}, 'ancillary', ['miv.ancillary']],
    [{ views: [view({ id: 5 })] }, {}, 'names view 0', ['miv.patch-view']],
  ])('case %#', (parts, options, reason, rules) => {
    const frame = mivFrame({ videos: [flat, grey], ...parts });
    expect(pointAt(frame, 0, 0, options)).toContain(reason);
    expect(reconstructMiv(frame, options).findings.map(({ rule }) => rule)).toEqual(rules);
  });
});

test.each([
  ['unsupported.miv-tool', '2 maps', { vps: { vps_map_count_minus1: [1] } }],
  ['unsupported.miv-tool', 'RAW patches', { patches: [patch(0, 0, 8, 8, { type: 'raw' })] }],
  ['unsupported.miv-tool', 'pixel deinterleaving', { asps: { asps_pixel_deinterleaving_enabled_flag: 1 } }],
  ['miv.attribute', 'attribute 1, 2 of', { vps: attributes([0, 3, 0]) }],
  ['unsupported.bit-depth', 'of 18', { vps: attributes([0], 18) }],
  [
    'unsupported.colour-matrix',
    'coefficients 8',
    { videos: [flat, video('attribute', 502, { colour: { matrix: 8 } })] },
  ],
  [
    'unsupported.upscaling',
    'type 2',
    {
      asme: { asme_geometry_scale_enabled_flag: 1, asme_geometry_scale_factor_x_minus1: 1 },
      common: [seiNal('geometry_upscaling_parameters', { gup_type: 2 })],
    },
  ],
])('%s names %s', (rule, words, parts) => {
  expect(reconstructMiv(mivFrame({ videos: [flat, grey], ...parts })).findings).toMatchObject([
    { rule, atlas: 0, message: expect.stringContaining(words) },
  ]);
});

test('textures of different primaries are not mixed without a warning', () => {
  const frame = twoAtlases(...[1, 9].map((primaries) => video('attribute', 502, { colour: { primaries } })));
  expect(reconstructMiv(frame).findings).toMatchObject([{ rule: 'unsupported.mixed-colour', severity: 'warning' }]);
});

test('points are given in the axes of the VUI', () => {
  // The sample lies 2 forward, 2.5 to the left and 1.3 up.
  const frame = mivFrame({ videos: [flat, grey], casps: withAxes });
  expect(pointAt(frame, 3, 1).position).toEqual(near([-2.5, 1.3, -2]));
  expect(reconstructMiv(frame).findings).toEqual([]);
});

test('a patch that lies far outside the atlas has no samples to count', () => {
  const patches = [
    patch(2 ** 30, 0, 8, 8),
    patch(0, 2 ** 30, 8, 8),
    patch(0, 0, 8, 8, { miv: { depthOccThreshold: 1 } }),
  ];
  const frame = mivFrame({
    patches: patches.map((own) => ({ ...own, miv: patches[2].miv })),
    videos: [video('geometry', 500, { width: 32, height: 16 }), grey],
  });
  expect(reconstructMiv(frame, { mostPoints: 16 }).cloud).toMatchObject({ count: 16, wholeCount: 64 });
});

test('derived occupancy is the samples of the patch', () => {
  const frame = prepareFrame(mivFrame({ patches: [patch(8, 8, 2, 2)], videos: [flat, grey] }), {});
  const occupied = [...occupancyOf(frame.atlases[0])].flatMap((value, i) => (value ? [[i % 64, i >> 6]] : []));
  expect(occupied.join(' ')).toBe('8,8 9,8 8,9 9,9');
});

test.each([0, 1, 2, 3, 4, 5, 6, 7])(
  'thinning in orientation %i keeps the points of a lattice, unchanged',
  (orientation) => {
    const frame = mivFrame({ patches: [patch(8, 8, 8, 6, { orientation })], videos: [flat, grey] });
    const listOf = ({ origins, positions }) =>
      [...origins.x].map((x, i) => [x, origins.y[i], ...positions.subarray(3 * i, 3 * i + 3)]);
    const whole = listOf(reconstructMiv(frame, { origins: true }).cloud);
    const { cloud } = reconstructMiv(frame, { origins: true, mostPoints: 6 });
    expect([cloud.count, cloud.wholeCount]).toEqual([6, 48]);
    expect(listOf(cloud)).toEqual(whole.filter(([x, y]) => x % 3 === 0 && y % 3 === 0));
  },
);
