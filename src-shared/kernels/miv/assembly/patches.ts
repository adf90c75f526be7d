// 23090-12, H.2.2 to H.2.4 and H.4, for a row of a patch at a time.
import { Items, itemsAt } from '../../assembly/items';
import { Atlas, Plane } from './atlas';
import { chromas, disparities, lumas, opacities } from './raster';

/** As miv/samples.ts writes it. */
@unmanaged
class Patch {
  index: i32;
  /** The samples that are read: so many columns and rows from (x, y) of the atlas, `step` apart. */
  x: i32;
  y: i32;
  columns: i32;
  rows: i32;
  step: i32;
  /** The least geometry that is occupied. */
  least: i32;
  /** Column i of row j goes to `origin + i * stepX + j * stepY` of the raster. */
  origin: i32;
  stepX: i32;
  stepY: i32;
  /** By geometry value. */
  disparities: Items<f32>;
  /** The chroma scaling, by value; at address 0 if there is none. */
  cbs: Items<u16>;
  crs: Items<u16>;
}

/** The longest side of an atlas, and what vectors reach past it. */
const ROW = 32768 + 32;
const spare = itemsAt<u16>(memory.data(2 * ROW, 16));
/** All ones for an occupied sample, and 0 for any other. */
const isOccupied = itemsAt<i16>(memory.data(2 * ROW, 16));
const disparityRow = itemsAt<f32>(memory.data(4 * ROW, 16));
const lumaRow = itemsAt<u16>(memory.data(2 * ROW, 16));
const cbRow = itemsAt<u16>(memory.data(2 * ROW, 16));
const crRow = itemsAt<u16>(memory.data(2 * ROW, 16));
const chromaRow = itemsAt<i32>(memory.data(4 * ROW, 16));

function rowOf(atlas: Atlas, plane: Plane, patch: Patch, y: i32): Items<u16> {
  return atlas.row(plane, patch.x, y, patch.columns, patch.step, spare);
}

function requireAtLeast(atlas: Atlas, plane: Plane, least: i32, patch: Patch, y: i32): void {
  if (least <= 0) return;
  const values = rowOf(atlas, plane, patch, y);
  const below = i16x8.splat(i16(min(least - 1, 0xffff)));
  for (let i = 0, count = patch.columns; i < count; i += 8) {
    const at = isOccupied.address(i);
    v128.store(at, v128.and(v128.load(at), i16x8.gt_u(v128.load(values.address(i)), below)));
  }
}

/** Fills `isOccupied`, up to a multiple of 16, and gives the number of occupied samples. */
function findOccupied(atlas: Atlas, patch: Patch, y: i32): i32 {
  const count = patch.columns;
  const shift = atlas.blockShift;
  const blocks = atlas.blocks.from((y >> shift) * atlas.blocksInRow);
  if (patch.step === 1 && shift > 1) {
    for (let i = 0; i < count; ) {
      const block = (patch.x + i) >> shift;
      const end = ((block + 1) << shift) - patch.x;
      const isOwn = i16x8.splat(i16(-i32(blocks[block] === patch.index)));
      for (; i < min(end, count); i += 8) v128.store(isOccupied.address(i), isOwn);
      i = end;
    }
  } else for (let i = 0; i < count; i++) isOccupied[i] = i16(-i32(blocks[(patch.x + i * patch.step) >> shift] === patch.index));
  v128.store(isOccupied.address(count), i16x8.splat(0));
  v128.store(isOccupied.address(count + 8), i16x8.splat(0));
  requireAtLeast(atlas, atlas.geometry, patch.least, patch, y);
  requireAtLeast(atlas, atlas.occupancy, atlas.leastOccupied, patch, y);
  requireAtLeast(atlas, atlas.transparency, atlas.leastOpaque, patch, y);
  let bytes = 0;
  for (let i = 0; i < count; i += 8) bytes += popcnt(i8x16.bitmask(v128.load(isOccupied.address(i))));
  return bytes >> 1;
}

/** Gives the number of a patch's occupied samples, and sets them to 1 in `marks`, which has the size of the atlas, if given. */
export function markPatch(atlas: Atlas, patch: Patch, marks: Items<u8>): i32 {
  let total = 0;
  for (let y = patch.y; patch.columns > 0 && y < patch.y + patch.rows; y++) {
    total += findOccupied(atlas, patch, y);
    for (let i = 0; marks.address(0) && i < patch.columns; i += 16) {
      const at = marks.address(y * atlas.width + patch.x + i);
      const own = i8x16.narrow_i16x8_s(v128.load(isOccupied.address(i)), v128.load(isOccupied.address(i + 8)));
      v128.store(at, v128.or(v128.load(at), i8x16.neg(own)));
    }
  }
  return total;
}

function readDisparities(atlas: Atlas, patch: Patch, y: i32, out: Items<f32>): void {
  const levels = rowOf(atlas, atlas.geometry, patch, y);
  const table = patch.disparities;
  const mask = atlas.geometry.mask;
  for (let i = 0, count = patch.columns; i < count; i += 4) {
    const four = levels.address(i);
    let values = v128.load32_zero(table.address(load<u16>(four) & mask));
    values = v128.load32_lane(table.address(load<u16>(four, 2) & mask), values, 1);
    values = v128.load32_lane(table.address(load<u16>(four, 4) & mask), values, 2);
    values = v128.load32_lane(table.address(load<u16>(four, 6) & mask), values, 3);
    v128.store(out.address(i), v128.and(values, v128.load16x4_s(isOccupied.address(i))));
  }
}

/** H.4 for component `c`, and then the chroma scaling. */
function readColour(atlas: Atlas, plane: Plane, c: i32, patch: Patch, y: i32, scaling: Items<u16>, out: Items<u16>): void {
  const values = rowOf(atlas, plane, patch, y);
  const offset = atlas.offsetsOf(patch.index)[c];
  const plus = i16x8.splat(i16(min(0xffff, max(0, offset))));
  const minus = i16x8.splat(i16(min(0xffff, max(0, -offset))));
  const largest = i16x8.splat(i16(atlas.largestColour));
  const count = patch.columns;
  for (let i = 0; i < count; i += 8) {
    const moved = i16x8.sub_sat_u(i16x8.add_sat_u(v128.load(values.address(i)), plus), minus);
    v128.store(out.address(i), i16x8.min_u(moved, largest));
  }
  if (scaling.address(0)) for (let i = 0; i < count; i++) out[i] = scaling[out[i]];
}

function readChroma(atlas: Atlas, patch: Patch, y: i32): void {
  readColour(atlas, atlas.cb, 1, patch, y, patch.cbs, cbRow);
  readColour(atlas, atlas.cr, 2, patch, y, patch.crs, crRow);
  for (let i = 0, count = patch.columns; i < count; i += 4) {
    const cb = v128.load64_zero(cbRow.address(i));
    v128.store(chromaRow.address(i), v128.shuffle<u16>(cb, v128.load64_zero(crRow.address(i)), 0, 8, 1, 9, 2, 10, 3, 11));
  }
}

function scatter<T>(row: Items<T>, count: i32, to: Items<T>, step: i32): void {
  if (step === 1) memory.copy(to.address(0), row.address(0), count << alignof<T>());
  else for (let i = 0; i < count; i++) to[i * step] = row[i];
}

/** Writes the rows of a patch that have an occupied sample into the raster. Gives the number of those samples. */
export function readPatch(atlas: Atlas, patch: Patch): i32 {
  const count = patch.columns;
  const step = patch.stepX;
  let total = 0;
  let lastChromaRow = -1;
  for (let j = 0, y = patch.y, at = patch.origin; j < patch.rows; j++, y += patch.step, at += patch.stepY) {
    const occupied = findOccupied(atlas, patch, y);
    if (occupied === 0) continue;
    total += occupied;
    readDisparities(atlas, patch, y, disparityRow);
    scatter<f32>(disparityRow, count, disparities.from(at), step);
    readColour(atlas, atlas.luma, 0, patch, y, itemsAt<u16>(0), lumaRow);
    scatter<u16>(lumaRow, count, lumas.from(at), step);
    if (atlas.cb.rows[y] !== lastChromaRow) readChroma(atlas, patch, y);
    lastChromaRow = atlas.cb.rows[y];
    scatter<i32>(chromaRow, count, chromas.from(at), step);
    if (!opacities.address(0)) continue;
    const values = rowOf(atlas, atlas.transparency, patch, y);
    for (let i = 0; i < count; i++)
      opacities[at + i * step] = atlas.opacities[values[i] & atlas.transparency.mask] & u16(isOccupied[i]);
  }
  return total;
}
