import { expect, test } from 'vitest';
import { toDisplayCloud } from '@shared/inspect/display/cloud';
import { cornersOf } from '@shared/space/bounds';
import { viewPoint } from '@shared/space/camera';
import { cameraOf, enclose, eyeOf, STANDARD_ANGLES, type Orbit } from './orbit';
import { pickPoint } from './pick';

const front: Orbit = { target: [10, 10, 10], distance: 100, yaw: 0, pitch: 0, up: 'y', fieldOfView: 90 };
const rounded = (values: number[]) => values.map((value) => Math.round(value) + 0);

test.each([
  ['y', 'Front', [10, 10, 110]],
  ['y', 'Right', [110, 10, 10]],
  ['y', 'Top', [10, 110, 10]],
  ['z', 'Front', [-90, 10, 10]],
  ['z', 'Left', [10, 110, 10]],
  ['x', 'Top', [110, 10, 10]],
] as const)('with %s up, the camera %s stands at %j', (up, name, eye) => {
  expect(rounded(eyeOf({ ...front, up, ...STANDARD_ANGLES[name] }))).toEqual(eye);
});

test('from the front with y up, x runs right and y up', () => {
  expect(rounded(viewPoint(cameraOf(front, 400, 200), [60, 30, 10]))).toEqual([250, 80, 100]);
});

test('an enclosed box is in the picture, and fills it one way', () => {
  const bounds = { min: [0, 0, 0], max: [300, 900, 200] } as any;
  const camera = cameraOf(enclose({ ...front, yaw: 30, pitch: 20 }, bounds, 0.5), 100, 200);
  const reach = cornersOf(bounds)
    .map((corner) => viewPoint(camera, corner))
    .flatMap(([u, v]) => [Math.abs(u / 50 - 1), Math.abs(v / 100 - 1)]);
  expect(Math.max(...reach)).toBeCloseTo(0.9);
});

test('picking takes the nearest point that is shown, and misses empty space', async () => {
  const cloud = toDisplayCloud({
    count: 3,
    positions: Float32Array.of(10, 10, 0, 10, 10, 20, 60, 30, 10),
    attributes: [],
  });
  cloud.origins = { slots: Uint16Array.of(0, 1, 2), samples: new Uint16Array(6) };
  const camera = cameraOf(front, 400, 200);
  expect(await pickPoint(cloud, camera, { x: 200, y: 100 })).toBe(1);
  expect(await pickPoint(cloud, camera, { x: 200, y: 100 }, (slot) => slot === 1)).toBe(0);
  expect(await pickPoint(cloud, camera, { x: 253, y: 78 })).toBe(2);
  expect(await pickPoint(cloud, camera, { x: 20, y: 20 })).toBeUndefined();
});
