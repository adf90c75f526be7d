import { NONE, type CellIndex } from './cell-index';
import { sampleX, sampleY, type Points } from './points';
import type { SampleMask } from './sample-mask';

/** 23090-5, H.12.6 and H.12.7: the 2×2×2 cells round a point, x first, and their trilinear weights. */
export class CellGroup {
  readonly cells = new Int32Array(8);
  readonly weights = new Float64Array(8);
  /** The sum of the weights. */
  readonly total: number;
  /** How far a point must be from the grid's faces to be smoothed. */
  readonly margin: number;
  private isMixed = false;
  /** The centre of the lowest cell. */
  private x = -(2 ** 20);
  private y = 0;
  private z = 0;

  constructor(
    private readonly index: CellIndex,
    private readonly gridEnd: number,
  ) {
    this.total = (2 * index.cellSize) ** 3;
    this.margin = Math.max(1, index.cellSize >> 1);
  }

  isClearOfFaces(x: number, y: number, z: number): boolean {
    const { margin } = this;
    const end = this.gridEnd - margin;
    return x >= margin && y >= margin && z >= margin && x < end && y < end && z < end;
  }

  /** Visits each boundary point that has patches meeting in its group, with the cells and weights set for it. */
  forEachSeamPoint({ runs, samples, positions }: Points, interior: SampleMask, visit: (point: number) => void): void {
    for (const { patch, start, end } of runs) {
      if (patch.type === 'raw' || patch.isAuxiliary) continue;
      for (let point = start; point < end; point++) {
        if (interior.has(sampleX(samples[point]!), sampleY(samples[point]!))) continue;
        const x = positions[3 * point]! | 0;
        const y = positions[3 * point + 1]! | 0;
        const z = positions[3 * point + 2]! | 0;
        if (this.isClearOfFaces(x, y, z) && this.moveTo(x, y, z)) visit(point);
      }
    }
  }

  private moveTo(x: number, y: number, z: number): boolean {
    const size = this.index.cellSize;
    if (x < this.x || y < this.y || z < this.z || x >= this.x + size || y >= this.y + size || z >= this.z + size)
      this.findCells(x, y, z);
    if (!this.isMixed) return false;
    const wx = 2 * (x - this.x) + 1;
    const wy = 2 * (y - this.y) + 1;
    const wz = 2 * (z - this.z) + 1;
    for (let i = 0; i < 8; i++)
      this.weights[i] = (i & 1 ? wx : 2 * size - wx) * (i & 2 ? wy : 2 * size - wy) * (i & 4 ? wz : 2 * size - wz);
    return true;
  }

  private findCells(x: number, y: number, z: number): void {
    const { index } = this;
    const size = index.cellSize;
    const half = size >> 1;
    const cx = ((x - half) / size) | 0;
    const cy = ((y - half) / size) | 0;
    const cz = ((z - half) / size) | 0;
    this.x = cx * size + half;
    this.y = cy * size + half;
    this.z = cz * size + half;
    this.isMixed = false;
    for (let i = 0; i < 8; i++) {
      const cell = (this.cells[i] = index.find(cx + (i & 1), cy + ((i >> 1) & 1), cz + (i >> 2)));
      if (cell !== NONE && index.isMixed[cell]) this.isMixed = true;
    }
  }
}
