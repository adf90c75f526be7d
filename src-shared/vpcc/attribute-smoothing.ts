import { scratch } from '../base/scratch';
// 23090-5, H.12.3, with TMC2's tests, which take the first channel for 16-bit luma.
import { kernels } from '../kernels';
import type { Attribute } from './attributes';
import { CellIndex, mayBeBoundary, NONE } from './cell-index';
import { MOVED, type Points } from './points';
import type { SampleMask } from './sample-mask';
import type { AttributeFilter } from './sei-parameters';

const THRESHOLD_UNIT = 256;

/** A cell's mean of up to three channels, and how far the first one's mean is from its median. */
const CELL_LENGTH = 4;
const SKEW = 3;
const UNKNOWN = -1;

/** H.12.4.2 */
function measureCell(index: CellIndex, { values, dimension }: Attribute, cell: number, into: Float64Array): void {
  const at = CELL_LENGTH * cell;
  const points = index.pointsIn(cell);
  const count = points.length;
  const lumas = new Uint16Array(count);
  into.fill(0, at, at + SKEW);
  for (let i = 0; i < count; i++) {
    lumas[i] = values[points[i]! * dimension]!;
    for (let c = 0; c < dimension; c++) into[at + c]! += values[points[i]! * dimension + c]!;
  }
  const sorted = lumas.sort();
  for (let c = 0; c < dimension; c++) into[at + c]! /= count;
  into[at + SKEW] = Math.abs(into[at]! - (sorted[count >> 1]! + sorted[(count - 1) >> 1]!) / 2);
}

/**
 * For textures of one or three channels. TMC2's cells are as large as the occupancy precision, whatever the message
 * says, and fill the signalled 3D range. Points that geometry smoothing moved are left alone.
 */
export function smoothAttribute(
  points: Points,
  attribute: Attribute,
  filter: AttributeFilter,
  interior: SampleMask,
  cellSize: number,
  bitDepth3d: number,
): void {
  const { values, dimension } = attribute;
  const tileCount = (points.runs.at(-1)?.patch.tileIndex ?? 0) + 1;
  const index = new CellIndex(cellSize);
  for (const { patch, label, start, end } of points.runs) index.add(start, end, label * tileCount + patch.tileIndex);
  const total = (2 * cellSize) ** 3;
  const length = CELL_LENGTH * index.cellCount;
  const measures = scratch('cell colours', Float64Array, length).fill(UNKNOWN, 0, length);
  const mean = new Float64Array(dimension);
  /** Pairs of an index and a value, since cells are measured as they are needed. */
  const changes: number[] = [];
  const { cells, weights } = index.startGroups(interior, 2 ** bitDepth3d);
  const smooth = (point: number): void => {
    if (points.kinds[point]! & MOVED) return;
    const own = point * dimension;
    let firstLuma = values[own]!;
    mean.fill(0);
    for (let i = 0; i < 8; i++) {
      const at = CELL_LENGTH * cells[i]!;
      let counts = cells[i] !== NONE;
      if (counts) {
        if (measures[at] === UNKNOWN) measureCell(index, attribute, cells[i]!, measures);
        if (i === 0) firstLuma = measures[at]!;
        const isEven = measures[at + SKEW]! <= filter.variation * THRESHOLD_UNIT;
        if (i === 0 && !isEven) return;
        counts = isEven && Math.abs(measures[at]! - firstLuma) <= filter.difference * THRESHOLD_UNIT;
      }
      for (let c = 0; c < dimension; c++) mean[c]! += weights[i]! * (counts ? measures[at + c]! : values[own + c]!);
    }
    for (let c = 0; c < dimension; c++) mean[c] = Math.floor(mean[c]! / total + 0.5);
    if ((Math.abs(mean[0]! - values[own]!) * 10) / THRESHOLD_UNIT < filter.threshold) return;
    for (let c = 0; c < dimension; c++) changes.push(own + c, mean[c]!);
  };
  const { nextSeamPoint } = kernels();
  for (const { start, end } of points.runs.filter(mayBeBoundary))
    for (let point = nextSeamPoint(start, end); point < end; point = nextSeamPoint(point + 1, end)) smooth(point);
  for (let i = 0; i < changes.length; i += 2) values[changes[i]!] = changes[i + 1]!;
}
