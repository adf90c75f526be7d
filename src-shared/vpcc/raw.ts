import type { Patch } from '../atlas/frame';
import { isInside } from '../space/box';
import { valueAt } from './atlas-input';
import { patchFault } from './patch-layout';
import { kindOf, packSample } from './points';
import type { PointSource } from './projected-points';

const RAW = kindOf('raw');

/** 23090-5, H.11.4. All x come first, then all y, then all z, in one raster run through the patch, as in TMC2. */
export function addRawPoints({ input, points }: PointSource, patch: Patch): void {
  const geometry = patch.isAuxiliary ? input.geometryPlane({ aux: true }) : input.geometry[0];
  if (!geometry) return;
  const { box, rawPointCount: count = 0 } = patch;
  const used = { ...box, height: Math.ceil((3 * count) / box.width) };
  if (used.height > box.height || !isInside(used, { x: 0, y: 0, width: geometry.width, height: geometry.height })) {
    const [rule, fault] =
      used.height > box.height
        ? ['reconstruction.raw-count', `is too small for its ${count} RAW points`]
        : ['reconstruction.patch-outside', `leaves its ${geometry.width}×${geometry.height} geometry picture`];
    return void input.findings.push(patchFault(patch, rule, 'V3C H.11.4', `${fault}, and gives no points`));
  }
  const xOf = (n: number): number => box.x + (n % box.width);
  const yOf = (n: number): number => box.y + Math.floor(n / box.width);
  const offsets = [patch.offsetU, patch.offsetV, patch.offsetD];
  for (let i = 0; i < count; i++) {
    const at = points.add(packSample(xOf(i), yOf(i)), RAW);
    for (let axis = 0, n = i; axis < 3; axis++, n += count)
      points.positions[at + axis] = offsets[axis]! + valueAt(geometry, xOf(n), yOf(n));
  }
}
