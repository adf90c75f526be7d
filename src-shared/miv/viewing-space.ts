import type { FrameMetadata } from '../atlas/frame';
import type { View } from '../atlas/view';
import { clamp } from '../base/math';
import { fromScene, type Camera } from '../space/camera';
import { anglesOf, type Quaternion } from '../space/rotation';
import { add, distance, dot, scale, subtract, type Vec3 } from '../space/vector';
import { findSei } from '../syntax/sei/persistence';
import type { ElementaryShape, PrimitiveShape, ViewingSpace as ViewingSpaceSyntax } from '../syntax/sei/viewing-space';

/** The ranges are half ranges, in degrees. */
interface Direction {
  centre: Quaternion;
  yawRange: number;
  pitchRange: number;
  guardBand: number;
}

interface Primitive extends Pick<Camera, 'position' | 'rotation'> {
  type: number;
  /** Half the sides of a cuboid, the radii of a spheroid, or the unit normal of a half space. */
  extent: Vec3;
  guardBand: number;
  direction: Direction | undefined;
}

/** A shape at one point: the signed distances to its surface and to the inner side of its guard band. */
interface Reading {
  distance: number;
  guarded: number;
  direction: Direction | undefined;
}

const [CUBOID, SPHEROID, HALF_SPACE] = [0, 1, 2];
const [SUBTRACT, INTERSECT] = [1, 2];

const vectorOf = (values: object | undefined, prefix: string, suffix = ''): Vec3 =>
  ['x', 'y', 'z'].map(
    (axis) => (values as Record<string, number> | undefined)?.[`${prefix}_${axis}${suffix}`] ?? 0,
  ) as Vec3;

/** TMIV codes a quaternion's components as they are, and gives the whole of a range where the text gives half. */
function primitiveOf(shape: PrimitiveShape, isText: boolean, views: readonly View[]): Primitive {
  const view = views[shape.es_view_idx ?? -1];
  const rotationOf = (prefix: string, suffix?: string): Quaternion => {
    const vector = scale(vectorOf(shape, prefix, suffix), isText ? 2 ** -14 : 1);
    return view?.rotation ?? [...vector, Math.sqrt(Math.max(0, 1 - dot(vector, vector)))];
  };
  const { cuboid_primitive: cuboid, spheroid_primitive: spheroid, halfspace_primitive: plane } = shape;
  const normal = vectorOf(plane, 'hp_normal');
  const extent = cuboid
    ? scale(vectorOf(cuboid, 'cp_size'), 0.5)
    : spheroid
      ? vectorOf(spheroid, 'sp_radius')
      : scale(normal, 1 / Math.hypot(...normal));
  const centre = cuboid ? vectorOf(cuboid, 'cp_center') : vectorOf(spheroid, 'sp_center');
  const [yaw, pitch] = [
    shape.es_primitive_shape_viewing_direction_yaw_range,
    shape.es_primitive_shape_viewing_direction_pitch_range,
  ];
  const part = isText ? 1 : 0.5;
  return {
    type: shape.es_primitive_shape_type,
    position: plane ? scale(extent, plane.hp_distance) : (view?.position ?? centre),
    rotation: rotationOf('es_primitive_shape_quat'),
    extent,
    guardBand: shape.es_guard_band_size ?? 0,
    direction:
      yaw === undefined
        ? undefined
        : {
            centre: rotationOf('es_primitive_shape_viewing_direction_quat', '_center'),
            yawRange: part * yaw,
            pitchRange: part * pitch!,
            guardBand: shape.es_guard_band_direction_size ?? 0,
          },
  };
}

/** Formulas F.16 to F.18 */
function distanceTo(primitive: Primitive, point: Vec3): number {
  const [local, { extent }] = [fromScene(primitive, point), primitive];
  if (primitive.type === HALF_SPACE) return dot(local, extent);
  if (primitive.type === CUBOID) {
    const beyond = local.map((value, axis) => Math.abs(value) - extent[axis]!);
    return Math.min(Math.max(...beyond), 0) + Math.hypot(...beyond.map((value) => Math.max(value, 0)));
  }
  if (primitive.type !== SPHEROID) return Infinity;
  const [once, twice] = [1, 2].map((power) =>
    Math.hypot(...local.map((value, axis) => value / extent[axis]! ** power)),
  ) as [number, number];
  return once === 0 ? -Math.min(...extent) : (once * (once - 1)) / twice;
}

const mix = (a: number, b: number, part: number): number => a + (b - a) * part;
const mixVectors = (a: Vec3, b: Vec3, part: number): Vec3 => add(a, scale(subtract(b, a), part));

function mixRotations(a: Quaternion, b: Quaternion, part: number): Quaternion {
  const sign = a.reduce((sum, value, i) => sum + value * b[i]!, 0) < 0 ? -1 : 1;
  return a.map((value, i) => mix(value, sign * b[i]!, part)) as Quaternion;
}

const mixDirections = (a: Direction | undefined, b: Direction | undefined, part: number): Direction | undefined =>
  a && b
    ? {
        centre: mixRotations(a.centre, b.centre, part),
        yawRange: mix(a.yawRange, b.yawRange, part),
        pitchRange: mix(a.pitchRange, b.pitchRange, part),
        guardBand: mix(a.guardBand, b.guardBand, part),
      }
    : (a ?? b);

function readPrimitive(primitive: Primitive, point: Vec3): Reading {
  const signed = distanceTo(primitive, point);
  const usable = Number.isNaN(signed) ? Infinity : signed;
  return { distance: usable, guarded: usable + primitive.guardBand, direction: primitive.direction };
}

/** The shape that has slid along the path of centres to where it passes the point, mixed from its two neighbours by F.12. */
function interpolate(primitives: Primitive[], point: Vec3): Primitive {
  const slid = primitives.slice(1).map((b, i): Primitive => {
    const a = primitives[i]!;
    const path = subtract(b.position, a.position);
    const along = clamp(dot(subtract(point, a.position), path) / dot(path, path) || 0, 0, 1);
    const [toA, toB] = [distance(point, a.position), distance(point, b.position)];
    const part = along === 0 || along === 1 ? along : toA / (toA + toB);
    return {
      type: (part < 0.5 ? a : b).type,
      position: mixVectors(a.position, b.position, along),
      rotation: mixRotations(a.rotation, b.rotation, part),
      extent: mixVectors(a.extent, b.extent, part),
      guardBand: mix(a.guardBand, b.guardBand, part),
      direction: mixDirections(a.direction, b.direction, part),
    };
  });
  return slid.reduce(
    (best, other) => (distance(point, other.position) < distance(point, best.position) ? other : best),
    slid[0] ?? primitives[0]!,
  );
}

/** Constructive solid geometry. Directions are weighted by how deep the point lies in each shape (F.11, F.13). */
function combine(readings: Reading[], operations: readonly number[] = []): Reading {
  const whole: Reading = { distance: Infinity, guarded: Infinity, direction: undefined };
  let depth = 0;
  readings.forEach((reading, i) => {
    if (operations[i] === SUBTRACT) {
      // The guard band of what is cut away lies outside the space, so that the picture fades before the hole.
      whole.distance = Math.max(whole.distance, -reading.guarded);
      whole.guarded = Math.max(whole.guarded, -reading.distance);
      return;
    }
    const pick = operations[i] === INTERSECT ? Math.max : Math.min;
    [whole.distance, whole.guarded] = [pick(whole.distance, reading.distance), pick(whole.guarded, reading.guarded)];
    if (reading.distance >= 0 || !reading.direction) return;
    depth -= reading.distance;
    whole.direction = mixDirections(whole.direction, reading.direction, -reading.distance / depth);
  });
  return whole;
}

/** 1 minus the fading index of F.14 and F.15, for something that lies `beyond` a limit with a guard band inside it. */
const within = (beyond: number, guardBand: number): number =>
  beyond > 0 ? 0 : -beyond >= guardBand ? 1 : -beyond / guardBand;

/** Where a viewport can be rendered well (23090-12, F.3.3). */
export class ViewingSpace {
  private readonly shapes: { isPath: boolean; primitives: Primitive[] }[];

  constructor(
    private readonly syntax: ViewingSpaceSyntax,
    views: readonly View[],
    /** False if the stream asks that the picture be left as it is outside the space. */
    readonly fades: boolean,
  ) {
    this.shapes = syntax.elementary_shape.map((shape: ElementaryShape) => ({
      isPath: shape.es_primitive_shape_operation === 1,
      primitives: shape.primitive_shape.map((primitive) => primitiveOf(primitive, syntax.dialect === 'text', views)),
    }));
  }

  /** Below 0 inside. */
  signedDistance(point: Vec3): number {
    return this.read(point).distance;
  }

  /** From 1 for a pose that is well inside to 0 for one outside: what is left of the picture's brightness. */
  inclusion({ position, rotation }: Pick<Camera, 'position' | 'rotation'>): number {
    const { distance: signed, guarded, direction } = this.read(position);
    const byPosition = within(signed, guarded - signed);
    if (!direction) return byPosition;
    const [[yaw, pitch], [centreYaw, centrePitch]] = [anglesOf(rotation), anglesOf(direction.centre)];
    const turn = Math.abs(((yaw - centreYaw + 540) % 360) - 180);
    return (
      byPosition *
      within(turn - direction.yawRange, direction.guardBand) *
      within(Math.abs(pitch - centrePitch) - direction.pitchRange, direction.guardBand)
    );
  }

  private read(point: Vec3): Reading {
    const readings = this.shapes.map(({ isPath, primitives }) =>
      combine(
        (isPath ? [interpolate(primitives, point)] : primitives).map((primitive) => readPrimitive(primitive, point)),
      ),
    );
    return combine(readings, this.syntax.vs_elementary_shape_operation);
  }
}

/** Tables F.4 to F.6 */
const [ALL_CLASSES, VHM_RENDER] = [0, 1];

/** The viewing space that is in force at a frame, if any. Of the handling options (F.3.4), that for all devices holds. */
export function viewingSpaceOf({ common, atlases }: FrameMetadata): ViewingSpace | undefined {
  const messages = [...atlases, ...(common ? [common] : [])].flatMap(({ activeSei }) => activeSei);
  const space = findSei(messages, 'viewing_space').at(-1)?.payload;
  const handling = findSei(messages, 'viewing_space_handling').at(-1)?.payload;
  const method = handling?.vs_handling_method?.find(
    (_, h) =>
      handling.vs_handling_device_class![h] === ALL_CLASSES &&
      handling.vs_handling_application_class![h] === ALL_CLASSES,
  );
  return space && new ViewingSpace(space, common?.views ?? [], method !== VHM_RENDER);
}
