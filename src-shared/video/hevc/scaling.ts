// H.265, 7.4.5
import type { SyntaxValues } from '../../bits/field';
import { numberAt } from '../../syntax/video/elements';
import { requireRange } from './layout';

interface ScalingList {
  /** In diagonal order. */
  values: number[];
  dc: number;
}

/** Table 7-6, for intra and for inter blocks. */
const DEFAULTS = [
  [
    16, 16, 16, 16, 16, 16, 16, 16, 16, 16, 17, 16, 17, 16, 17, 18, 17, 18, 18, 17, 18, 21, 19, 20, 21, 20, 19, 21, 24,
    22, 22, 24, 24, 22, 22, 24, 25, 25, 27, 30, 27, 25, 25, 29, 31, 35, 35, 31, 29, 36, 41, 44, 41, 36, 47, 54, 54, 47,
    65, 70, 65, 88, 88, 115,
  ],
  [
    16, 16, 16, 16, 16, 16, 16, 16, 16, 16, 17, 17, 17, 17, 17, 18, 18, 18, 18, 18, 18, 20, 20, 20, 20, 20, 20, 20, 24,
    24, 24, 24, 24, 24, 24, 24, 25, 25, 25, 25, 25, 25, 25, 28, 28, 28, 28, 28, 28, 33, 33, 33, 33, 33, 41, 41, 41, 41,
    54, 54, 54, 71, 71, 91,
  ],
];

function listOf(data: SyntaxValues | undefined, size: number, matrix: number, earlier: ScalingList[]): ScalingList {
  if (!numberAt(data, 'scaling_list_pred_mode_flag', size, matrix)) {
    const [name, step] = ['scaling_list_pred_matrix_id_delta', size === 3 ? 3 : 1];
    const back = step * requireRange(name, numberAt(data, name, size, matrix), 0, matrix / step);
    const usual = size === 0 ? Array<number>(16).fill(16) : DEFAULTS[matrix < 3 ? 0 : 1]!;
    return back > 0 ? earlier[matrix - back]! : { values: usual, dc: 16 };
  }
  const dc = 8 + (size > 1 ? numberAt(data, 'scaling_list_dc_coef_minus8', size - 2, matrix) : 0);
  let next = requireRange('the DC weight of a scaling list', dc, 1, 255);
  const values = Array.from(
    { length: size === 0 ? 16 : 64 },
    (_, i) => (next = (next + numberAt(data, 'scaling_list_delta_coef', size, matrix, i)) & 255),
  );
  return { values, dc };
}

/** 6.5.3: for each place in raster order, its index along the diagonals. */
function diagonalIndices(side: number): number[] {
  const indices: number[] = [];
  for (let line = 0, index = 0; line < 2 * side; line++)
    for (let x = 0; x < side; x++) if (line >= x && line - x < side) indices[(line - x) * side + x] = index++;
  return indices;
}

/** ScalingFactor: by size, then by matrix, each in raster order. Without `data` the lists are the default ones. */
export function scalingFactorsOf(data: SyntaxValues | undefined): Uint8Array {
  const factors: number[] = [];
  // The largest size has no chroma lists of its own, and keeps those of the size before.
  const lists: ScalingList[] = [];
  for (let size = 0; size < 4; size++) {
    const [side, listSide] = [4 << size, size === 0 ? 4 : 8];
    const [indices, shift] = [diagonalIndices(listSide), Math.max(0, size - 1)];
    for (let matrix = 0; matrix < 6; matrix++) {
      if (size < 3 || matrix % 3 === 0) lists[matrix] = listOf(data, size, matrix, lists);
      const { values, dc } = lists[matrix]!;
      for (let y = 0; y < side; y++)
        for (let x = 0; x < side; x++)
          factors.push(size > 1 && x + y === 0 ? dc : values[indices[(y >> shift) * listSide + (x >> shift)]!]!);
    }
  }
  return Uint8Array.from(factors);
}
