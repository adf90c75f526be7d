import type { View } from '@shared/atlas/view';
import type { Path } from '@shared/base/findings';
import { valueAt, setValueAt } from '@shared/bits/field';
import { anglesOf, quaternionOf, type Quaternion } from '@shared/space/rotation';

export const VIEW_PARTS = ['Position', 'Angles', 'Intrinsics', 'Depth', 'Quaternion'] as const;

/** One number of a view. A view of another projection or depth law may lack it. */
export interface ViewField {
  part: (typeof VIEW_PARTS)[number];
  title: string;
  hint: string;
  get(view: View): number | undefined;
  /** Changes a copy of the view. */
  set(view: View, value: number): void;
}

const plain = (part: ViewField['part'], title: string, hint: string, ...path: Path): ViewField => ({
  part,
  title,
  hint,
  get: (view) => valueAt(view, path) as number | undefined,
  set: (view, value) => setValueAt(view, path, value),
});

const angle = (title: string, axis: number): ViewField => ({
  part: 'Angles',
  title,
  hint: `${title} in degrees`,
  // Below this, single precision leaves only noise.
  get: ({ rotation }) => Number(anglesOf(rotation)[axis]!.toFixed(4)) + 0,
  set(view, value) {
    const angles = anglesOf(view.rotation);
    angles[axis] = value;
    view.rotation = quaternionOf(angles);
  },
});

const quaternionPart = (title: string, axis: number): ViewField => ({
  part: 'Quaternion',
  title,
  hint: 'The rotation as a unit quaternion',
  get: ({ rotation }) => Number(rotation[axis]!.toFixed(6)) + 0,
  set(view, value) {
    view.rotation[axis] = value;
    const length = Math.hypot(...view.rotation) || 1;
    view.rotation = view.rotation.map((each) => each / length) as Quaternion;
  },
});

const depthLimit = (title: string, linear: 'near' | 'far', disparity: 'normDispHigh' | 'normDispLow'): ViewField => ({
  part: 'Depth',
  title,
  hint: `The ${linear} end of the depth range, in scene units`,
  get: ({ depth }) => depth && (depth.law === 'linear' ? depth[linear] : 1 / depth[disparity]),
  set({ depth }, value) {
    if (depth?.law === 'linear') depth[linear] = value;
    else if (depth) depth[disparity] = 1 / value;
  },
});

export const VIEW_FIELDS: ViewField[] = [
  plain('Position', 'X', 'Position: forward', 'position', 0),
  plain('Position', 'Y', 'Position: left', 'position', 1),
  plain('Position', 'Z', 'Position: up', 'position', 2),
  ...['Yaw', 'Pitch', 'Roll'].map(angle),
  ...['Qx', 'Qy', 'Qz', 'Qw'].map(quaternionPart),
  plain('Intrinsics', 'Width', 'In samples', 'width'),
  plain('Intrinsics', 'Height', 'In samples', 'height'),
  plain('Intrinsics', 'Focal x', 'Focal length in samples', 'focal', 0),
  plain('Intrinsics', 'Focal y', 'Focal length in samples', 'focal', 1),
  plain('Intrinsics', 'Centre x', 'Principal point in samples', 'principalPoint', 0),
  plain('Intrinsics', 'Centre y', 'Principal point in samples', 'principalPoint', 1),
  plain('Intrinsics', 'φ min', 'Longitude in degrees', 'phiMin'),
  plain('Intrinsics', 'φ max', 'Longitude in degrees', 'phiMax'),
  plain('Intrinsics', 'θ min', 'Latitude in degrees', 'thetaMin'),
  plain('Intrinsics', 'θ max', 'Latitude in degrees', 'thetaMax'),
  plain('Intrinsics', 'Ortho w', 'Orthographic width in scene units', 'orthoWidth'),
  plain('Intrinsics', 'Ortho h', 'Orthographic height in scene units', 'orthoHeight'),
  depthLimit('Near', 'near', 'normDispHigh'),
  depthLimit('Far', 'far', 'normDispLow'),
  plain('Depth', 'Threshold', 'Depth samples below this are unoccupied', 'depth', 'occupancyThreshold'),
];
