import { expect, test } from 'vitest';
import { mivFrame, near, view } from '@test/miv';
import { seiNal } from '../document/compose';
import { quaternionOf } from '../space/rotation';
import { viewingSpaceOf } from './viewing-space';

const xyz = (prefix: string, [x, y, z]: number[]) => ({ [`${prefix}_x`]: x, [`${prefix}_y`]: y, [`${prefix}_z`]: z });
const cuboid = (centre, size, more = {}) => ({
  es_primitive_shape_type: 0,
  cuboid_primitive: { ...xyz('cp_center', centre), ...xyz('cp_size', size) },
  ...more,
});
const ball = (centre, radius, more = {}) => ({
  es_primitive_shape_type: 1,
  spheroid_primitive: { ...xyz('sp_center', centre), ...xyz('sp_radius', [radius, radius, radius]) },
  ...more,
});
const shape = (primitives, flags = {}) => ({
  es_num_primitive_shapes_minus1: primitives.length - 1,
  primitive_shape: primitives,
  ...flags,
});

function spaceOf(shapes, { operations = [0], dialect = 'TMIV', views = [view()] } = {}) {
  const payload = {
    dialect,
    vs_num_elementary_shapes_minus1: shapes.length - 1,
    vs_elementary_shape_operation: operations,
    elementary_shape: shapes,
  };
  return viewingSpaceOf(mivFrame({ views, common: [seiNal('viewing_space', payload)] }).metadata)!;
}

const distances = (space, points) => points.map((point) => space.signedDistance(point));

test('a stream without the message has no viewing space', () =>
  expect(viewingSpaceOf(mivFrame({}).metadata)).toBeUndefined());

test('the primitives have the distances of F.16 to F.18', () => {
  expect(
    distances(spaceOf([shape([cuboid([1, 0, 0], [2, 4, 6])])]), [
      [1, 0, 0],
      [1, 1.5, 0],
      [5, 6, 0],
    ]),
  ).toEqual(near([-1, -0.5, 5]));
  expect(
    distances(spaceOf([shape([ball([0, 0, 1], 2)])]), [
      [0, 0, 1],
      [3, 4, 1],
    ]),
  ).toEqual(near([-2, 3]));
  const half = { es_primitive_shape_type: 2, halfspace_primitive: { ...xyz('hp_normal', [0, 0, 2]), hp_distance: 3 } };
  expect(
    distances(spaceOf([shape([half])]), [
      [9, 9, 1],
      [0, 0, 4],
    ]),
  ).toEqual(near([-2, 1]));
});

test.each([
  ['TMIV', 0.5],
  ['text', 2 ** 13],
])("a primitive is turned about its centre, in %s's units", (dialect, half) => {
  const turned = cuboid([0, 0, 0], [8, 2, 2], xyz('es_primitive_shape_quat', [half, half, half]));
  expect(
    distances(spaceOf([shape([turned], { es_primitive_orientation_present_flag: 1 })], { dialect }), [
      [0, 5, 0],
      [5, 0, 0],
    ]),
  ).toEqual(near([1, 4]));
});

test('shapes are added, subtracted and intersected in order', () => {
  const shapes = [
    shape([ball([0, 0, 0], 4), ball([10, 0, 0], 1)]),
    shape([ball([0, 0, 0], 1)]),
    shape([cuboid([0, 0, 0], [40, 40, 4])]),
  ];
  expect(
    distances(spaceOf(shapes, { operations: [0, 1, 2] }), [
      [0, 0, 0],
      [2, 0, 0],
      [10, 0, 0],
      [0, 0, 3],
    ]),
  ).toEqual(near([1, -1, -1, 1]));
});

test('an interpolated shape slides along the path of the centres', () => {
  const path = shape([ball([0, 0, 0], 1), ball([8, 0, 0], 3)], { es_primitive_shape_operation: 1 });
  expect(
    distances(spaceOf([path]), [
      [4, 5, 0],
      [-3, 0, 0],
      [2, 0, 0],
    ]),
  ).toEqual(near([3, 2, -1.5]));
});

test("a shape may take a view's place", () => {
  const inferred = shape(
    [{ es_view_idx: 0, es_primitive_shape_type: 1, spheroid_primitive: xyz('sp_radius', [1, 1, 1]) }],
    { es_camera_inferred_flag: 1 },
  );
  expect(spaceOf([inferred], { views: [view({ position: [0, 7, 0] })] }).signedDistance([0, 4, 0])).toBeCloseTo(2);
});

test.each([
  ['text', 1],
  ['TMIV', 2],
])("the picture fades across the guard bands of position and direction, with %s's ranges", (dialect, factor) => {
  const bands = {
    es_guard_band_size: 1,
    es_guard_band_direction_size: 20,
    es_primitive_shape_viewing_direction_yaw_range: 60 * factor,
    es_primitive_shape_viewing_direction_pitch_range: 30 * factor,
  };
  const space = spaceOf(
    [
      shape([ball([0, 0, 0], 2, bands)], {
        es_guard_band_present_flag: 1,
        es_viewing_direction_constraint_present_flag: 1,
      }),
    ],
    { dialect },
  );
  const inclusion = ([x, yaw, pitch]) =>
    space.inclusion({ position: [x, 0, 0], rotation: quaternionOf([yaw, pitch, 0]) });
  expect(
    [
      [1, 40, 10],
      [1.75, 0, 0],
      [3, 0, 0],
      [0, -50, 0],
      [0, 0, 25],
      [1.5, 50, 20],
      [0, 170, 0],
    ].map(inclusion),
  ).toEqual(near([1, 0.25, 0, 0.5, 0.25, 0.125, 0]));
});
