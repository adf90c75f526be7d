import { scratch } from '../scratch';

export const NONE = -1;

/**
 * Which points lie in each cell of a grid. Points that follow each other mostly share a cell, so a cell keeps a
 * linked list of spans of points. Only cells with points take memory, and only the latest index is good.
 */
export class CellIndex {
  cellCount = 0;
  /** The grid coordinates of each cell. */
  readonly cells: Int32Array;
  /** By cell. */
  readonly lastSpan: Int32Array;
  /** By cell: whether its points have more than one label. */
  readonly isMixed: Uint8Array;
  /** Four numbers a span: its first point, its end, its label and the cell's span before it. */
  readonly spans: Int32Array;
  private spanEnd = 0;
  /** A hash table of cells, with open addressing. */
  private slots!: Int32Array;
  private shift = 0;

  /** `capacity` is the most points that will be added. */
  constructor(
    readonly cellSize: number,
    capacity: number,
  ) {
    this.cells = scratch('cells', Int32Array, 3 * capacity);
    this.lastSpan = scratch('last spans', Int32Array, capacity);
    this.isMixed = scratch('mixed cells', Uint8Array, capacity);
    this.spans = scratch('spans', Int32Array, 4 * capacity);
    this.rehash(12);
  }

  /** The cell at these grid coordinates, or `NONE` if it has no points. */
  find(x: number, y: number, z: number): number {
    return this.slots[this.slotOf(x, y, z)]!;
  }

  /** Adds the points from `start` up to `end`. */
  add(positions: Float32Array, start: number, end: number, label: number): void {
    const size = this.cellSize;
    for (let point = start; point < end;) {
      const x = Math.floor(positions[3 * point]! / size) | 0;
      const y = Math.floor(positions[3 * point + 1]! / size) | 0;
      const z = Math.floor(positions[3 * point + 2]! / size) | 0;
      const first = point++;
      for (let at = 3 * point; point < end; point++, at += 3) {
        const dx = (positions[at]! | 0) - x * size;
        const dy = (positions[at + 1]! | 0) - y * size;
        const dz = (positions[at + 2]! | 0) - z * size;
        if ((dx | dy | dz | (size - 1 - dx) | (size - 1 - dy) | (size - 1 - dz)) < 0) break;
      }
      this.addSpan(this.cellAt(x, y, z), first, point, label);
    }
  }

  /** Calls `visit` with each span of a cell. */
  forEachSpan(cell: number, visit: (start: number, end: number, label: number) => void): void {
    const { spans } = this;
    for (let at = this.lastSpan[cell]!; at !== NONE; at = spans[at + 3]!)
      visit(spans[at]!, spans[at + 1]!, spans[at + 2]!);
  }

  private addSpan(cell: number, start: number, end: number, label: number): void {
    const { spans, spanEnd: at } = this;
    const before = this.lastSpan[cell]!;
    if (before !== NONE && spans[before + 2] !== label) this.isMixed[cell] = 1;
    spans[at] = start;
    spans[at + 1] = end;
    spans[at + 2] = label;
    spans[at + 3] = before;
    this.lastSpan[cell] = at;
    this.spanEnd += 4;
  }

  private cellAt(x: number, y: number, z: number): number {
    const slot = this.slotOf(x, y, z);
    if (this.slots[slot] !== NONE) return this.slots[slot]!;
    const cell = (this.slots[slot] = this.cellCount++);
    this.cells[3 * cell] = x;
    this.cells[3 * cell + 1] = y;
    this.cells[3 * cell + 2] = z;
    this.lastSpan[cell] = NONE;
    this.isMixed[cell] = 0;
    if (4 * this.cellCount > this.slots.length) this.rehash(34 - this.shift);
    return cell;
  }

  /** Where the cell is, or would be. */
  private slotOf(x: number, y: number, z: number): number {
    const { slots, cells } = this;
    let slot = (Math.imul(x, 0x9e3779b1) + Math.imul(y, 0x85ebca77) + Math.imul(z, 0xc2b2ae3d)) >>> this.shift;
    for (; ; slot = (slot + 1) & (slots.length - 1)) {
      const at = 3 * slots[slot]!;
      if (at < 0 || (cells[at] === x && cells[at + 1] === y && cells[at + 2] === z)) return slot;
    }
  }

  private rehash(bits: number): void {
    const { cells } = this;
    this.shift = 32 - bits;
    this.slots = scratch('cell slots', Int32Array, 1 << bits)
      .subarray(0, 1 << bits)
      .fill(NONE);
    for (let cell = 0; cell < this.cellCount; cell++)
      this.slots[this.slotOf(cells[3 * cell]!, cells[3 * cell + 1]!, cells[3 * cell + 2]!)] = cell;
  }
}
