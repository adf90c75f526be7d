import type { FrameMetadata } from '@shared/atlas/frame';
import type { View } from '@shared/atlas/view';
import { placementOf } from '@shared/inspect/annotations/placement';
import { signalledSpaceOf } from '@shared/inspect/annotations/space';
import { positionOf } from '@shared/inspect/display/cloud';
import { pointAxesOf } from '@shared/miv/axes';
import type { SceneFrame } from '@shared/protocol/display';
import { alongAxes, CAMERA_AXES, isLeftHanded, rotationAlong, type Axes } from '@shared/space/axes';
import { cornersOf, type Bounds } from '@shared/space/bounds';
import { anglesOf, rotate } from '@shared/space/rotation';
import { add, distance, scale, type Vec3 } from '@shared/space/vector';
import { traitsOf } from '@shared/toolsets';
import { patchBox } from '@shared/vpcc/patch-box';
import { enclose, type Orbit, type UpAxis } from '../../graphics/cloud/orbit';
import { useStudio } from '../../store/studio';

/** The measures of a frame by which the camera and the guides are sized. */
export interface Layout {
  bounds: Bounds | undefined;
  /** MIV: the middle of the cameras, how far the farthest is from it, and how far the points typically are. */
  rig?: { middle: Vec3; radius: number; depth: number; frustumLength: number };
}

const SHARE = 500;

/** Views stay in MIV's own axes, and their points are in those of the VUI. This gives the one in the other. */
export const viewAxesOf = (metadata: FrameMetadata): Axes =>
  traitsOf(metadata.toolset).hasViews ? pointAxesOf(metadata) : CAMERA_AXES;

function boundsAround(points: Vec3[]): Bounds | undefined {
  const finite = points.filter((point) => point.every(Number.isFinite));
  const end = (pick: (a: number, b: number) => number): Vec3 =>
    finite.reduce((a, b) => a.map((value, axis) => pick(value, b[axis]!)) as Vec3);
  return finite.length > 0 ? { min: end(Math.min), max: end(Math.max) } : undefined;
}

const median = (values: number[]): number | undefined => values.sort((a, b) => a - b)[values.length >> 1];

const realViews = ({ metadata }: SceneFrame): View[] => {
  const views = metadata.common?.views.filter(({ position }) => position.every(Number.isFinite)) ?? [];
  return views.some(({ isInpaint }) => !isInpaint) ? views.filter(({ isInpaint }) => !isInpaint) : views;
};

export function layoutOf(frame: SceneFrame): Layout {
  const { metadata, cloud } = frame;
  const positions = realViews(frame).map(({ position }) => position);
  if (positions.length === 0) {
    const boxes = (): Vec3[] =>
      metadata.atlases.flatMap((atlas) =>
        atlas.patches.flatMap((patch) => patchBox(metadata, atlas, patch)?.corners ?? []),
      );
    return { bounds: cloud.bounds ?? (traitsOf(metadata.toolset).hasPlanes ? boundsAround(boxes()) : undefined) };
  }
  const middle = scale(positions.reduce(add), 1 / positions.length);
  const radius = Math.max(...positions.map((position) => distance(position, middle)));
  const share = Array.from({ length: Math.min(SHARE, cloud.count) }, (_, i) =>
    positionOf(cloud, Math.floor((i * cloud.count) / Math.min(SHARE, cloud.count))),
  );
  const inCloud = alongAxes(viewAxesOf(metadata), middle);
  const depth = median(share.map((point) => distance(point, inCloud))) || 2 * radius || 1;
  const gaps = positions.slice(0, 64).map((a) => Math.min(...positions.map((b) => distance(a, b) || Infinity)));
  return {
    bounds: cloud.bounds,
    rig: { middle, radius, depth, frustumLength: Math.min(0.6 * median(gaps)!, depth / 10) },
  };
}

/** V-PCC has no up axis; its test content has y, and a cloud that is much the tallest along z stands along that. */
function upAxisOf({ min, max }: Bounds, usual: UpAxis): UpAxis {
  const [x, y, z] = max.map((value, axis) => value - min[axis]!) as Vec3;
  return z > 1.5 * Math.max(x, y) ? 'z' : usual;
}

const upOf = ({ up }: Axes): UpAxis => 'xyz'[up.findIndex(Boolean)] as UpAxis;

/** A cloud is seen whole from the front, which the VUI's forward direction points out of. */
function homeOfCloud(bounds: Bounds, axes: Axes | undefined, usualUp: UpAxis, aspect: number): Orbit {
  const upright = axes
    ? { up: upOf(axes), rest: rotationAlong({ forward: scale(axes.forward, -1), up: axes.up }) }
    : { up: upAxisOf(bounds, usualUp) };
  return enclose({ target: [0, 0, 0], distance: 1, yaw: -18, pitch: 10, fieldOfView: 30, ...upright }, bounds, aspect);
}

export function homeOf(frame: SceneFrame, { bounds, rig }: Layout, aspect: number): Orbit | undefined {
  const { axes, displayBox } = signalledSpaceOf(frame.metadata) ?? {};
  if (!rig) {
    const { toCloud } = placementOf(frame.metadata, useStudio.getState().reconstruction);
    const shown = boundsAround([
      ...(bounds ? cornersOf(bounds) : []),
      ...(displayBox ? cornersOf(displayBox).map(toCloud) : []),
    ]);
    return shown && homeOfCloud(shown, axes, traitsOf(frame.metadata.toolset).upAxis, aspect);
  }
  const home = homeOfRig(frame, rig, bounds !== undefined, aspect);
  if (!axes) return home;
  const yaw = isLeftHanded(axes) ? -home.yaw : home.yaw;
  return { ...home, target: alongAxes(axes, home.target), yaw, up: upOf(axes), rest: rotationAlong(axes) };
}

/** From behind and above the cameras, in their axes. */
function homeOfRig(frame: SceneFrame, rig: NonNullable<Layout['rig']>, hasPoints: boolean, aspect: number): Orbit {
  const views = realViews(frame);
  const ahead = views.map(({ rotation }) => rotate(rotation, [1, 0, 0])).reduce(add);
  const areAligned = Math.hypot(...ahead) > 0.5 * views.length;
  const yaw = areAligned ? (Math.atan2(ahead[1], ahead[0]) * 180) / Math.PI : anglesOf(views[0]!.rotation)[0];
  const reach = Math.max(rig.radius + rig.frustumLength, rig.depth / 8);
  const around = {
    min: add(rig.middle, [-reach, -reach, -reach / 2]),
    max: add(rig.middle, [reach, reach, reach / 2]),
  };
  const near = enclose(
    { target: rig.middle, distance: 1, yaw: yaw + 14, pitch: 19, up: 'z', fieldOfView: 55 },
    around,
    aspect,
  );
  if (!areAligned || !hasPoints) return near;
  // Aiming between the cameras and what they see puts them below it in the picture, not in front of it.
  const lead = 0.4 * rig.depth;
  return {
    ...near,
    target: add(rig.middle, scale(ahead, lead / Math.hypot(...ahead))),
    distance: near.distance + 1.2 * lead,
  };
}
