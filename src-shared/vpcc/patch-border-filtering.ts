// 23090-5, H.10.2.2. As in TMC2, each patch is filtered alone, along its own axes and before any 45-degree turn.
import { requireWithin } from '../limits';
import { valueAt, type Plane } from './atlas-input';
import type { Occupancy } from './occupancy';
import type { PatchLayout } from './patch-layout';
import type { SampleMask } from './sample-mask';
import type { BorderFilter } from './sei-parameters';

const BOX_EXTENSION = 8;
const NO_DEPTH = 2 ** 30;

/** H.10.2.2.7: the outward direction for each pattern of the eight neighbours, sixteen patterns to a group. */
const ORIENTATIONS = [
  '0060000640050005 0000007700000006 0000000004050005 0000007000000005',
  '2000000000000000 0000000000000000 0000000033043005 0000000000000000',
  '0000000000050000 0000007700000007 0000000000000000 0000000000000006',
  '0000000000000000 1100100700000000 2000000033030004 1000101023001200',
]
  .join('')
  .replaceAll(' ', '');
const STEPS_U = [1, 1, 0, -1, -1, -1, 0, 1];
const STEPS_V = [0, 1, 1, 1, 0, -1, -1, -1];

/** A patch's own occupancy and depth, in an empty margin. */
class PatchImage {
  readonly stride: number;
  occupied: Uint8Array;
  readonly depths: Uint16Array;
  /** H.10.2.2.2: x, y and z of the occupied samples that are within two steps of an empty one. */
  readonly borderPoints: number[] = [];
  readonly least = [Infinity, Infinity, Infinity];
  readonly most = [-Infinity, -Infinity, -Infinity];

  constructor(
    readonly layout: PatchLayout,
    private readonly margin: number,
    mask: SampleMask,
    geometry: Plane,
  ) {
    const { reach, projection, patch } = layout;
    const stride = (this.stride = Math.max(0, reach.endU - reach.u) + 2 * margin);
    const occupied = (this.occupied = new Uint8Array(areaOf(layout, margin)));
    this.depths = new Uint16Array(occupied.length);
    layout.forEachSample((u, v, x, y) => {
      if (!mask.has(x, y)) return;
      occupied[this.indexOf(u, v)] = 1;
      this.depths[this.indexOf(u, v)] = valueAt(geometry, x, y);
    });
    const around = [1, 2, stride - 1, stride, stride + 1, 2 * stride];
    const position = [0, 0, 0];
    for (let v = reach.v; v < reach.endV; v++) {
      for (let u = reach.u, at = this.indexOf(u, v); u < reach.endU; u++, at++) {
        if (!occupied[at] || this.isSurrounded(at, around)) continue;
        position[projection.axisU] = layout.originU + u * patch.lodX;
        position[projection.axisV] = layout.originV + v * patch.lodY;
        position[projection.axisD] = layout.coordinateOf(this.depths[at]!);
        for (let axis = 0; axis < 3; axis++) {
          this.borderPoints.push(position[axis]!);
          this.least[axis] = Math.min(this.least[axis]!, position[axis]!);
          this.most[axis] = Math.max(this.most[axis]!, position[axis]!);
        }
      }
    }
  }

  indexOf(u: number, v: number): number {
    const { reach } = this.layout;
    return (v - reach.v + this.margin) * this.stride + u - reach.u + this.margin;
  }

  /** Whether the samples at these distances before and after are all occupied. */
  isSurrounded(at: number, distances: number[]): boolean {
    for (let i = 0; i < distances.length; i++)
      if (!this.occupied[at - distances[i]!] || !this.occupied[at + distances[i]!]) return false;
    return true;
  }

  /** H.10.2.2.3 */
  touches(other: PatchImage): boolean {
    return (
      other !== this &&
      this.least.every((least, axis) => least <= other.most[axis]! && this.most[axis]! >= other.least[axis]!)
    );
  }
}

const areaOf = ({ reach }: PatchLayout, margin: number): number =>
  (Math.max(0, reach.endU - reach.u) + 2 * margin) * (Math.max(0, reach.endV - reach.v) + 2 * margin);

/** H.10.2.2.4: at each position, the depth of the other patches' border point that is nearest to the patch's own. */
function neighbourDepths(image: PatchImage, images: PatchImage[], threshold: number): Int32Array {
  const { layout, depths, least, most } = image;
  const { axisU, axisV, axisD, direction } = layout.projection;
  const result = new Int32Array(depths.length).fill(NO_DEPTH);
  const isNear = (value: number, axis: number): boolean =>
    value >= least[axis]! - BOX_EXTENSION && value <= most[axis]! + BOX_EXTENSION;
  for (const { borderPoints: points } of images.filter((other) => image.touches(other))) {
    for (let i = 0; i < points.length; i += 3) {
      if (!isNear(points[i]!, 0) || !isNear(points[i + 1]!, 1) || !isNear(points[i + 2]!, 2)) continue;
      const at = image.indexOf(points[i + axisU]! - layout.originU, points[i + axisV]! - layout.originV);
      const depth = direction * (points[i + axisD]! - layout.patch.offsetD);
      const gap = Math.abs(depth - depths[at]!);
      if (gap <= threshold && gap < Math.abs(result[at]! - depths[at]!)) result[at] = depth;
    }
  }
  return result;
}

/** H.10.2.2.7: a border sample stays unless the one inside it lies closer to the neighbouring patches. */
function stays({ occupied: o, depths, stride }: PatchImage, at: number, neighbours: Int32Array, size: number): boolean {
  const [above, below] = [at - stride, at + stride];
  const upper = (o[above - 1]! << 7) | (o[above]! << 6) | (o[above + 1]! << 5) | (o[at - 1]! << 4);
  const orientation = Number(
    ORIENTATIONS[upper | (o[at + 1]! << 3) | (o[below - 1]! << 2) | (o[below]! << 1) | o[below + 1]!],
  );
  const [outU, outV] = [STEPS_U[orientation]!, STEPS_V[orientation]!];
  const [own, inner] = [depths[at]!, depths[at - outU - outV * stride]!];
  let [fromOwn, fromInner] = [0, 0];
  for (let across = -size; across <= size; across++) {
    for (let along = -(size >> 1); along <= size >> 1; along++) {
      const u = across * outU - along * outV;
      const v = across * outV + along * outU;
      const depth = neighbours[at + v * stride + u] ?? NO_DEPTH;
      if (depth === NO_DEPTH) continue;
      // Single precision, as in TMC2: the sums are often equal but for their rounding.
      fromOwn = Math.fround(fromOwn + Math.sqrt(u * u + v * v + (depth - own) ** 2));
      fromInner = Math.fround(fromInner + Math.sqrt((u + outU) ** 2 + (v + outV) ** 2 + (depth - inner) ** 2));
    }
  }
  return fromInner >= fromOwn;
}

/** H.10.2.2.5, one pass. A sample with four neighbours stays, although the text drops it. */
function prune(image: PatchImage, neighbours: Int32Array, size: number): void {
  const { occupied, stride } = image;
  const pruned = occupied.slice();
  for (let at = 0; at < occupied.length; at++) {
    if (!occupied[at]) continue;
    const count = occupied[at - 1]! + occupied[at + 1]! + occupied[at - stride]! + occupied[at + stride]!;
    if (count === 0 || (count < 4 && !stays(image, at, neighbours, size))) pruned[at] = 0;
  }
  image.occupied = pruned;
}

/**
 * Filters the patches of one tile: clears samples in the occupancy, and sets in `interior` those whose 5×5 window is
 * all of their own patch. Gives for each patch what TMC2's pixel deinterleaving then takes for its occupancy: it looks
 * up a sample's block coordinates as if they were a position in the patch.
 */
export function filterPatchBorders(
  layouts: PatchLayout[],
  { mask, precision }: Occupancy,
  geometry: Plane,
  filter: BorderFilter,
  interior: SampleMask,
  blockSize: number,
): ((x: number, y: number) => boolean)[] {
  // A window that is wider than the margin wraps into the next row, so the margin must be TMC2's.
  const margin = precision >= 8 ? 16 : 8;
  requireWithin(
    'samples in an atlas or picture',
    layouts.reduce((sum, layout) => sum + areaOf(layout, margin), 0),
  );
  const images = layouts.map((layout) => new PatchImage(layout, margin, mask, geometry));
  return images.map((image) => {
    const neighbours = neighbourDepths(image, images, filter.depthThreshold);
    for (let pass = 0; pass < filter.passes; pass++) prune(image, neighbours, filter.filterSize);
    const { occupied, stride } = image;
    const around = [1, 2, ...[stride, 2 * stride].flatMap((row) => [row - 2, row - 1, row, row + 1, row + 2])];
    image.layout.forEachSample((u, v, x, y) => {
      const at = image.indexOf(u, v);
      if (!occupied[at]) mask.clear(x, y);
      else if (image.isSurrounded(at, around)) interior.set(x, y);
    });
    return (x, y) => occupied[image.indexOf(Math.floor(x / blockSize), Math.floor(y / blockSize))] === 1;
  });
}
