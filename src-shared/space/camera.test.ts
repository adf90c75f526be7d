import { describe, expect, test } from 'vitest';
import { near } from '@test/miv';
import { project, scenePoint, unproject, viewPoint, type Camera } from './camera';
import { anglesOf, compose, quaternionOf, rotate } from './rotation';

const size = { width: 200, height: 100 };
const perspective = { ...size, projection: 'perspective', focal: [100, 50], principalPoint: [90, 40] } as Camera;
const sphere = {
  ...size,
  projection: 'equirectangular',
  phiMin: -180,
  phiMax: 180,
  thetaMin: -90,
  thetaMax: 90,
} as Camera;
const orthographic = { ...size, projection: 'orthographic', orthoWidth: 4, orthoHeight: 3 } as Camera;

describe('rotations', () => {
  test('give the quaternion that TMIV codes for the same angles', () => {
    expect(quaternionOf([-3, 8, 0])).toEqual(near([0.001826011576, 0.06973256636, -0.02611318324, 0.9972222102]));
    expect(quaternionOf([3, 8, 3])).toEqual(near([0.02427884843, 0.07039223239, 0.02427884843, 0.9969282866]));
  });

  test('yaw turns left, pitch looks down and roll raises the left side', () => {
    expect(rotate(quaternionOf([90, 0, 0]), [1, 0, 0])).toEqual(near([0, 1, 0]));
    expect(rotate(quaternionOf([0, 90, 0]), [1, 0, 0])).toEqual(near([0, 0, -1]));
    expect(rotate(quaternionOf([0, 0, 90]), [0, 1, 0])).toEqual(near([0, 0, 1]));
  });

  test('angles come back, also straight down and past half a turn', () => {
    expect(anglesOf(quaternionOf([170, -40, 130]))).toEqual(near([170, -40, 130]));
    expect(anglesOf(quaternionOf([30, 90, 10]))).toEqual(near([20, 90, 0], 4));
    expect(quaternionOf([270, 0, 0])).toEqual(near([0, 0, -Math.SQRT1_2, Math.SQRT1_2]));
  });

  test('compose from right to left', () => {
    expect(compose(quaternionOf([25, 0, 0]), quaternionOf([0, 10, 5]))).toEqual(near(quaternionOf([25, 10, 5])));
  });
});

describe.each([
  ['perspective', perspective, [140, 15, 2], [2, -1, 1]],
  ['equirectangular', sphere, [50, 25, 2], [0, Math.SQRT2, Math.SQRT2]],
  ['orthographic', orthographic, [150, 0, 2], [2, 1, -1.5]],
] as const)('a %s camera', (_, camera, inView, inCamera) => {
  test('unprojects and projects', () => {
    expect(unproject(camera, [...inView])).toEqual(near([...inCamera]));
    expect(project(camera, [...inCamera])).toEqual(near([...inView]));
  });

  test('is turned and then moved', () => {
    const placed: Camera = { ...camera, position: [10, 20, 30], rotation: quaternionOf([90, 0, 0]) };
    const inScene: [number, number, number] = [10 - inCamera[1], 20 + inCamera[0], 30 + inCamera[2]];
    expect(scenePoint(placed, [...inView])).toEqual(near(inScene));
    expect(viewPoint(placed, inScene)).toEqual(near([...inView]));
  });
});
