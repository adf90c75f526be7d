import type { Patch } from './frame';

/** How a patch's own axes lie in the atlas (23090-5, Table 11): which atlas axes run backwards, and whether u is then along y. */
export interface Orientation {
  isSwapped: boolean;
  flipsX: boolean;
  flipsY: boolean;
}

const orientation = (isSwapped: boolean, flipsX: boolean, flipsY: boolean): Orientation => ({
  isSwapped,
  flipsX,
  flipsY,
});

const ORIENTATIONS: readonly Orientation[] = [
  orientation(false, false, false),
  orientation(true, false, false),
  orientation(true, true, false),
  orientation(false, true, true),
  orientation(true, false, true),
  orientation(false, true, false),
  orientation(true, true, true),
  orientation(false, false, true),
];

export const orientationOf = (index: number): Orientation => ORIENTATIONS[index]!;

/** The atlas sample of patch position (u, v) is (x + u * ux + v * vx, y + u * uy + v * vy), before LoD scaling. */
export interface PatchAxes {
  x: number;
  y: number;
  ux: number;
  uy: number;
  vx: number;
  vy: number;
  /** The patch's extent along u and v. */
  sizeU: number;
  sizeV: number;
}

/** TMC2 rounds a patch up to whole blocks before it turns it: give the block size as `multiple` for that. */
export function patchAxes({ box, orientation: index }: Pick<Patch, 'box' | 'orientation'>, multiple = 1): PatchAxes {
  const { isSwapped, flipsX, flipsY } = orientationOf(index);
  const [width, height] = [Math.ceil(box.width / multiple) * multiple, Math.ceil(box.height / multiple) * multiple];
  const [stepX, stepY] = [flipsX ? -1 : 1, flipsY ? -1 : 1];
  const origin = { x: box.x + (flipsX ? width - 1 : 0), y: box.y + (flipsY ? height - 1 : 0) };
  return isSwapped
    ? { ...origin, ux: 0, uy: stepY, vx: stepX, vy: 0, sizeU: box.height, sizeV: box.width }
    : { ...origin, ux: stepX, uy: 0, vx: 0, vy: stepY, sizeU: box.width, sizeV: box.height };
}

export const toPatchPosition = (axes: PatchAxes, x: number, y: number): [u: number, v: number] => [
  (x - axes.x) * axes.ux + (y - axes.y) * axes.uy + 0,
  (x - axes.x) * axes.vx + (y - axes.y) * axes.vy + 0,
];

const indexOf = (isSwapped: boolean, flipsX: boolean, flipsY: boolean): number =>
  ORIENTATIONS.findIndex(
    (other) => other.isSwapped === isSwapped && other.flipsX === flipsX && other.flipsY === flipsY,
  );

/** The orientation of a patch after it has been turned clockwise by a quarter in the atlas. */
export function turned(index: number): number {
  const { isSwapped, flipsX, flipsY } = orientationOf(index);
  return indexOf(!isSwapped, !flipsY, flipsX);
}
