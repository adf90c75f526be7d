import { useMemo, type ReactNode } from 'react';
import type { View } from '@shared/atlas/view';
import type { Segment } from '@shared/inspect/display/contours';
import { scenePoint, toScene, type Camera } from '@shared/space/camera';
import { add, along, distance, scale, subtract, type Vec3 } from '@shared/space/vector';
import { pathThrough, Segments, Tag } from '../../graphics/cloud/marks';
import { AXIS_COLOURS } from '../../graphics/colour-maps';
import { themeColour } from '../../styles/palettes';

const ARC_STEPS = 32;
const MOST_NAMES = 100;

/** A pyramid, a part of a sphere or a box, out to `length`. A roof marks the top edge of a flat picture. */
function outlineOf(camera: Camera, length: number): Segment[] {
  const at = (u: number, v: number, depth = length): Vec3 =>
    scenePoint(camera, [u * camera.width, v * camera.height, depth]);
  if (camera.projection === 'equirectangular') {
    const arc = (pointAt: (t: number) => Vec3): Segment[] =>
      pathThrough(Array.from({ length: ARC_STEPS + 1 }, (_, i) => pointAt(i / ARC_STEPS)));
    return [0, 0.5, 1].flatMap((fixed) => [
      ...arc((t) => at(t, fixed, length / 2)),
      ...arc((t) => at(fixed, t, length / 2)),
    ]);
  }
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
    [0, 0],
  ] as const;
  return [
    ...(camera.projection === 'orthographic' ? [0, length] : [length]).flatMap((depth) =>
      pathThrough(corners.map(([u, v]) => at(u, v, depth))),
    ),
    ...corners.slice(1).map(([u, v]): Segment => [at(u, v, 0), at(u, v)]),
    ...pathThrough([at(0.4, 0), at(0.5, -0.14), at(0.6, 0)]),
  ];
}

/** Orthographic views are as wide as the scene, and many of them would hide it. The selected one keeps its size. */
const shrunk = (view: View, length: number): Camera =>
  view.projection === 'orthographic'
    ? { ...view, orthoWidth: length, orthoHeight: (length * view.orthoHeight) / view.orthoWidth }
    : view;

const axisEnd = (camera: Camera, axis: number, length: number): Vec3 => toScene(camera, along(axis, length));

export function Frustum({
  camera,
  length,
  colour,
  name,
}: {
  camera: Camera;
  length: number;
  colour: string;
  name: string;
}): ReactNode {
  return (
    <>
      <Segments segments={useMemo(() => outlineOf(camera, length), [camera, length])} colour={colour} isInFront />
      <Tag at={camera.position} text={name} colour={colour} isAbove />
    </>
  );
}

/** Every view with its name and its axes. Those of the selected view, or else of the first, bear their letters. */
export function Frusta({
  views,
  length,
  selected,
}: {
  views: View[];
  length: number;
  selected: View | undefined;
}): ReactNode {
  const lettered = selected ?? views[0];
  const { outlines, axes } = useMemo(
    () => ({
      outlines: views.flatMap((view) => (view === selected ? [] : outlineOf(shrunk(view, length), length))),
      axes: [0, 1, 2].map((axis) =>
        views.map((view): Segment => [view.position, axisEnd(view, axis, length * (view === lettered ? 1.4 : 0.4))]),
      ),
    }),
    [views, length, selected, lettered],
  );
  const [text, nameOf] = [
    themeColour('--text'),
    ({ id, isInpaint }: View): string => `v${id}${isInpaint ? ' inpainted' : ''}`,
  ];
  return (
    <>
      <Segments segments={outlines} colour={text} opacity={0.75} isInFront />
      {views.length <= MOST_NAMES &&
        views.map(
          (view) =>
            view !== selected && <Tag key={view.id} at={view.position} text={nameOf(view)} colour={text} isAbove />,
        )}
      {selected && (
        <Frustum camera={selected} length={length} colour={themeColour('--highlight')} name={nameOf(selected)} />
      )}
      {AXIS_COLOURS.map((colour, axis) => (
        <group key={axis}>
          <Segments segments={axes[axis]!} colour={colour} isInFront />
          {lettered && <Tag at={axisEnd(lettered, axis, 1.55 * length)} text={'xyz'[axis]!} colour={colour} />}
        </group>
      ))}
    </>
  );
}

export const GRAPH_COLOUR = '#cc79a7';
export const SPACE_COLOUR = '#1fb5c4';

/** An arrow that bows upwards, so that those between cameras in a row stay apart. */
function arrowBetween(from: Vec3, to: Vec3, headLength: number): Segment[] {
  const span = distance(from, to);
  const points = Array.from({ length: 13 }, (_, i) =>
    add(add(from, scale(subtract(to, from), i / 12)), [0, 0, (span * i * (12 - i)) / 200]),
  );
  const [before, tip] = [points[8]!, points[9]!];
  const back = add(tip, scale(subtract(before, tip), headLength / (distance(before, tip) || 1)));
  return [
    ...pathThrough(points),
    ...[1, -1].flatMap((side): Segment[] => [
      [tip, add(back, [0, 0, (side * headLength) / 2])],
      [tip, add(back, [0, (side * headLength) / 2, 0])],
    ]),
  ];
}

/** Arrows from each parent to the views that were pruned against it. With a view selected, only its own. */
export function PruningGraph({
  views,
  length,
  selected,
}: {
  views: View[];
  length: number;
  selected: View | undefined;
}): ReactNode {
  const segments = useMemo(
    () =>
      views.flatMap((child) =>
        (child.parents ?? []).flatMap((index) => {
          const parent = views[index];
          return parent && (!selected || selected === parent || selected === child)
            ? arrowBetween(parent.position, child.position, length / 5)
            : [];
        }),
      ),
    [views, length, selected],
  );
  return <Segments segments={segments} colour={GRAPH_COLOUR} isInFront />;
}
