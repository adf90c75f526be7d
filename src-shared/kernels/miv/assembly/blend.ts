// Colours each pixel by looking its surfaces up in the sources.
import { Items, itemsAt } from '../../assembly/items';
import { canvas } from './canvas';
import { cubicLuma, fixedOf, loadSquare, partsAt, sampleAt, sharedChroma, sumsOf, weightOf } from './filters';
import { layers, OUTWEIGHED } from './layers';
import { disparities, lumas } from './raster';
import { blendSmoothPixels } from './smooth';
import { Source } from './source';
import { first, greatestOf, isAll, isNear, leastOf, loadPairs, madd, splat, sumOf } from './vector';

/** A view that sees through a point counts less than one that shows it, since coding loses thin things. */
const AGAINST_WEIGHT: f32 = 0.6;
/** How steeply a surface's cover of a pixel rises with its support. */
const SHARPNESS: f32 = 1.5;
/** The most that a surface covers of a pixel whose centre it misses. */
const BESIDE_COVER: f32 = 0.6;
/** Samples near an edge have the colour of both sides, so a view that has the point in the clear counts more. */
const EDGE_WEIGHT: f32 = 0.15;
/** At an edge, the samples behind the surface hold some of its colour too. */
const BEHIND_WEIGHT: f32 = 0.25;

let sources = itemsAt<Source>(0);
let sourceCount = 0;

// What the views say of the last point, besides its colour. Each is a witness with its own weight only.
/** The weight of the samples that show the point. */
let support: f32 = 0;
/** That of the samples that see through it to something behind. */
let against: f32 = 0;
/** The greatest part of one view's bilinear window that shows it. */
let coverage: f32 = 0;

/** Asks each source about what lies behind a pixel at some disparity. Gives the sums of the colour. */
function lookUp(column: i32, row: i32, disparity: f32, isWatched: bool): v128 {
  const rays = canvas.rays;
  const x = rays.x(column, row);
  const y = rays.y(column, row, disparity);
  const z = rays.z(row, disparity);
  let luma = splat(0);
  let chroma = splat(0);
  let total: f32 = 0;
  let sumFor: f32 = 0;
  let sumAgainst: f32 = 0;
  let passing: f32 = 1;
  coverage = 0;
  for (let s = 0; s < sourceCount; s++) {
    const source = sources[s];
    const weight = source.weight + passing * source.inherited;
    if (weight * OUTWEIGHED < total && sumAgainst === 0) continue;
    const place = source.toSheet.map(x, y, z, splat(disparity));
    if (!source.holds(place)) continue;
    const fixed = fixedOf(place);
    const u = i32x4.extract_lane(fixed, 0);
    const v = i32x4.extract_lane(fixed, 1);
    const stride = source.stride;
    const at = sampleAt(source, u, v);
    const own = disparities.address(at);
    const around = loadPairs(own, own + 4 * stride);
    const expected = v128.shuffle<f32>(place, place, 2, 2, 2, 2);
    const most = f32x4.mul(splat(0.99), expected);
    const tolerance = f32x4.pmin(madd(splat(layers.relative), expected, splat(layers.absolute)), most);
    const wide = f32x4.add(tolerance, tolerance);
    const isShown = isNear(around, expected, tolerance);
    const parts = partsAt(u, v);
    let shares = f32x4.mul(parts, splat(weight));
    let shown: f32 = 1;
    let isClear = isAll(isShown);
    if (isClear) {
      const outer = v128.shuffle<f32>(v128.load(own - 4 * stride - 4), v128.load(own + 8 * stride - 4), 0, 3, 4, 7);
      isClear = isAll(isNear(outer, expected, f32x4.pmin(wide, most)));
    }
    if (isClear) {
      luma = madd(cubicLuma(at, stride, u, v), splat(weight), luma);
      total += weight;
    } else {
      const lag = f32x4.sub(expected, around);
      const isBehind = v128.and(f32x4.ge(lag, tolerance), f32x4.ne(around, splat(0)));
      if (!v128.any_true(v128.or(isShown, isBehind))) continue;
      sumAgainst += source.weight * sumOf(v128.and(parts, v128.and(isBehind, f32x4.ge(lag, wide))));
      shown = sumOf(v128.and(parts, isShown));
      const factors = v128.or(v128.and(splat(EDGE_WEIGHT), isShown), v128.and(splat(EDGE_WEIGHT * BEHIND_WEIGHT), isBehind));
      shares = f32x4.mul(shares, factors);
      luma = madd(loadSquare(lumas.address(at), stride), shares, luma);
      total += sumOf(shares);
    }
    chroma = f32x4.add(chroma, sharedChroma(at, stride, shares));
    sumFor += source.weight * shown;
    if (shown > coverage) coverage = shown;
    // 23090-12, H.7: a sample that survived pruning differs from what the roots show, so there they inherit nothing.
    if (source.isPruned) passing *= 1 - shown;
    if (isWatched) canvas.note(at, stride, shares);
  }
  support = sumFor;
  against = sumAgainst;
  return sumsOf(luma, chroma, sumFor > 0 ? total : 0);
}

/**
 * A pixel has up to three surfaces, near to far: one that ends just beside it, its nearest, and one behind that. Each
 * covers the pixel as far as the views bear it out, which gives outlines to a fraction of a pixel, and removes what
 * only one view claims.
 */
function blendSurfaces(x: i32, y: i32, own: f32, neighbours: v128, next: f32): void {
  const pixel = y * canvas.width + x;
  const tolerance = layers.relative * own + layers.absolute;
  const nearest = first(greatestOf(neighbours));
  const farthest = first(leastOf(v128.bitselect(splat(own), neighbours, f32x4.eq(neighbours, splat(0)))));
  const hasBack = own - farthest > tolerance;
  const beside: f32 = nearest - own > tolerance || own === 0 ? nearest : 0;
  const behind: f32 = next !== 0 ? next : hasBack ? farthest : 0;
  let sums = splat(0);
  let largest: f32 = 0;
  let shown: f32 = 0;
  for (let layer = 0; layer < 3 && weightOf(sums) < 0.98; layer++) {
    const surface = layer === 0 ? beside : layer === 1 ? own : behind;
    if (surface === 0) continue;
    const firstNote = canvas.noteCount;
    const found = lookUp(x, y, surface, pixel === canvas.watched);
    if (!(weightOf(found) > 0)) {
      canvas.noteCount = firstNote;
      continue;
    }
    let cover = support / (support + AGAINST_WEIGHT * against);
    cover = max<f32>(0.001, min<f32>(1, 0.5 + (cover - 0.5) * SHARPNESS));
    if (layer === 0) cover *= BESIDE_COVER * min<f32>(1, 2 * coverage);
    const share: f32 = (1 - weightOf(sums)) * cover;
    sums = madd(found, splat(share / weightOf(found)), sums);
    canvas.scaleNotes(firstNote, share / weightOf(found));
    if (share > largest) {
      largest = share;
      shown = surface;
    }
  }
  if (largest === 0) return;
  canvas.put(pixel, sums, shown);
  if (beside > 0 || hasBack || largest < 0.9) canvas.outline[canvas.outlineCount++] = pixel;
}

function blendPixel(x: i32, y: i32): void {
  const pixel = y * canvas.width + x;
  const stride = canvas.width;
  const row = layers.nearest.from(y * stride + x);
  const own = row[0];
  const neighbours = f32x4(row[y > 0 ? -stride : 0], row[y < canvas.height - 1 ? stride : 0], row[-i32(x > 0)], row[i32(x < canvas.width - 1)]);
  const isSmooth = isAll(isNear(neighbours, splat(own), splat(layers.relative * own + layers.absolute)));
  if (isSmooth && own > 0 && pixel !== canvas.watched) {
    const found = lookUp(x, y, own, false);
    if (against === 0 && weightOf(found) > 0) return canvas.put(pixel, found, own);
  }
  blendSurfaces(x, y, own, neighbours, layers.next[y * stride + x]);
}

/** Fills the holes of a tile for which some sources have something. `right` and `bottom` are exclusive. */
export function blendTile(list: Items<Source>, count: i32, left: i32, top: i32, right: i32, bottom: i32): void {
  blendSmoothPixels(list, count, left, top, right, bottom);
  sources = list;
  sourceCount = count;
  for (let y = top; y < bottom; y++) {
    for (let x = left; x < right; x += 4) {
      const isHole = f32x4.eq(v128.load(canvas.disparity.address(y * canvas.width + x)), splat(0));
      for (let bits = i32x4.bitmask(isHole); bits; bits &= bits - 1) if (x + ctz(bits) < right) blendPixel(x + ctz(bits), y);
    }
  }
}
