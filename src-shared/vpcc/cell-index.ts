import { kernelArray, kernels } from '../kernels';
import type { SampleMask } from './sample-mask';
import type { Run } from './points';

export const NONE = -1;

/** The fields of a `Cell` and of a `Span` in the kernels. */
const [CELL_LENGTH, LAST_SPAN] = [5, 3];
const [SPAN_LENGTH, END, PREVIOUS] = [4, 1, 3];

/** Points are added so many at a time, with room for the worst case: a cell for each. */
const BATCH = 4096;

/** Which of the current `Points` lie in each cell of a grid. Only cells with points take memory, and only the latest index is good. */
export class CellIndex {
  private cells!: Int32Array;
  private spans!: Int32Array;

  constructor(readonly cellSize: number) {
    kernels().clearCells();
    this.makeRoom();
  }

  get cellCount(): number {
    return kernels().cellCount();
  }

  /** A cell whose points have more than one label is where patches meet. */
  add(start: number, end: number, label: number): void {
    for (let first = start; first < end; first += BATCH) {
      kernels().addToCells(first, Math.min(end, first + BATCH), label);
      this.makeRoom();
    }
  }

  pointsIn(cell: number): number[] {
    const { spans } = this;
    const points: number[] = [];
    for (
      let span = this.cells[CELL_LENGTH * cell + LAST_SPAN]!;
      span !== NONE;
      span = spans[SPAN_LENGTH * span + PREVIOUS]!
    )
      for (let point = spans[SPAN_LENGTH * span]!; point < spans[SPAN_LENGTH * span + END]!; point++)
        points.push(point);
    return points;
  }

  /**
   * 23090-5, H.12.6 and H.12.7: visits each boundary point that has patches meeting in the 2×2×2 cells round it, with
   * those cells, x first, and their trilinear weights. Points near the faces of the grid, from 0 to `gridEnd`, are left out.
   */
  forEachSeamPoint(
    runs: Run[],
    interior: SampleMask,
    gridEnd: number,
    visit: (point: number, cells: Int32Array, weights: Int32Array) => void,
  ): void {
    const { useGroups, nextSeamPoint } = kernels();
    const [cells, weights] = [kernelArray('group cells', Int32Array, 8), kernelArray('group weights', Int32Array, 8)];
    useGroups(
      interior.words.byteOffset,
      interior.stride,
      interior.height,
      Math.min(gridEnd, 2 ** 30),
      cells.byteOffset,
      weights.byteOffset,
    );
    for (const { patch, start, end } of runs) {
      if (patch.type === 'raw' || patch.isAuxiliary) continue;
      for (let point = nextSeamPoint(start, end); point < end; point = nextSeamPoint(point + 1, end))
        visit(point, cells, weights);
    }
  }

  private makeRoom(): void {
    const [cellCount, spanCount] = [this.cellCount, kernels().spanCount()];
    const slotBits = Math.ceil(Math.log2(2 * (cellCount + BATCH)));
    this.cells = kernelArray('cells', Int32Array, CELL_LENGTH * (cellCount + BATCH), CELL_LENGTH * cellCount);
    this.spans = kernelArray('spans', Int32Array, SPAN_LENGTH * (spanCount + BATCH + 1), SPAN_LENGTH * spanCount);
    const slots = kernelArray('cell slots', Int32Array, 2 ** slotBits);
    kernels().useCells(this.cellSize, this.cells.byteOffset, this.spans.byteOffset, slots.byteOffset, slotBits);
  }
}
