// 23090-12, H.9 and H.1.4: composites the layers of a multi-plane image from near to far.
import { Items } from '../../assembly/items';
import { canvas } from './canvas';
import { cubicLuma, fixedOf, loadSquare, partsAt, sampleAt, sharedChroma, sumsOf } from './filters';
import { lumas, opacities, OPAQUE } from './raster';
import { EQUIRECTANGULAR, Source } from './source';
import { isAll, isNear, loadSamples, madd, splat, sumOf } from './vector';

/** A pixel that the layers cover less than this is a hole, as in TMIV. */
const LEAST_OPACITY: f32 = 0.2;

/** How far along a pixel's ray it meets the plane or sphere of a layer. */
function reachOf(source: Source, column: i32, row: i32): f32 {
  const rays = canvas.rays;
  const to = source.toSheet;
  const aside = madd(to.ofY, rays.y(column, row, 1), f32x4.mul(to.ofZ, rays.z(row, 1)));
  const along = madd(to.ofX, rays.x(column, row), rays.isParallel ? splat(0) : aside);
  const origin = f32x4.add(f32x4.replace_lane(to.ofDisparity, 2, 0), rays.isParallel ? aside : splat(0));
  const depth: f32 = 1 / source.layer;
  if (to.projection !== EQUIRECTANGULAR) return (depth - f32x4.extract_lane(origin, 3)) / f32x4.extract_lane(along, 3);
  const a = sumOf(f32x4.mul(along, along));
  const b = sumOf(f32x4.mul(along, origin));
  return (sqrt(b * b - a * (sumOf(f32x4.mul(origin, origin)) - depth * depth)) - b) / a;
}

/** Whether all the samples of a cubic filter are about as opaque as each other, so that their colours count alike. */
function isInterior(at: i32, stride: i32): bool {
  const own = f32(opacities[at]);
  for (let row = at - stride; row <= at + 2 * stride; row += stride)
    if (!isAll(isNear(loadSamples(opacities.address(row - 1)), splat(own), splat(own / 2)))) return false;
  return true;
}

/** Opacities add up until they reach 1, as in TMIV; this is not the "over" operator. */
function compositePixel(sources: Items<Source>, count: i32, x: i32, y: i32): void {
  const pixel = y * canvas.width + x;
  const rays = canvas.rays;
  let luma = splat(0);
  let chroma = splat(0);
  let total: f32 = 0;
  let largest: f32 = 0;
  let shown: f32 = 0;
  for (let s = 0; s < count && total < 0.999; s++) {
    const source = sources[s];
    const disparity: f32 = 1 / reachOf(source, x, y);
    if (!(disparity > 0)) continue;
    const place = source.toSheet.map(rays.x(x, y), rays.y(x, y, disparity), rays.z(y, disparity), splat(disparity));
    if (!source.holds(place)) continue;
    const u = i32x4.extract_lane(fixedOf(place), 0);
    const v = i32x4.extract_lane(fixedOf(place), 1);
    const stride = source.stride;
    const at = sampleAt(source, u, v);
    const parts = f32x4.mul(partsAt(u, v), loadSquare(opacities.address(at), stride));
    const opacity = sumOf(parts);
    if (opacity === 0) continue;
    const taken = min(opacity / OPAQUE, 1 - total);
    const shares = f32x4.mul(parts, splat(taken / opacity));
    if (isInterior(at, stride)) luma = madd(cubicLuma(at, stride, u, v), splat(taken), luma);
    else luma = madd(loadSquare(lumas.address(at), stride), shares, luma);
    chroma = f32x4.add(chroma, sharedChroma(at, stride, shares));
    if (pixel === canvas.watched) canvas.note(at, stride, shares);
    total += taken;
    if (taken > largest) {
      largest = taken;
      shown = disparity;
    }
  }
  if (total > LEAST_OPACITY) canvas.put(pixel, sumsOf(luma, chroma, total), shown);
  else if (pixel === canvas.watched) canvas.noteCount = 0;
}

/** `right` and `bottom` are exclusive. */
export function compositeTile(sources: Items<Source>, count: i32, left: i32, top: i32, right: i32, bottom: i32): void {
  for (let y = top; y < bottom; y++) for (let x = left; x < right; x++) compositePixel(sources, count, x, y);
}
