// The grid behind `CellIndex` in vpcc/cell-index.ts: a hash table of the cells that have points.
import { Items, itemsAt, NONE, recordAt } from './items';
import { anyAxis, positions, voxelOf } from './points';

@unmanaged
export class Cell {
  /** Grid coordinates. */
  x: i32;
  y: i32;
  z: i32;
  lastSpan: i32;
  /** The label of its points, or `MIXED`. */
  label: i32;
}

export const MIXED = -1;

/** Points that follow each other mostly share a cell, so a cell keeps a linked list of spans. */
@unmanaged
export class Span {
  start: i32;
  end: i32;
  label: i32;
  previous: i32;
}

export let cellSize = 0;
let cells: usize = 0;
let spans: usize = 0;
let cellEnd = 0;
let spanEnd = 0;
/** Open addressing. */
let slots = itemsAt<i32>(0);
let slotBits = 0;

export function cellAt(index: i32): Cell {
  return recordAt<Cell>(cells, index);
}

export function spanAt(index: i32): Span {
  return recordAt<Span>(spans, index);
}

export function cellCount(): i32 {
  return cellEnd;
}

export function spanCount(): i32 {
  return spanEnd;
}

export function clearCells(): void {
  cellEnd = spanEnd = slotBits = 0;
}

/** The cells and spans so far must have been copied, if their arrays are new ones. */
export function setCells(size: i32, newCells: usize, newSpans: usize, newSlots: Items<i32>, bits: i32): void {
  cellSize = size;
  cells = newCells;
  spans = newSpans;
  if (bits === slotBits) return;
  slots = newSlots;
  slotBits = bits;
  memory.fill(slots.address(0), 0xff, 4 << bits);
  for (let i = 0; i < cellEnd; i++) slots[slotOf(cellAt(i).x, cellAt(i).y, cellAt(i).z)] = i;
}

/** Where the cell is, or would be. */
// @ts-ignore: decorator
@inline
function slotOf(x: i32, y: i32, z: i32): i32 {
  let slot = (x * 0x9e3779b1 + y * 0x85ebca77 + z * 0xc2b2ae3d) >>> (32 - slotBits);
  for (; slots[slot] !== NONE; slot = (slot + 1) & ((1 << slotBits) - 1)) {
    const cell = cellAt(slots[slot]);
    if (((cell.x ^ x) | (cell.y ^ y) | (cell.z ^ z)) === 0) break;
  }
  return slot;
}

/** The cell at these grid coordinates, or `NONE` if it has no points. */
export function findCell(x: i32, y: i32, z: i32): i32 {
  return slots[slotOf(x, y, z)];
}

/** A point's grid coordinates. The half keeps a multiple of the size from falling short through rounding. */
function gridOf(point: i32, inverse: v128): v128 {
  const position = f32x4.add(v128.load(positions.address(3 * point)), f32x4.splat(0.5));
  return f32x4.floor(f32x4.mul(position, inverse));
}

/** There must be room for as many more cells and spans as there are points. */
export function addToCells(start: i32, end: i32, label: i32): void {
  const inverse = f32x4.splat(1 / f32(cellSize));
  const first = spanEnd;
  // Where spans end cannot be predicted, so they are found first and without a branch.
  let last = first;
  let grid = gridOf(start, inverse);
  spanAt(first).start = start;
  for (let point = start + 1; point < end; point++) {
    const next = gridOf(point, inverse);
    spanAt(last + 1).start = point;
    last += i32(anyAxis(f32x4.ne(next, grid)));
    grid = next;
  }
  spanAt(last + 1).start = end;
  spanEnd = last + 1;

  for (let i = first; i <= last; i++) {
    const span = spanAt(i);
    const at = i32x4.trunc_sat_f32x4_s(gridOf(span.start, inverse));
    const x = i32x4.extract_lane(at, 0);
    const y = i32x4.extract_lane(at, 1);
    const z = i32x4.extract_lane(at, 2);
    const slot = slotOf(x, y, z);
    if (slots[slot] === NONE) {
      const added = cellAt(cellEnd);
      added.x = x;
      added.y = y;
      added.z = z;
      added.lastSpan = NONE;
      added.label = label;
      slots[slot] = cellEnd++;
    }
    const cell = cellAt(slots[slot]);
    if (cell.label !== label) cell.label = MIXED;
    span.end = spanAt(i + 1).start;
    span.label = label;
    span.previous = cell.lastSpan;
    cell.lastSpan = i;
  }
}

function topOf(cell: Cell): i32 {
  return max(cell.x, max(cell.y, cell.z));
}

/** Of any point along any axis, and at least 0. */
export function largestCoordinate(): i32 {
  let top = 0;
  for (let i = 0; i < cellEnd; i++) top = max(top, topOf(cellAt(i)));
  let largest = i32x4.splat(0);
  for (let i = 0; i < cellEnd; i++) {
    if (topOf(cellAt(i)) !== top) continue;
    for (let s = cellAt(i).lastSpan; s !== NONE; s = spanAt(s).previous)
      for (let point = spanAt(s).start; point < spanAt(s).end; point++) largest = i32x4.max_s(largest, voxelOf(point));
  }
  return max(i32x4.extract_lane(largest, 0), max(i32x4.extract_lane(largest, 1), i32x4.extract_lane(largest, 2)));
}
