import { invalid } from '../../../base/errors';
import { sumOf } from '../../../base/math';
import type { Coder } from '../../../bits/coder';
import type { SyntaxValues } from '../../../bits/field';
import { bounded, numberAt } from '../elements';

/** H.266, 6.5.1: the explicit sizes, then the last of them as often as it fits, then what is left. */
function divide(total: number, sizesMinus1: number[]): number[] {
  const sizes = sizesMinus1.map((size) => size + 1);
  const step = sizes.at(-1) ?? total;
  for (let left = total - sumOf(sizes); left > 0; left -= step) sizes.push(Math.min(step, left));
  return sizes;
}

/** The widths of the tile columns and the heights of the tile rows, in coding tree blocks. */
export function tileSizes(pps: SyntaxValues): { columns: number[]; rows: number[] } {
  const blockSize = 32 << numberAt(pps, 'pps_log2_ctu_size_minus5');
  const along = (length: string, sizes: string): number[] =>
    divide(Math.ceil(numberAt(pps, length) / blockSize), (pps[sizes] ?? []) as number[]);
  return {
    columns: along('pps_pic_width_in_luma_samples', 'pps_tile_column_width_minus1'),
    rows: along('pps_pic_height_in_luma_samples', 'pps_tile_row_height_minus1'),
  };
}

function rectangularSlices(s: Coder, columnCount: number, rows: number[]): void {
  const last = bounded(s, 'pps_num_slices_in_pic_minus1', 999);
  const hasDeltas = last > 1 && s.flag('pps_tile_idx_delta_present_flag');
  for (let i = 0, tile = 0, height = 0; i < last; i++) {
    const [x, y] = [tile % columnCount, Math.floor(tile / columnCount)];
    if (tile < 0 || y >= rows.length) throw invalid('syntax.range', `slice ${i} starts outside the picture`);
    const width = x < columnCount - 1 ? s.ue(['pps_slice_width_in_tiles_minus1', i]) : 0;
    if (y === rows.length - 1) height = 0;
    else if (hasDeltas || x === 0) height = s.ue(['pps_slice_height_in_tiles_minus1', i]);
    if (width === 0 && height === 0 && rows[y]! > 1) {
      const length = bounded(s, ['pps_num_exp_slices_in_tile', i], rows[y]! - 1);
      const heights = Array.from({ length }, (_, j) => s.ue(['pps_exp_slice_height_in_ctus_minus1', i, j]));
      i += divide(rows[y]!, heights).length - 1;
    }
    if (hasDeltas && i < last) tile += s.se(['pps_tile_idx_delta_val', i]);
    else {
      tile += width + 1;
      if (tile % columnCount === 0) tile += height * columnCount;
    }
  }
}

/** The tiles and slices of H.266, 7.3.2.5 */
export function picturePartition(s: Coder): void {
  s.u('pps_log2_ctu_size_minus5', 2, { max: 2 });
  const lastColumn = bounded(s, 'pps_num_exp_tile_columns_minus1', 1023);
  const lastRow = bounded(s, 'pps_num_exp_tile_rows_minus1', 1023);
  for (let i = 0; i <= lastColumn; i++) s.ue(['pps_tile_column_width_minus1', i]);
  for (let i = 0; i <= lastRow; i++) s.ue(['pps_tile_row_height_minus1', i]);
  const { columns, rows } = tileSizes(s.value);
  const hasTiles = columns.length * rows.length > 1;
  if (hasTiles) s.flag('pps_loop_filter_across_tiles_enabled_flag');
  const isRectangular = hasTiles ? s.flag('pps_rect_slice_flag') : s.infer('pps_rect_slice_flag', 1);
  const isListed = isRectangular && !s.flag('pps_single_slice_per_subpic_flag');
  if (isListed) rectangularSlices(s, columns.length, rows);
  if (!isListed || s.value.pps_num_slices_in_pic_minus1) s.flag('pps_loop_filter_across_slices_enabled_flag');
}
