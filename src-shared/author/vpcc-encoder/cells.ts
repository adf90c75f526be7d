/** The side of a cell, which is also that of the coarsest occupancy. */
export const CELL_SIDE = 4;

/**
 * A set of voxels, as the cubes of 4 × 4 × 4 that hold any. A voxel's place in its cell is `x + 4 * y + 16 * z`, and
 * voxels are numbered cell by cell in the order of their places.
 */
export interface Cells {
  cellCount: number;
  voxelCount: number;
  /** x, y and z of each cell, in cells. */
  corners: Int16Array;
  /** Two words for each cell, with a bit for each place. */
  masks: Int32Array;
  /** For each word, the number of its first voxel. */
  starts: Int32Array;
  /** A hash table of cell numbers plus 1, with open addressing. */
  slots: Int32Array;
}

export function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

export const voxelsIn = (masks: Int32Array, cell: number): number =>
  bitCount(masks[2 * cell]!) + bitCount(masks[2 * cell + 1]!);

function slotOf(corners: Int16Array, slots: Int32Array, x: number, y: number, z: number): number {
  const hash = Math.imul(x, 0x9e3779b1) + Math.imul(y, 0x85ebca77) + Math.imul(z, 0xc2b2ae3d);
  for (let slot = hash >>> (Math.clz32(slots.length) + 1); ; slot = (slot + 1) & (slots.length - 1)) {
    const at = 3 * slots[slot]! - 3;
    if (at < 0 || (corners[at] === x && corners[at + 1] === y && corners[at + 2] === z)) return slot;
  }
}

/** The cell at these coordinates, or -1. */
export const findCell = ({ corners, slots }: Cells, x: number, y: number, z: number): number =>
  slots[slotOf(corners, slots, x, y, z)]! - 1;

function largerTable(corners: Int16Array, cellCount: number, length: number): Int32Array {
  const slots = new Int32Array(length);
  for (let at = 0; at < 3 * cellCount; at += 3)
    slots[slotOf(corners, slots, corners[at]!, corners[at + 1]!, corners[at + 2]!)] = at / 3 + 1;
  return slots;
}

/** Also gives each point's voxel. Points at one position share it. */
export function gatherCells(positions: Uint16Array): { cells: Cells; voxelOf: Int32Array } {
  const count = positions.length / 3;
  const [corners, masks, voxelOf] = [new Int16Array(3 * count), new Int32Array(2 * count), new Int32Array(count)];
  let slots: Int32Array = new Int32Array(1024);
  let cellCount = 0;
  for (let point = 0; point < count; point++) {
    const x = positions[3 * point]!;
    const y = positions[3 * point + 1]!;
    const z = positions[3 * point + 2]!;
    const slot = slotOf(corners, slots, x >> 2, y >> 2, z >> 2);
    let cell = slots[slot]! - 1;
    if (cell < 0) {
      cell = cellCount;
      slots[slot] = ++cellCount;
      corners[3 * cell] = x >> 2;
      corners[3 * cell + 1] = y >> 2;
      corners[3 * cell + 2] = z >> 2;
      if (3 * cellCount > slots.length) slots = largerTable(corners, cellCount, 2 * slots.length);
    }
    const bit = 64 * cell + (x & 3) + 4 * (y & 3) + 16 * (z & 3);
    masks[bit >>> 5]! |= 1 << bit;
    voxelOf[point] = bit;
  }
  const starts = new Int32Array(2 * cellCount);
  let voxelCount = 0;
  for (let word = 0; word < starts.length; word++) {
    starts[word] = voxelCount;
    voxelCount += bitCount(masks[word]!);
  }
  for (let point = 0; point < count; point++) {
    const bit = voxelOf[point]!;
    voxelOf[point] = starts[bit >>> 5]! + bitCount(masks[bit >>> 5]! & ~(-1 << bit));
  }
  const kept = { corners: corners.slice(0, 3 * cellCount), masks: masks.slice(0, 2 * cellCount) };
  return { cells: { cellCount, voxelCount, ...kept, starts, slots }, voxelOf };
}
