import { useMemo, type ReactNode } from 'react';
import type { FrameMetadata } from '@shared/atlas/frame';
import { patchesOf, type DisplayCloud } from '@shared/inspect/display/cloud';
import type { Segment } from '@shared/inspect/display/contours';
import type { SceneFrame } from '@shared/protocol/display';
import { cornersOf, type Bounds } from '@shared/space/bounds';
import { add, along, scale, type Vec3 } from '@shared/space/vector';
import { traitsOf } from '@shared/toolsets';
import { patchBox, type PatchBox } from '@shared/vpcc/patch-box';
import { formatNumber } from '../../components/format';
import { edgesOf, pathThrough, Segments, Tag } from '../../graphics/cloud/marks';
import type { PatchStyle } from '../../graphics/cloud/material';
import type { UpAxis } from '../../graphics/cloud/orbit';
import { AXIS_COLOURS } from '../../graphics/colour-maps';
import { themeColour } from '../../styles/palettes';

/** The axes from the origin, each with the value at its end, and a grid in the plane across `up`. */
export function Axes({ reach, up, isVoxels }: { reach: number; up: UpAxis; isVoxels: boolean }): ReactNode {
  const base = isVoxels ? 2 : 10;
  const length = base ** (isVoxels ? Math.ceil : Math.round)(Math.log(reach) / Math.log(base) - 1e-9);
  const lines = useMemo(() => {
    const [a, b] = [0, 1, 2].filter((axis) => 'xyz'[axis] !== up) as [number, number];
    const [from, cells] = isVoxels ? [0, 8] : [-length, 10];
    const grid = Array.from({ length: cells + 1 }, (_, i) => from + ((length - from) * i) / cells).flatMap(
      (at): Segment[] => [
        [add(along(a, at), along(b, from)), add(along(a, at), along(b, length))],
        [add(along(b, at), along(a, from)), add(along(b, at), along(a, length))],
      ],
    );
    return { grid, axes: [0, 1, 2].map((axis): Segment[] => [[[0, 0, 0], along(axis, length)]]) };
  }, [length, up, isVoxels]);
  return (
    <>
      <Segments segments={lines.grid} colour={themeColour('--faint')} opacity={0.3} />
      {AXIS_COLOURS.map((colour, axis) => (
        <group key={axis}>
          <Segments segments={lines.axes[axis]!} colour={colour} opacity={0.8} />
          <Tag
            at={along(axis, length)}
            text={`${'xyz'[axis]} ${formatNumber(length)}`}
            colour={colour}
            isAbove
            isInFront={false}
          />
        </group>
      ))}
    </>
  );
}

const extents = new WeakMap<DisplayCloud, Float32Array>();

/** Of the points of one patch. */
export function boundsOfPatch({ cloud, metadata }: SceneFrame, slot: number): Bounds | undefined {
  let all = extents.get(cloud);
  if (!all) {
    const { positions, origins } = cloud;
    all = Float32Array.from({ length: 6 * patchesOf(metadata).length }, (_, i) => (i % 6 < 3 ? Infinity : -Infinity));
    // Boxes are guides, so a very large cloud is only sampled.
    for (let i = 0, step = Math.ceil(cloud.count / 2 ** 20); origins && i < cloud.count; i += step) {
      for (let axis = 0, at = 6 * origins.slots[i]!; axis < 3; axis++, at++) {
        const value = positions[3 * i + axis]!;
        if (value < all[at]!) all[at] = value;
        if (value > all[at + 3]!) all[at + 3] = value;
      }
    }
    extents.set(cloud, all);
  }
  const [min, max] = [0, 3].map((offset) => [...all.subarray(6 * slot + offset, 6 * slot + offset + 3)]) as [
    Vec3,
    Vec3,
  ];
  return min[0] <= max[0] ? { min, max } : undefined;
}

function codedBoxOf(
  metadata: FrameMetadata,
  { atlas, patch }: ReturnType<typeof patchesOf>[number],
): PatchBox | undefined {
  return traitsOf(metadata.toolset).hasPlanes
    ? patchBox(
        metadata,
        metadata.atlases.find(({ atlasId }) => atlasId === atlas)!,
        patch,
      )
    : undefined;
}

/** The rectangle at depth 0, crossed, with a stroke from its middle in the direction of depth. */
function planeOf({ corners, direction }: PatchBox): Segment[] {
  const [a, b, c, d] = corners as [Vec3, Vec3, Vec3, Vec3];
  const middle = scale(add(a, d), 0.5);
  const length = Math.hypot(...add(a, scale(d, -1))) / 6;
  return [...pathThrough([a, b, d, c, a, d]), [b, c], [middle, add(middle, scale(direction, length))]];
}

interface Props {
  frame: SceneFrame;
  styles: PatchStyle[];
  selectedSlot: number;
  showsBoxes: boolean;
  showsPlanes: boolean;
}

/** A V-PCC patch has the box that its syntax gives it; any other, the box round its points. Without boxes, the selected patch shows the latter. */
export function PatchBoxes({ frame, styles, selectedSlot, showsBoxes, showsPlanes }: Props): ReactNode {
  const { byColour, selected } = useMemo(() => {
    const found = { byColour: new Map<string, Segment[]>(), selected: [] as Segment[] };
    patchesOf(frame.metadata).forEach((located, slot) => {
      const { colour, isHidden } = styles[slot]!;
      const isChosen = slot === selectedSlot;
      if (!isChosen && (isHidden || !(showsBoxes || showsPlanes))) return;
      const coded = codedBoxOf(frame.metadata, located);
      const bounds = (showsBoxes ? !coded : isChosen) ? boundsOfPatch(frame, slot) : undefined;
      const corners = bounds ? cornersOf(bounds) : (coded?.corners ?? []);
      if (!found.byColour.has(colour)) found.byColour.set(colour, []);
      (isChosen ? found.selected : found.byColour.get(colour)!).push(
        ...(isChosen || showsBoxes ? edgesOf(corners) : []),
        ...(coded && showsPlanes ? planeOf(coded) : []),
      );
    });
    return found;
  }, [frame, styles, selectedSlot, showsBoxes, showsPlanes]);
  return (
    <>
      {[...byColour].map(
        ([colour, segments]) =>
          segments.length > 0 && <Segments key={colour} segments={segments} colour={colour} opacity={0.8} />,
      )}
      {selected.length > 0 && (
        <Segments segments={selected} colour={themeColour('--highlight')} opacity={0.85} isInFront />
      )}
    </>
  );
}
