import { kernelArray, kernels } from '../kernels';
import type { Run } from './points';
import type { SampleMask } from './sample-mask';

export const NONE = -1;

/** The fields of a `Cell` and of a `Span` in the kernels. */
const [CELL_LENGTH, LAST_SPAN] = [5, 3];
const [SPAN_LENGTH, END, PREVIOUS] = [4, 1, 3];

/** Kernels get so many points at a time, with room for the worst case, such as a cell for each. */
export const BATCH = 4096;

/** Only points with a sample in the atlas's occupancy can be boundary points. */
export const mayBeBoundary = ({ patch }: Run): boolean => patch.type !== 'raw' && !patch.isAuxiliary;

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
   * 23090-5, H.12.6 and H.12.7: readies the kernels' `nextSeamPoint` for a grid from 0 to `gridEnd`. Gives the arrays in
   * which that leaves the 2×2×2 cells round each point, x first, and their trilinear weights.
   */
  startGroups({ words, stride, height }: SampleMask, gridEnd: number): { cells: Int32Array; weights: Int32Array } {
    const [cells, weights] = [kernelArray('group cells', Int32Array, 8), kernelArray('group weights', Int32Array, 8)];
    kernels().setGroups(
      words.byteOffset,
      stride,
      height,
      Math.min(gridEnd, 2 ** 30),
      cells.byteOffset,
      weights.byteOffset,
    );
    return { cells, weights };
  }

  private makeRoom(): void {
    const [cellCount, spanCount] = [this.cellCount, kernels().spanCount()];
    const slotBits = Math.ceil(Math.log2(2 * (cellCount + BATCH)));
    this.cells = kernelArray('cells', Int32Array, CELL_LENGTH * (cellCount + BATCH), CELL_LENGTH * cellCount);
    this.spans = kernelArray('spans', Int32Array, SPAN_LENGTH * (spanCount + BATCH + 1), SPAN_LENGTH * spanCount);
    const slots = kernelArray('cell slots', Int32Array, 2 ** slotBits);
    kernels().setCells(this.cellSize, this.cells.byteOffset, this.spans.byteOffset, slots.byteOffset, slotBits);
  }
}
