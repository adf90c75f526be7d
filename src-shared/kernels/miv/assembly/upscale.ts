// 23090-12, H.5, as TMIV does it. Edges are few, so they are kept in lists, and only one pass looks at the whole picture.
import { Items, itemsAt } from '../../assembly/items';
import { Atlas } from './atlas';

/** The 5×5 neighbours, the inner ring first, each ring clockwise from the top. */
const RING_X = itemsAt<i32>(
  memory.data<i32>([0, 1, 1, 1, 0, -1, -1, -1, 0, 1, 2, 2, 2, 2, 2, 1, 0, -1, -2, -2, -2, -2, -2, -1]),
);
const RING_Y = itemsAt<i32>(
  memory.data<i32>([-1, -1, 0, 1, 1, 1, 0, -1, -2, -2, -2, -1, 0, 1, 2, 2, 2, 2, 2, 1, 0, -1, -2, -2]),
);
const RING = 24;
const INNER = 8;

/** By 32 times a row of the 5×5 plus a bit for each of its samples: those samples as bits in the order of the ring. */
const RING_BITS = itemsAt<i32>(memory.data(5 * 32 * 4, 4));
for (let i = 0; i < RING; i++)
  for (let bits = 0; bits < 32; bits++) RING_BITS[32 * (RING_Y[i] + 2) + bits] |= ((bits >> (RING_X[i] + 2)) & 1) << i;

/** As miv/geometry-scaling.ts writes it. */
@unmanaged
class Upscaling {
  delta: i32;
  maxCurvature: i32;
  hasGuide: i32;
  levels: Items<u16>;
  /** All 0 before and after. */
  marks: Items<u8>;
  /** Lists of samples, each as x + (y << 16). */
  edges: Items<i32>;
  eroded: Items<i32>;
  jutting: Items<i32>;
}

let atlas = changetype<Atlas>(0);
let job = changetype<Upscaling>(0);

function indexOf(sample: i32): i32 {
  return (sample >> 16) * atlas.width + (sample & 0xffff);
}

function repeatRow(y: i32): void {
  const width = atlas.width;
  const to = job.levels.from(y * width);
  const isSame = y > 0 && atlas.geometry.rows[y] === atlas.geometry.rows[y - 1];
  const from = isSame ? to.from(-width) : atlas.row(atlas.geometry, 0, y, width, 1, to);
  if (from !== to) memory.copy(to.address(0), from.address(0), 2 * width);
}

/** Whether a sample's four neighbours all belong to its patch. */
function isInsidePatch(x: i32, y: i32): bool {
  const last = (1 << atlas.blockShift) - 1;
  if (((x + 1) & last) > 1 && ((y + 1) & last) > 1) return true;
  const patch = atlas.patchAt(x, y);
  return (
    patch === atlas.patchAt(x - 1, y) &&
    patch === atlas.patchAt(x + 1, y) &&
    patch === atlas.patchAt(x, y - 1) &&
    patch === atlas.patchAt(x, y + 1)
  );
}

/** Whether a sample stands out from one of its four neighbours, within a patch. */
function isEdge(x: i32, y: i32): bool {
  const width = atlas.width;
  const own = job.levels.from(y * width + x);
  const lowest = min(min<i32>(own[-1], own[1]), min<i32>(own[-width], own[width]));
  return i32(own[0]) - lowest >= job.delta && isInsidePatch(x, y);
}

function findEdges(y: i32, count: i32): i32 {
  const width = atlas.width;
  const row = job.levels.from(y * width);
  const delta = i16x8.splat(i16(min(job.delta, 0xffff)));
  for (let x = 1; x < width - 1; x += 8) {
    const lowest = i16x8.min_u(
      i16x8.min_u(v128.load(row.address(x - 1)), v128.load(row.address(x + 1))),
      i16x8.min_u(v128.load(row.address(x - width)), v128.load(row.address(x + width))),
    );
    let bits = i16x8.bitmask(i16x8.ge_u(i16x8.sub_sat_u(v128.load(row.address(x)), lowest), delta));
    for (; bits; bits &= bits - 1) {
      const column = x + ctz(bits);
      if (column < width - 1 && isEdge(column, y)) job.edges[count++] = column | (y << 16);
    }
  }
  return count;
}

function setMarks(samples: Items<i32>, count: i32, mark: u8): void {
  for (let i = 0; i < count; i++) job.marks[indexOf(samples[i])] = mark;
}

/** The three components after the attribute offsets. */
// @ts-ignore: decorator
@inline
function colourAt(from: Atlas, x: i32, y: i32): v128 {
  const chroma = from.cb.rows[y] + from.cb.columns[x];
  let coded = i32x4.replace_lane(i32x4.splat(0), 0, from.luma.at(x, y));
  coded = v128.load16_lane(from.cb.samples.address(chroma), coded, 2);
  coded = v128.load16_lane(from.cr.samples.address(chroma), coded, 4);
  const offset = i32x4.add(coded, v128.load(from.offsetsOf(from.patchAt(x, y)).address(0)));
  return i32x4.min_s(i32x4.max_s(offset, i32x4.splat(0)), i32x4.splat(from.largestColour));
}

/** The sum of the absolute differences between a colour and the first `count` of some members of the ring. */
function colourDistance(x: i32, y: i32, own: v128, members: i32, count: i32): i32 {
  const from = atlas;
  let sums = i32x4.splat(0);
  for (; count > 0; count--, members &= members - 1) {
    const i = ctz(members);
    sums = i32x4.add(sums, i32x4.abs(i32x4.sub(colourAt(from, x + RING_X[i], y + RING_Y[i]), own)));
  }
  return i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1) + i32x4.extract_lane(sums, 2);
}

/** H.5.6: whether an edge's colour is more like that of what lies behind it. The edges are marked. */
function looksLikeBackground(x: i32, y: i32, threshold: f64): bool {
  const width = atlas.width;
  if (x < 2 || y < 2 || x >= width - 2 || y >= atlas.height - 2) return false;
  const own = v128.load16_splat(job.levels.address(y * width + x));
  const delta = i16x8.splat(i16(job.delta));
  let front = 0;
  let back = 0;
  for (let j = 0, at = (y - 2) * width + x - 2; j < 5; j++, at += width) {
    const levels = v128.load(job.levels.address(at));
    const isNoEdge = i16x8.eq(v128.load8x8_u(job.marks.address(at)), i16x8.splat(0));
    const counts = v128.andnot(isNoEdge, i16x8.ge_u(i16x8.sub_sat_u(levels, own), delta));
    const isBehind = i16x8.ge_u(i16x8.sub_sat_u(own, levels), delta);
    const bits = i8x16.bitmask(i8x16.narrow_i16x8_s(v128.andnot(counts, isBehind), v128.and(counts, isBehind)));
    front |= RING_BITS[32 * j + (bits & 31)];
    back |= RING_BITS[32 * j + ((bits >> 8) & 31)];
  }
  const count = min(popcnt(front), popcnt(back));
  const colour = colourAt(atlas, x, y);
  const toFront = colourDistance(x, y, colour, front, count);
  const toBack = colourDistance(x, y, colour, back, count);
  return (toFront + toBack > 0 ? f64(toBack) / f64(toFront + toBack) : 1) < threshold;
}

/** H.5.7: marks an edge that juts out, and adds it to the list. */
function markByShape(x: i32, y: i32, count: i32): i32 {
  const width = atlas.width;
  if (x < 1 || y < 1 || x >= width - 1 || y >= atlas.height - 1) return count;
  const own = job.levels.from(y * width + x);
  const limit = i16x8.splat(i16(max(0, i32(own[0]) - job.delta)));
  let lower = 0;
  for (let j = -1; j <= 1; j++) lower += popcnt(i16x8.bitmask(i16x8.lt_u(v128.load(own.address(j * width - 1)), limit)) & 7);
  if (lower < job.maxCurvature || job.marks[y * width + x] || !isEdge(x, y)) return count;
  job.marks[y * width + x] = 1;
  job.jutting[count] = x | (y << 16);
  return count + 1;
}

/** A marked sample takes the lowest value among itself and its unmarked neighbours. */
function erodeSample(at: i32): void {
  const width = atlas.width;
  let lowest = v128.load16_splat(job.levels.address(at));
  for (let row = at - width - 1; row < at + width; row += width) {
    const isMarked = i16x8.gt_s(v128.load8x8_u(job.marks.address(row)), i16x8.splat(0));
    lowest = i16x8.min_u(lowest, v128.or(v128.load(job.levels.address(row)), isMarked));
  }
  const pair = min<i32>(i16x8.extract_lane_u(lowest, 0), i16x8.extract_lane_u(lowest, 1));
  job.levels[at] = u16(min<i32>(pair, i16x8.extract_lane_u(lowest, 2)));
}

function erode(samples: Items<i32>, count: i32): void {
  setMarks(samples, count, 1);
  for (let i = 0; i < count; i++) erodeSample(indexOf(samples[i]));
  setMarks(samples, count, 0);
}

/** Repetition leaves foreground objects too large, and two passes trim them: one by the texture, and one by shape. */
export function upscale(newAtlas: Atlas, newJob: Upscaling, erodeThreshold: f64): void {
  atlas = newAtlas;
  job = newJob;
  const edges = job.edges;
  const eroded = job.eroded;
  let edgeCount = 0;
  for (let y = 0; y < atlas.height; y++) {
    repeatRow(y);
    if (y > 1) edgeCount = findEdges(y - 1, edgeCount);
  }
  let erodedCount = 0;
  if (job.hasGuide) {
    setMarks(edges, edgeCount, 1);
    for (let i = 0; i < edgeCount; i++)
      if (looksLikeBackground(edges[i] & 0xffff, edges[i] >> 16, erodeThreshold)) eroded[erodedCount++] = edges[i];
    setMarks(edges, edgeCount, 0);
    erode(eroded, erodedCount);
  }
  let count = 0;
  for (let i = 0; i < edgeCount; i++) count = markByShape(edges[i] & 0xffff, edges[i] >> 16, count);
  // New edges can only lie beside samples that were eroded.
  for (let i = 0; i < erodedCount; i++)
    for (let k = 0; k < INNER; k += 2)
      count = markByShape((eroded[i] & 0xffff) + RING_X[k], (eroded[i] >> 16) + RING_Y[k], count);
  erode(job.jutting, count);
}
