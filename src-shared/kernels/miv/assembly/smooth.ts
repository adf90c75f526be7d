// Most pixels lie amid one surface, which each view either has in the clear or does not show at all. They get what
// blend.ts would give them, but a tile at a time and source by source, so that no pixel waits for the one before.
import { Items, itemsAt } from '../../assembly/items';
import { canvas } from './canvas';
import { cubicLuma, fixedOf, linearChroma } from './filters';
import { layers, OUTWEIGHED } from './layers';
import { chromas, disparities, lumas } from './raster';
import { mapped, Source } from './source';
import { touch } from './touch';
import { isAll, isNear, loadPairs, madd, splat } from './vector';

/** Tiles are at most so wide and high. Their pixels are numbered in rows of this length, and taken in fours. */
const SIDE = 16;
const FOURS = (SIDE * SIDE) / 4;

@unmanaged
class Four {
  /** The points, as a `Transfer` takes them. */
  x: v128;
  y: v128;
  z: v128;
  disparity: v128;
  /** All ones for a pixel that can still be done here. */
  isPlain: v128;
  /** 1 until a pruned view shows the point. */
  passing: v128;
  total: v128;
}

/** Where one source has the points of a `Four`. */
@unmanaged
class Places {
  at: v128;
  u: v128;
  v: v128;
  expected: v128;
  tolerance: v128;
  wide: v128;
  weight: v128;
}

/** `Four` and `Places` lie this far apart. With a lane's offset added, the address of either names one pixel. */
const SPACING = 128;
const fours = memory.data(FOURS * SPACING, 64);
const places = memory.data(FOURS * SPACING, 64);
/** The offsets of the pixels that a source is asked about. */
const asked = itemsAt<i32>(memory.data(4 * 4 * FOURS + 16, 16));
/** By pixel: lanes that add up to its luma, and then to its chroma. */
const sums = itemsAt<v128>(memory.data(4 * FOURS * 32, 64));

function findPoints(left: i32, top: i32, right: i32, bottom: i32): bool {
  const rays = canvas.rays;
  const stride = canvas.width;
  let any = i32x4.splat(0);
  for (let i = 0; i < FOURS; i++) {
    const four = changetype<Four>(fours + i * SPACING);
    const x = left + 4 * (i & 3);
    const y = top + (i >> 2);
    four.isPlain = four.total = splat(0);
    if (x >= right || y >= bottom) continue;
    const row = layers.nearest.from(y * stride + x);
    const own = v128.load(row.address(0));
    const tolerance = madd(splat(layers.relative), own, splat(layers.absolute));
    const isLevel = v128.and(isNear(v128.load(row.address(-1)), own, tolerance), isNear(v128.load(row.address(1)), own, tolerance));
    const isUpright = v128.and(
      isNear(v128.load(row.address(y > 0 ? -stride : 0)), own, tolerance),
      isNear(v128.load(row.address(y < canvas.height - 1 ? stride : 0)), own, tolerance),
    );
    const columns = i32x4.add(i32x4.splat(x), i32x4(0, 1, 2, 3));
    const isInner = v128.and(i32x4.gt_s(columns, i32x4.splat(0)), i32x4.lt_s(columns, i32x4.splat(canvas.width - 1)));
    const isWatched = i32x4.eq(columns, i32x4.splat(canvas.watched - y * canvas.width));
    const isHole = f32x4.eq(v128.load(canvas.disparity.address(y * canvas.width + x)), splat(0));
    const isOpen = v128.and(v128.andnot(isInner, isWatched), v128.and(isHole, f32x4.gt(own, splat(0))));
    four.isPlain = v128.and(isOpen, v128.and(isLevel, isUpright));
    any = v128.or(any, four.isPlain);
    const level = splat(rays.level[y]);
    const spread = rays.isParallel ? own : splat(1);
    four.x = f32x4.mul(level, v128.load(rays.forward.address(x)));
    four.y = f32x4.mul(f32x4.mul(level, v128.load(rays.left.address(x))), spread);
    four.z = f32x4.mul(splat(rays.up[y]), spread);
    four.disparity = own;
    four.passing = splat(1);
  }
  return v128.any_true(any);
}

/** Lists the pixels to ask a source about, and gives their number. */
function findPlaces(source: Source): i32 {
  let count = 0;
  for (let offset = 0; offset < FOURS * SPACING; offset += SPACING) {
    const four = changetype<Four>(fours + offset);
    const weight = madd(four.passing, splat(source.inherited), splat(source.weight));
    const isWanted = v128.and(four.isPlain, f32x4.ge(f32x4.mul(weight, splat(OUTWEIGHED)), four.total));
    if (!v128.any_true(isWanted)) continue;
    source.toSheet.mapFour(four.x, four.y, four.z, four.disparity);
    const expected = mapped.disparity;
    const isAfterStart = f32x4.gt(f32x4.pmin(f32x4.pmin(mapped.u, mapped.v), expected), splat(0));
    const isBeforeEnd = v128.and(f32x4.lt(mapped.u, splat(f32(source.width + 1))), f32x4.lt(mapped.v, splat(f32(source.height + 1))));
    const bits = i32x4.bitmask(v128.and(isWanted, v128.and(isAfterStart, isBeforeEnd)));
    if (!bits) continue;
    const u = fixedOf(mapped.u);
    const v = fixedOf(mapped.v);
    const place = changetype<Places>(places + offset);
    const row = i32x4.mul(i32x4.shr_s(v, 8), i32x4.splat(source.stride));
    place.at = i32x4.add(i32x4.add(row, i32x4.shr_s(u, 8)), i32x4.splat(source.start - source.stride - 1));
    place.u = u;
    place.v = v;
    place.expected = expected;
    const most = f32x4.mul(splat(0.99), expected);
    const tolerance = f32x4.pmin(madd(splat(layers.relative), expected, splat(layers.absolute)), most);
    place.tolerance = tolerance;
    place.wide = f32x4.pmin(f32x4.add(tolerance, tolerance), most);
    place.weight = weight;
    if (bits === 15) {
      v128.store(asked.address(count), i32x4.add(i32x4.splat(offset), i32x4(0, 4, 8, 12)));
      count += 4;
    } else for (let rest = bits; rest; rest &= rest - 1) asked[count++] = offset + 4 * ctz(rest);
  }
  return count;
}

function addSource(source: Source, count: i32): void {
  const stride = source.stride;
  const isPruned = source.isPruned;
  const raster = disparities;
  for (let i = count - 1; i >= 0; i -= SIDE) {
    const at = load<i32>(places + asked[i], offsetof<Places>('at')) + 2;
    touch(raster.address(at), lumas.address(at), chromas.address(at));
  }
  for (let i = 0; i < count; i++) {
    const offset = asked[i];
    const place = places + offset;
    const four = fours + offset;
    const at = load<i32>(place, offsetof<Places>('at'));
    const own = raster.address(at);
    const around = loadPairs(own, own + 4 * stride);
    // The corners of the cubic filter may lie a row past the sheet's border, but then no sample around is shown.
    const outer = v128.shuffle<f32>(v128.load(own - 4 * stride - 4), v128.load(own + 8 * stride - 4), 0, 3, 4, 7);
    const expected = v128.load32_splat(place, offsetof<Places>('expected'));
    const tolerance = v128.load32_splat(place, offsetof<Places>('tolerance'));
    if (!isAll(v128.and(isNear(around, expected, tolerance), isNear(outer, expected, v128.load32_splat(place, offsetof<Places>('wide')))))) {
      const isSilent = v128.or(f32x4.ge(f32x4.sub(around, expected), tolerance), f32x4.eq(around, splat(0)));
      if (!isAll(isSilent)) store<i32>(four, 0, offsetof<Four>('isPlain'));
      continue;
    }
    const u = load<i32>(place, offsetof<Places>('u'));
    const v = load<i32>(place, offsetof<Places>('v'));
    const weight = v128.load32_splat(place, offsetof<Places>('weight'));
    const sum = sums.address(0) + offset + 7 * (offset & 12);
    v128.store(sum, madd(cubicLuma(at, stride, u, v), weight, v128.load(sum)));
    v128.store(sum, madd(linearChroma(at, stride, u, v), weight, v128.load(sum, 16)), 16);
    store<f32>(four, load<f32>(four, offsetof<Four>('total')) + f32x4.extract_lane(weight, 0), offsetof<Four>('total'));
    if (isPruned) store<f32>(four, 0, offsetof<Four>('passing'));
  }
}

/** (a0 + a2, a1 + a3, b0 + b2, b1 + b3) */
// @ts-ignore: decorator
@inline
function folded(a: v128, b: v128): v128 {
  return f32x4.add(v128.shuffle<f32>(a, b, 0, 1, 4, 5), v128.shuffle<f32>(a, b, 2, 3, 6, 7));
}

function putPixels(left: i32, top: i32): void {
  for (let i = 0; i < FOURS; i++) {
    const four = changetype<Four>(fours + i * SPACING);
    const isDone = v128.and(four.isPlain, f32x4.gt(four.total, splat(0)));
    if (!v128.any_true(isDone)) continue;
    const own = sums.from(8 * i);
    const lumaA = folded(own[0], own[2]);
    const lumaB = folded(own[4], own[6]);
    const chromaA = folded(own[1], own[3]);
    const chromaB = folded(own[5], own[7]);
    const luma = f32x4.add(v128.shuffle<f32>(lumaA, lumaB, 0, 2, 4, 6), v128.shuffle<f32>(lumaA, lumaB, 1, 3, 5, 7));
    const scale = f32x4.div(splat(1), four.total);
    const pixel = (top + (i >> 2)) * canvas.width + left + 4 * (i & 3);
    canvas.putFour(canvas.luma.address(pixel), f32x4.mul(luma, scale), isDone);
    canvas.putFour(canvas.cb.address(pixel), f32x4.mul(v128.shuffle<f32>(chromaA, chromaB, 0, 2, 4, 6), scale), isDone);
    canvas.putFour(canvas.cr.address(pixel), f32x4.mul(v128.shuffle<f32>(chromaA, chromaB, 1, 3, 5, 7), scale), isDone);
    const shown = canvas.disparity.address(pixel);
    v128.store(shown, v128.bitselect(four.disparity, v128.load(shown), isDone));
  }
}

/** `right` and `bottom` are exclusive. */
export function blendSmoothPixels(sources: Items<Source>, count: i32, left: i32, top: i32, right: i32, bottom: i32): void {
  for (let at = top * canvas.width + right - 1; at < bottom * canvas.width; at += canvas.width) {
    touch(layers.nearest.address(at), layers.nearest.address(at + 1), canvas.disparity.address(at));
    touch(canvas.luma.address(at), canvas.cb.address(at), canvas.cr.address(at));
  }
  if (!findPoints(left, top, right, bottom)) return;
  memory.fill(sums.address(0), 0, 4 * FOURS * 32);
  for (let s = 0; s < count; s++) addSource(sources[s], findPlaces(sources[s]));
  putPixels(left, top);
}
