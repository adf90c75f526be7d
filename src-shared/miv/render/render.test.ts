import { describe, expect, test } from 'vitest';
import { attributes, mivFrame, near, patch, twoAtlases, video, view, withAxes } from '@test/miv';
import { seiNal } from '../../document/compose';
import { scenePoint, viewPoint } from '../../space/camera';
import { quaternionOf } from '../../space/rotation';
import { renderViewport } from './index';
import { inheritedWeights } from './pruning-graph';
import { viewWeights } from './weights';

const wall = video('geometry', 500);
const ramp = video('attribute', (x, y) => 200 + 10 * x + 3 * y);
const lumaOf = (frame, camera, options = {}) => renderViewport(frame, camera, options).picture.planes[0];
const row = (luma, y: number, from = 0, to = 32) => [...luma.subarray(32 * y + from, 32 * y + to)];
const moved = (y: number) => view({ position: [0, y, 0] });

test('the camera of a view gives that view, sample for sample', () => {
  const noise = video('attribute', (x, y) => [(x * 97 + y * y * 31) % 1024, (x * 13) % 1024, (y * 57) % 1024], {
    width: 64,
  });
  const { picture } = renderViewport(mivFrame({ videos: [wall, noise] }), view());
  for (const [c, plane] of picture.planes.entries())
    for (const y of [0, 7, 15])
      expect(row(plane, y)).toEqual([...noise.pictures[0].planes[c].subarray(64 * y, 64 * y + 32)]);
});

const PANORAMA = { projection: 'equirectangular', phiMin: -50, phiMax: 50, thetaMin: -25, thetaMax: 25 };
const KINDS = {
  perspective: {},
  equirectangular: PANORAMA,
  orthographic: { projection: 'orthographic', orthoWidth: 4, orthoHeight: 2 },
};

describe.each(Object.entries(KINDS))('from a %s view', (_, sourceKind) => {
  test.each(Object.entries(KINDS))('a %s camera shows each point where it projects', (__, kind) => {
    const source = view(sourceKind);
    const camera = view({ ...kind, position: [0.2, 0.1, -0.05], rotation: quaternionOf([4, -3, 10]) });
    const { picture, pixel } = renderViewport(mivFrame({ views: [source], videos: [wall, ramp] }), camera, {
      pixel: { x: 18, y: 6 },
    });
    const [u, v, depth] = viewPoint(source, pixel!.position!);
    expect(depth).toBeCloseTo(2, 1);
    expect(viewPoint(camera, pixel!.position!).slice(0, 2)).toEqual(near([18.5, 6.5]));
    expect(Math.abs(picture.planes[0][6 * 32 + 18] - (200 + 10 * (u - 0.5) + 3 * (v - 0.5)))).toBeLessThan(1.5);
  });
});

test('a full panorama has no gap at its seam or its poles', () => {
  const sphere = {
    projection: 'equirectangular',
    width: 64,
    height: 32,
    phiMin: -180,
    phiMax: 180,
    thetaMin: -90,
    thetaMax: 90,
  };
  const frame = mivFrame({
    views: [view(sphere)],
    patches: [patch(0, 0, 64, 32)],
    videos: [wall, video('attribute', 700)],
  });
  const camera = view({ ...sphere, position: [0.1, 0, 0], rotation: quaternionOf([100, 20, 0]) });
  const luma = lumaOf(frame, camera, { inpaint: false });
  expect(new Set(luma.subarray(2 * 64, 30 * 64))).toEqual(new Set([700]));
  expect(new Set(lumaOf(frame, camera))).toEqual(new Set([700]));
});

describe('behind a bar at depth 1, before a wall at depth 5', () => {
  const isBar = (x: number) => x >= 12 && x < 20;
  const videos = [
    video('geometry', (x, y) => (y < 16 && isBar(x) ? 1000 : 200)),
    video('attribute', (x, y) => (y >= 16 ? 500 : isBar(x) ? 900 : 300)),
  ];

  test('a step of 0.5 moves the bar by 5 pixels and the wall by 1, which opens a hole', () => {
    const luma = lumaOf(mivFrame({ videos }), moved(0.5), { inpaint: false });
    expect([5, 14, 15, 19, 23, 28].map((x) => luma[8 * 32 + x])).toEqual([300, 64, 64, 900, 900, 300]);
  });

  test('the hole is filled from the wall, not from the bar', () => {
    const { picture, pixel } = renderViewport(mivFrame({ videos }), moved(0.5), { pixel: { x: 15, y: 8 } });
    expect(row(picture.planes[0], 8, 13, 16)).toEqual([300, 300, 300]);
    expect(pixel!.sources).toEqual([]);
  });

  test('an inpainted patch fills the hole, and nothing else', () => {
    const patches = [patch(0, 0, 32, 16), patch(0, 16, 32, 16, { miv: { isInpaint: true } })];
    const luma = lumaOf(mivFrame({ videos, patches }), moved(0.5));
    expect([5, 14, 20].map((x) => luma[8 * 32 + x])).toEqual([300, 500, 900]);
  });
});

test('two views are blended, and the pixel names its samples', () => {
  const frame = mivFrame({
    views: [view({ position: [0, 0.2, 0] }), view({ id: 7, position: [0, -0.2, 0] })],
    patches: [patch(0, 0, 32, 16), patch(32, 0, 16, 32, { projectionId: 7, orientation: 1 })],
    videos: [wall, video('attribute', (x) => (x < 32 ? 400 : 600))],
  });
  const { picture, pixel } = renderViewport(frame, view(), { pixel: { x: 10, y: 5 } });
  expect(picture.planes[0][5 * 32 + 10]).toBe(500);
  expect(pixel!.position).toEqual(near(scenePoint(view(), [10.5, 5.5, 2])));
  expect(pixel!.sources.filter(({ share }) => share > 1e-3).sort((a, b) => a.view - b.view)).toEqual([
    { atlas: 0, view: 0, patch: 0, x: 11, y: 5, share: expect.closeTo(0.5) },
    { atlas: 0, view: 7, patch: 1, x: 37, y: 9, share: expect.closeTo(0.5) },
  ]);
});

describe('the pruning graph', () => {
  // Three views at one place, and so of one weight. The third is pruned but for its left half.
  const frameWith = (parents?: number[]) =>
    mivFrame({
      views: [view({ parents: parents && [] }), view({ id: 1, parents: parents && [] }), view({ id: 2, parents })],
      patches: [
        patch(0, 0, 32, 16),
        patch(32, 0, 32, 16, { projectionId: 1 }),
        patch(0, 16, 16, 16, { projectionId: 2 }),
      ],
      videos: [wall, video('attribute', (x, y) => (y >= 16 ? 900 : x < 32 ? 300 : 600))],
    });

  test.each([
    [undefined, 450],
    [[0], 400],
    [[1], 500],
    [[0, 1], 450],
  ])('gives the weight of a pruned view to its parents %j, but only where it has no sample', (parents, luma) => {
    const lumas = lumaOf(frameWith(parents), view());
    expect([lumas[8 * 32 + 6], lumas[8 * 32 + 24]]).toEqual([600, luma]);
  });

  test('passes weight through pruned views to the roots, and survives a cycle', () => {
    const inheritedIn = (graph: number[][]) =>
      inheritedWeights(
        graph.map((parents) => ({ parents })),
        [1, 3, 4, 8],
      );
    expect(inheritedIn([[], [], [0, 1], [2]])).toEqual([3, 9, 0, 0]);
    expect(inheritedIn([[1], [0], [3, 9], []])).toEqual([0, 0, 0, 4]);
  });
});

test("the texture of each atlas is brought into the first one's colour", () => {
  const white = video('attribute', [255, 255, 255], { bitDepth: 8, colour: { isFullRange: true, matrix: 0 } });
  const { planes } = renderViewport(twoAtlases(video('attribute', 502), white), view()).picture;
  expect([4, 28].map((x) => planes.map((plane) => plane[8 * 32 + x]))).toEqual([
    [502, 512, 512],
    [940, 512, 512],
  ]);
});

test("the VUI's axes turn a pixel's position as they turn the points, and leave the picture", () => {
  const [plain, turned] = [undefined, withAxes].map((casps) =>
    renderViewport(mivFrame({ videos: [wall, ramp], casps }), view(), { pixel: { x: 3, y: 1 } }),
  );
  expect([turned.picture, turned.pixel!.position]).toEqual([plain.picture, near([-2.5, 1.3, -2])]);
});

test('a nearer view and a finer view count more', () => {
  const [close, far, coarse] = viewWeights([moved(1), moved(-4), { ...moved(1), focal: [5, 5] }], view());
  expect([close, coarse]).toEqual(near([1, 0.25]));
  expect(far).toBeLessThan(0.2);
});

test('a patch with a level of detail is drawn at its size in the view', () => {
  const frame = mivFrame({ patches: [patch(0, 0, 16, 8, { lodX: 2, lodY: 2 })], videos: [wall, ramp] });
  expect(row(lumaOf(frame, view(), { inpaint: false }), 4, 20, 23)).toEqual([306, 311, 316]);
});

test.each([
  ['planes', {}],
  ['spheres', PANORAMA],
])("the opacities of an MPI's %s add up from near to far", (_, kind) => {
  const frame = mivFrame({
    vps: attributes([0, 2]),
    asme: { asme_patch_constant_depth_flag: 1 },
    views: [view(kind)],
    patches: [
      patch(0, 0, 32, 16, { offsetD: 100 }),
      patch(32, 0, 32, 16, { offsetD: 500 }),
      patch(0, 16, 32, 16, { offsetD: 300 }),
    ],
    videos: [
      video('attribute', (x, y) => (y >= 16 ? 600 : x < 32 ? 900 : 120)),
      video('attribute', (x, y) => (y < 16 && x < 32 ? 1023 : 341), { attribute: 1 }),
    ],
  });
  const { picture, pixel } = renderViewport(frame, view({ position: [0.1, 0.1, 0] }), { pixel: { x: 16, y: 8 } });
  expect(picture.planes[0][8 * 32 + 16]).toBe((120 + 600 + 900) / 3);
  expect(new Set(pixel!.sources.map((source) => source.patch))).toEqual(new Set([0, 1, 2]));
});

test('outside the viewing space the picture fades, and says so', () => {
  const primitive_shape = [{ es_primitive_shape_type: 1, es_guard_band_size: 1 }];
  const common = [seiNal('viewing_space', { elementary_shape: [{ es_guard_band_present_flag: 1, primitive_shape }] })];
  const frame = mivFrame({ common, videos: [wall, video('attribute', [864, 612, 412])] });
  const { picture, findings } = renderViewport(frame, moved(0.75));
  expect(picture.planes.map((plane) => plane[8 * 32 + 16])).toEqual([264, 537, 487]);
  expect(findings).toMatchObject([{ rule: 'miv.viewing-space', message: expect.stringContaining('25%') }]);
  expect(lumaOf(frame, moved(0.75), { fade: false })[8 * 32 + 16]).toBe(864);
  const handling = { vs_handling_options_count: 2, vs_handling_device_class: [1, 0], vs_handling_method: [2, 1] };
  const alwaysRendered = mivFrame({
    common: [...common, seiNal('viewing_space_handling', handling)],
    videos: frame.videos,
  });
  expect(lumaOf(alwaysRendered, moved(0.75))[8 * 32 + 16]).toBe(864);
});

test('without texture the picture shows depth', () => {
  const frame = mivFrame({ vps: attributes([]), videos: [video('geometry', (x) => (x < 16 ? 800 : 400))] });
  const { picture, findings } = renderViewport(frame, view());
  expect([4, 28].map((x) => picture.planes[0][x])).toEqual([940, 502]);
  expect(findings).toMatchObject([{ rule: 'miv.no-texture' }]);
});

test('a camera that looks away gets black and a warning; a frame without depth gets no picture', () => {
  const { picture, findings } = renderViewport(
    mivFrame({ videos: [wall, ramp] }),
    view({ rotation: quaternionOf([180, 0, 0]) }),
  );
  expect([new Set(picture.planes[0]), findings[0].rule]).toEqual([new Set([64]), 'miv.nothing-in-sight']);
  expect(() => renderViewport(mivFrame({ videos: [ramp] }), view())).toThrow('has no depth');
});

test.each([{ focal: [0, NaN] }, { position: [Infinity, 0, 0] }, { focal: [1e-30, 1e30] }, { ...PANORAMA, phiMin: 50 }])(
  'a view with the senseless parameters %j spoils no other',
  (senseless) => {
    const patches = [patch(0, 0, 32, 16), patch(32, 0, 32, 16, { projectionId: 1 })];
    const frame = mivFrame({
      views: [view(), view({ id: 1, position: [0, 1, 0], ...senseless })],
      patches,
      videos: [wall, video('attribute', 700)],
    });
    expect(new Set(lumaOf(frame, view()))).toEqual(new Set([700]));
  },
);
