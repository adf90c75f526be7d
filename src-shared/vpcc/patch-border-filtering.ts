// 23090-5, H.10.2.2. As in TMC2, each patch is filtered alone, along its own axes and before any 45-degree turn.
import { requireWithin } from '../base/limits';
import { sumOf } from '../base/math';
import { exactScratch } from '../base/scratch';
import type { CodedPlane } from './atlas-input';
import type { Occupancy } from './occupancy';
import { areaOf, PatchImage } from './patch-image';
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

/** H.10.2.2.4: at each position, the depth of the other patches' border point that is nearest to the patch's own. */
function neighbourDepths(image: PatchImage, images: PatchImage[], threshold: number): Int32Array {
  const { layout, depths, least, most } = image;
  const { axisU, axisV, axisD, direction } = layout.projection;
  const result = exactScratch('neighbour depths', Int32Array, depths.length).fill(NO_DEPTH);
  const isNear = (value: number, axis: number): boolean =>
    value >= least[axis]! - BOX_EXTENSION && value <= most[axis]! + BOX_EXTENSION;
  for (const { borderPoints: points } of images.filter((other) => image.touches(other))) {
    for (let i = 0; i < points.length; i += 3) {
      if (!isNear(points[i]!, 0) || !isNear(points[i + 1]!, 1) || !isNear(points[i + 2]!, 2)) continue;
      const at = image.indexOf(points[i + axisU]! - layout.originU, points[i + axisV]! - layout.originV);
      const depth = direction * (points[i + axisD]! - layout.originD);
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
  image.remove(image.edge.filter((at) => image.neighbourCount(at) === 0 || !stays(image, at, neighbours, size)));
}

/**
 * Filters the patches of one tile: clears samples in the occupancy, and sets in `interior` those whose 5×5 window is
 * all of their own patch. Gives for each patch what TMC2's pixel deinterleaving then takes for its occupancy: it looks
 * up a sample's block coordinates as if they were a position in the patch.
 */
export function filterPatchBorders(
  layouts: PatchLayout[],
  { mask, precision }: Occupancy,
  geometry: CodedPlane,
  filter: BorderFilter,
  interior: SampleMask,
  blockSize: number,
): ((x: number, y: number) => boolean)[] {
  // A window that is wider than the margin wraps into the next row, so the margin must be TMC2's.
  const margin = precision >= 8 ? 16 : 8;
  requireWithin(
    'samples in an atlas or picture',
    sumOf(layouts, (layout) => areaOf(layout, margin)),
  );
  const images = layouts.map((layout) => new PatchImage(layout, margin, mask, geometry));
  return images.map((image) => {
    const neighbours = neighbourDepths(image, images, filter.depthThreshold);
    for (let pass = 0; pass < filter.passes; pass++) prune(image, neighbours, filter.filterSize);
    const [{ occupied }, boundary, { ux, uy }] = [image, image.boundary(), image.layout.axes];
    image.forEachRow((at, end, x, y) => {
      for (; at < end; at++, x += ux, y += uy) {
        if (!occupied[at]) mask.clear(x, y);
        else if (!boundary[at]) interior.set(x, y);
      }
    });
    return (x, y) => occupied[image.indexOf(Math.floor(x / blockSize), Math.floor(y / blockSize))] === 1;
  });
}
