import { expect, test } from 'vitest';
import { attributesVps, dots, frontPatch, paint, video, vpccFrame } from '@test/vpcc-frames';
import { seiNal } from '../document/compose';
import { probeVpcc } from './probe';

// Two patches give one point each in the cell from 8 to 15, at (11, 11, 8) and (11, 11, 15). A third makes the grid large.
const frame = vpccFrame({
  vps: attributesVps([[0, 3]]),
  asps: { asps_raw_patch_enabled_flag: 1 },
  before: [seiNal('geometry_smoothing', { gs_threshold: [0] })],
  patches: [frontPatch(0, 0), frontPatch(1, 0), { raw_patch_data_unit: { rpdu_2d_pos_x: 4 } }],
  videos: [
    video('occupancy', dots({ '11,11': 1, '27,11': 1, '100,100': 1 })),
    video('geometry', dots({ '11,11': 8, '27,11': 15, '64,0': 50, '65,0': 60, '66,0': 70 })),
    video(
      'attribute',
      paint((x) => (x < 16 ? 100 : 200), { chroma: '444' }),
    ),
  ],
});
const probe = (x: number, y: number, more: any = {}, options?: any) =>
  probeVpcc(frame, [{ atlas: 0, x, y, ...more }], options)[0]!;

test('a sample is followed to its point, step by step', () => {
  const { patch, steps, points } = probe(27, 11);
  expect(patch).toBe(1);
  expect(steps.map(({ step }) => step)).toEqual(['occupancy', 'block', 'patch', 'patch coordinates']);
  expect(steps[3]).toMatchObject({ values: { u: 11, v: 11 }, syntax: [frame.metadata.atlases[0].patches[1].address] });
  expect(points[0]!.steps.map(({ step }) => step)).toEqual(['depth', 'projection', 'attribute', 'smoothing', 'colour']);
  // The cell has the weight 15·15·9 of 16³, so its two points count as 0.99, which is none.
  expect(points).toMatchObject([{ position: [11, 11, 15], colour: [200, 200, 200], map: 0 }]);
});

test('any of the three samples of a RAW point leads to it', () => {
  for (const x of [64, 65, 66]) expect(probe(x, 0).points).toMatchObject([{ position: [50, 60, 70] }]);
});

test.each([
  [[0, 0], /not occupied/],
  [[100, 100], /No patch owns/],
  [[67, 0], /No point of the RAW patch/],
  [[64, 0, {}, { rec: 0 }], /RAW points are not reconstructed/],
  [[256, 0], /outside the atlas/],
  [[0, 0, { aux: true }], /auxiliary video/],
  [[0, 0, { atlas: 5 }], /no atlas 5/],
])('%j has no point, and says why', (at, reason) => {
  const history = probe(...(at as [number, number]));
  expect(history.points).toEqual([]);
  expect(history.reason).toMatch(reason);
});
