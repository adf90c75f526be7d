// Warps a sheet to the viewport as a mesh on the corners of its samples. A block that is flat becomes one quad, and any
// other is split in four, down to single samples. The mesh is torn where neighbours are not of one surface.
// A vector holds the four corners of a block, clockwise from the top left.
import { Items, itemsAt } from '../../assembly/items';
import { canvas } from './canvas';
import { drawQuad, layers } from './layers';
import { disparities } from './raster';
import { mapped, Rays, Source } from './source';
import { touch } from './touch';
import { first, floorOf, greatestOf, isAll, lanesBelow, leastOf, loadPairs, madd, splat } from './vector';

/** A block is flat if it strays from its quad by no more than so many depth levels, plus this part of its disparity. */
const FLAT_LEVELS: f32 = 3;
const FLAT_PART: f32 = 0.004;
/** In pixels: how far beyond its quads a sheet is looked up, for the soft edge of an outline. */
const REACH = 2;

let tileShift = 0;
/** For each tile of the viewport, the last source that reached it. */
let lastSources = itemsAt<usize>(0);
let reached = itemsAt<i32>(0);
let reachedCount = 0;
/** In pixels: a full turn, or 0 if the viewport is no panorama; and the arc that one straight edge may stand for. */
let period: f32 = 0;
let longestArc: f32 = 0;

let source = changetype<Source>(0);
let rays = changetype<Rays>(0);

export function setTiles(shift: i32, last: Items<usize>, list: Items<i32>, turn: f32, arc: f32): void {
  tileShift = shift;
  lastSources = last;
  reached = list;
  period = turn;
  longestArc = arc;
}

/** The bounds are inclusive, and inside the viewport. */
function reach(left: i32, top: i32, right: i32, bottom: i32): void {
  const tilesInRow = ((canvas.width - 1) >> tileShift) + 1;
  for (let y = top >> tileShift; y <= bottom >> tileShift; y++) {
    for (let x = left >> tileShift; x <= right >> tileShift; x++) {
      const tile = y * tilesInRow + x;
      if (lastSources[tile] === changetype<usize>(source)) continue;
      lastSources[tile] = changetype<usize>(source);
      reached[reachedCount++] = tile;
    }
  }
}

function place(xs: v128, ys: v128, seen: v128): void {
  const left = first(leastOf(xs));
  const right = first(greatestOf(xs));
  const top = first(leastOf(ys));
  const bottom = first(greatestOf(ys));
  const width = canvas.width;
  const height = canvas.height;
  if (!(right > 0 && left < f32(width) && bottom > 0 && top < f32(height))) return;
  const firstRow = top > 0 ? -floorOf(0.5 - top) : 0;
  const lastRow = bottom < f32(height) ? floorOf(bottom - 0.5) : height - 1;
  const firstColumn = left > f32(REACH) ? floorOf(left) - REACH : 0;
  const lastColumn = right < f32(width - REACH) ? min(width - 1, floorOf(right) + REACH) : width - 1;
  reach(firstColumn, max(0, firstRow - REACH), lastColumn, min(height - 1, lastRow + REACH));
  if (!layers.nearest.address(0)) return;
  const endRow = min(height - 1, lastRow);
  if (endRow - firstRow >= 7) {
    for (let at = firstRow * width + lastColumn; at <= endRow * width + lastColumn; at += width)
      touch(layers.nearest.address(at), layers.weights.address(at), layers.weights.address(at));
  }
  drawQuad(xs, ys, seen, firstRow, endRow, source.weight);
}

/** The entries of a table for the left and right, or the upper and lower, side of a block. */
// @ts-ignore: decorator
@inline
function sidesOf(table: Items<f32>, from: i32, length: i32): v128 {
  return v128.load32_lane(table.address(from + length), v128.load32_zero(table.address(from)), 1);
}

/** False if the block must be split to be drawn. */
function draw(i: i32, j: i32, columns: i32, rows: i32, corners: v128): bool {
  const forward = sidesOf(rays.forward, i, columns);
  const left = sidesOf(rays.left, i, columns);
  const levels = sidesOf(rays.level, j, rows);
  const up = sidesOf(rays.up, j, rows);
  const level = v128.shuffle<f32>(levels, levels, 0, 0, 1, 1);
  const spread = rays.isParallel ? corners : splat(1);
  source.toViewport.mapFour(
    f32x4.mul(level, v128.shuffle<f32>(forward, forward, 0, 1, 1, 0)),
    f32x4.mul(f32x4.mul(level, v128.shuffle<f32>(left, left, 0, 1, 1, 0)), spread),
    f32x4.mul(v128.shuffle<f32>(up, up, 0, 0, 1, 1), spread),
    corners,
  );
  let xs = mapped.u;
  const ys = mapped.v;
  const seen = mapped.disparity;
  const isFinite = f32x4.lt(f32x4.abs(f32x4.add(f32x4.add(xs, ys), seen)), splat(Infinity));
  const inFront = i32x4.bitmask(v128.and(f32x4.gt(seen, splat(0)), isFinite));
  if (inFront !== 15) return inFront === 0;
  if (period > 0) {
    const start = splat(first(xs));
    xs = f32x4.sub(xs, f32x4.mul(splat(period), f32x4.nearest(f32x4.div(f32x4.sub(xs, start), splat(period)))));
    if (!isAll(f32x4.le(f32x4.abs(f32x4.sub(xs, start)), splat(longestArc))) && columns * rows > 1) return false;
    // Its copy one turn away, towards the middle of the panorama.
    place(f32x4.add(xs, splat(first(xs) * 2 > f32(canvas.width) ? -period : period)), ys, seen);
  }
  place(xs, ys, seen);
  return true;
}

function isEmpty(at: i32, columns: i32, rows: i32): bool {
  for (let j = 0; j < rows; j++, at += source.stride) {
    for (let i = 0; i < columns; i += 4)
      if (v128.any_true(v128.and(v128.load(disparities.address(at + i)), lanesBelow(columns - i)))) return false;
  }
  return true;
}

/** At each corner, the mean of the samples around it that are of one surface with the block's own. It smooths repeated geometry. */
function cornersOf(at: i32, columns: i32, rows: i32): v128 {
  const down = 4 * source.stride;
  const topLeft = disparities.address(at - 1) - down;
  const bottomLeft = topLeft + rows * down;
  const across = 4 * columns;
  const aboveTop = loadPairs(topLeft, topLeft + across);
  const belowTop = loadPairs(topLeft + down, topLeft + down + across);
  const aboveBottom = loadPairs(bottomLeft + across, bottomLeft);
  const belowBottom = loadPairs(bottomLeft + down + across, bottomLeft + down);
  const own = v128.shuffle<f32>(belowTop, aboveBottom, 1, 2, 4, 7);
  const a = f32x4.sub(v128.shuffle<f32>(belowTop, aboveBottom, 0, 3, 5, 6), own);
  const b = f32x4.sub(v128.shuffle<f32>(aboveTop, belowBottom, 0, 2, 4, 6), own);
  const c = f32x4.sub(v128.shuffle<f32>(aboveTop, belowBottom, 1, 3, 5, 7), own);
  const tolerance = f32x4.pmin(madd(splat(layers.relative), own, splat(layers.absolute)), f32x4.mul(splat(0.99), own));
  const hasA = f32x4.lt(f32x4.abs(a), tolerance);
  const hasB = f32x4.lt(f32x4.abs(b), tolerance);
  const hasC = f32x4.lt(f32x4.abs(c), tolerance);
  const sum = f32x4.add(f32x4.add(v128.and(a, hasA), v128.and(b, hasB)), v128.and(c, hasC));
  const count = i32x4.sub(i32x4.splat(1), i32x4.add(i32x4.add(hasA, hasB), hasC));
  return f32x4.add(own, f32x4.div(sum, f32x4.convert_i32x4_s(count)));
}

function isFlat(at: i32, columns: i32, rows: i32, corners: v128): bool {
  const topLeft = first(corners);
  const topRight = f32x4.extract_lane(corners, 1);
  const perColumn: f32 = 1 / f32(columns);
  const downLeft = (f32x4.extract_lane(corners, 3) - topLeft) / f32(rows);
  const downRight = (f32x4.extract_lane(corners, 2) - topRight) / f32(rows);
  const slope = abs(downLeft) + abs(topRight - topLeft) * perColumn;
  const oneSurface = layers.relative * topLeft + layers.absolute;
  if (slope * 2 > oneSurface || abs(downLeft - downRight) * f32(rows) > oneSurface) return false;
  const tolerance = splat(FLAT_LEVELS * source.step + source.stairs * slope + FLAT_PART * topLeft);
  const stride = source.stride;
  for (let i = 0; i < columns; i += 4) {
    const parts = f32x4.mul(f32x4.add(splat(f32(i)), f32x4(0.5, 1.5, 2.5, 3.5)), splat(perColumn));
    const down = madd(parts, splat(downRight - downLeft), splat(downLeft));
    let expected = madd(down, splat(0.5), madd(parts, splat(topRight - topLeft), splat(topLeft)));
    let strays = i32x4.splat(0);
    for (let j = 0, row = disparities.address(at + i); j < rows; j++, row += 4 * stride) {
      const values = v128.load(row);
      const isOff = f32x4.gt(f32x4.abs(f32x4.sub(values, expected)), tolerance);
      strays = v128.or(strays, v128.or(isOff, f32x4.eq(values, splat(0))));
      expected = f32x4.add(expected, down);
    }
    if (v128.any_true(v128.and(strays, lanesBelow(columns - i)))) return false;
  }
  return true;
}

function block(i: i32, j: i32, size: i32): void {
  const columns = min(size, source.width - i);
  const rows = min(size, source.height - j);
  if (columns <= 0 || rows <= 0) return;
  const at = source.start + j * source.stride + i;
  if (disparities[at] === 0) {
    if (size === 1 || isEmpty(at, columns, rows)) return;
  } else {
    const corners = cornersOf(at, columns, rows);
    if ((size === 1 || isFlat(at, columns, rows, corners)) && draw(i, j, columns, rows, corners)) return;
  }
  const half = size >> 1;
  if (half === 0) return;
  block(i, j, half);
  block(i + half, j, half);
  block(i, j + half, half);
  block(i + half, j + half, half);
}

/** `corners` are the rays through the corners of the sheet's samples. Lists the tiles that it reaches, and gives their number. */
export function warpSheet(sheet: Source, corners: Rays, blockSize: i32): i32 {
  source = sheet;
  rays = corners;
  reachedCount = 0;
  for (let j = 0; j < sheet.height; j += blockSize) {
    const below = sheet.start + min(sheet.height, j + blockSize + 1) * sheet.stride;
    for (let at = sheet.start + j * sheet.stride; at < below; at += 48)
      touch(disparities.address(at), disparities.address(at + 16), disparities.address(at + 32));
    for (let i = 0; i < sheet.width; i += blockSize) block(i, j, blockSize);
  }
  return reachedCount;
}
