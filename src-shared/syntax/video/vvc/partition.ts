import { invalid } from '../../../base/errors';
import { sumOf } from '../../../base/math';
import type { Coder } from '../../../bits/coder';
import type { SyntaxValues } from '../../../bits/field';
import type { Box } from '../../../space/box';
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

/** Gives the value of an element that places a slice: by coding it, or from a PPS that has been read. */
type SliceElement = (field: [name: string, ...indices: number[]], max?: number) => number;

/** The rectangles of the slices that a PPS lists, in coding tree blocks (H.266, 7.3.2.5 and 6.5.1). */
export function listedSlices(pps: SyntaxValues, element: SliceElement): Box[] {
  const { columns, rows } = tileSizes(pps);
  const [last, hasDeltas] = [numberAt(pps, 'pps_num_slices_in_pic_minus1'), pps.pps_tile_idx_delta_present_flag];
  const slices: Box[] = [];
  for (let tile = 0, height = 0; slices.length <= last;) {
    const [i, x, y] = [slices.length, tile % columns.length, Math.floor(tile / columns.length)];
    if (tile < 0 || y >= rows.length) throw invalid('syntax.range', `slice ${i} starts outside the picture`);
    const [toRight, toBottom] = [columns.length - 1 - x, rows.length - 1 - y];
    const width = i === last || toRight === 0 ? toRight : element(['pps_slice_width_in_tiles_minus1', i]);
    if (i === last || toBottom === 0) height = toBottom;
    else if (hasDeltas || x === 0) height = element(['pps_slice_height_in_tiles_minus1', i]);
    const isDivided = i < last && width === 0 && height === 0 && rows[y]! > 1;
    const length = isDivided ? element(['pps_num_exp_slices_in_tile', i], rows[y]! - 1) : 0;
    const explicit = Array.from({ length }, (_, j) => element(['pps_exp_slice_height_in_ctus_minus1', i, j]));
    const across = { x: sumOf(columns.slice(0, x)), width: sumOf(columns.slice(x, x + width + 1)) };
    let top = sumOf(rows.slice(0, y));
    for (const part of divide(sumOf(rows.slice(y, y + height + 1)), explicit)) {
      slices.push({ ...across, y: top, height: part });
      top += part;
    }
    if (hasDeltas && slices.length <= last) tile += element(['pps_tile_idx_delta_val', slices.length - 1]);
    else {
      tile += width + 1;
      if (tile % columns.length === 0) tile += height * columns.length;
    }
  }
  return slices;
}

function rectangularSlices(s: Coder): void {
  if (bounded(s, 'pps_num_slices_in_pic_minus1', 999) > 1) s.flag('pps_tile_idx_delta_present_flag');
  listedSlices(s.value, (field, max) =>
    max !== undefined ? bounded(s, field, max) : field[0] === 'pps_tile_idx_delta_val' ? s.se(field) : s.ue(field),
  );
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
  if (isListed) rectangularSlices(s);
  if (!isListed || s.value.pps_num_slices_in_pic_minus1) s.flag('pps_loop_filter_across_slices_enabled_flag');
}
