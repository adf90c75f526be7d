import { countFrom, sumOf } from '../base/math';
import type { Asps } from '../syntax/atlas/asps';
// Up to release 21, TMC2 codes the depth offset of a far-side projection plane as its distance from the top of the 3D
// range. Later releases follow the text. No element tells them apart, but a surface holds together in only one reading.
import type { AtlasFrame, Conventions, Patch } from './frame';
import { PROJECTIONS } from './projection';

type Reading = Conventions['farPlanes'];
type Placed = Pick<
  Patch,
  'type' | 'projectionId' | 'w' | 'h' | 'lodX' | 'lodY' | 'offsetU' | 'offsetV' | 'offsetD' | 'rangeD'
>;
type Range = [least: number, most: number];

/** More would only take time. */
const [MOST_FRAMES, MOST_PATCHES] = [4, 500];

function planeAt({ projectionId, offsetD }: Placed, asps: Asps, reading: Reading): number {
  const isFromTop = reading === 'from-top' && PROJECTIONS[projectionId]?.direction === -1;
  return isFromTop ? 2 ** (asps.asps_geometry_3d_bit_depth_minus1 + 1) - offsetD : offsetD;
}

/** Where the projection plane of a patch lies along its depth axis. */
export const planeOf = (patch: Patch, { asps, conventions }: AtlasFrame): number =>
  planeAt(patch, asps, conventions.farPlanes);

function spaceOf(patch: Placed, plane: number): Range[] {
  const { axisU, axisV, axisD, direction } = PROJECTIONS[patch.projectionId]!;
  const space: Range[] = [];
  space[axisU] = [patch.offsetU, patch.offsetU + patch.w * patch.lodX];
  space[axisV] = [patch.offsetV, patch.offsetV + patch.h * patch.lodY];
  space[axisD] = direction > 0 ? [plane, plane + patch.rangeD] : [plane - patch.rangeD, plane];
  return space;
}

/** How many far-side patches touch no near-side one, or have their plane outside what the other axes' patches span. */
function strayCount(all: readonly Placed[], asps: Asps, reading: Reading): number {
  const patches = all
    .filter(({ type, projectionId }) => type === 'projected' && projectionId < 6)
    .slice(0, MOST_PATCHES);
  const offsets = patches.reduce((bits, { offsetD }) => bits | offsetD, 0);
  const depthStep = offsets & -offsets;
  const placed = patches.map((patch) => {
    const plane = planeAt(patch, asps, reading);
    return { ...PROJECTIONS[patch.projectionId]!, plane, space: spaceOf(patch, plane) };
  });
  const spans = countFrom(0, 3).map((axis): Range => {
    const across = placed.filter(({ axisD }) => axisD !== axis).flatMap(({ space }) => space[axis]!);
    return across.length > 0 ? [Math.min(...across), Math.max(...across)] : [-Infinity, Infinity];
  });
  const touches = (a: Range[], b: Range[]): boolean =>
    a.every(([least, most], axis) => least <= b[axis]![1] + 1 && most >= b[axis]![0] - 1);
  return placed.filter(({ direction, axisD, plane, space }) => {
    const [least, most] = spans[axisD]!;
    const isHeld = (): boolean => placed.some((other) => other.direction > 0 && touches(space, other.space));
    return direction < 0 && (plane < least || plane > most + depthStep || !isHeld());
  }).length;
}

export function detectFarPlanes(frames: readonly { asps: Asps; placed: readonly { patch: Placed }[] }[]): Reading {
  const first = frames.slice(0, MOST_FRAMES);
  if (first.some(({ asps }) => asps.asps_dialect === 'TMC2 21')) return 'from-top';
  const [text, early] = (['from-origin', 'from-top'] as const).map((reading) =>
    sumOf(first, ({ asps, placed }) =>
      strayCount(
        placed.map(({ patch }) => patch),
        asps,
        reading,
      ),
    ),
  ) as [number, number];
  // Some encoders understate depth ranges, which gives strays in both readings. So the evidence must be clear.
  return text > 6 * early + first.length ? 'from-top' : 'from-origin';
}
