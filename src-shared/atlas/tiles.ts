import type { ActiveSets } from '../syntax/atlas/tile-header';
import { PARTITION_UNIT, tileIdsOf } from '../syntax/atlas/tile-information';
import type { Tile } from './frame';

/** Where each partition column or row begins, and where the last one ends. */
function edges(total: number, lastIndex = 0, uniformMinus1: number | undefined, sizesMinus1: number[] = []): number[] {
  const found = [0];
  for (let i = 0; i < lastIndex; i++)
    found.push(Math.min(total, found[i]! + ((uniformMinus1 ?? sizesMinus1[i]!) + 1) * PARTITION_UNIT));
  return [...found, total];
}

/** The tile partition scan of 23090-5, 7.5, in samples. */
export function partitionEdges({ asps, afps }: ActiveSets): { columns: number[]; rows: number[] } {
  const afti = afps.atlas_frame_tile_information;
  return {
    columns: edges(
      asps.asps_frame_width,
      afti.afti_num_partition_columns_minus1,
      afti.afti_partition_cols_width_minus1,
      afti.afti_partition_column_width_minus1,
    ),
    rows: edges(
      asps.asps_frame_height,
      afti.afti_num_partition_rows_minus1,
      afti.afti_partition_rows_height_minus1,
      afti.afti_partition_row_height_minus1,
    ),
  };
}

/** 23090-5, 8.4.6.2.2. A tile that reaches past the last partition ends there. */
export function tilesOf(sets: ActiveSets): Tile[] {
  const afti = sets.afps.atlas_frame_tile_information;
  const { columns, rows } = partitionEdges(sets);
  const edge = (all: number[], index: number): number => all[Math.min(index, all.length - 1)]!;
  const auxiliaryWidth = ((afti.afti_auxiliary_video_tile_row_width_minus1 ?? -1) + 1) * PARTITION_UNIT;
  let auxiliaryY = 0;
  return tileIdsOf(afti).map((id, i) => {
    const first = afti.afti_top_left_partition_idx?.[i] ?? i;
    const [column, row] = [first % (columns.length - 1), Math.floor(first / (columns.length - 1))];
    const [x, y] = [edge(columns, column), edge(rows, row)];
    const width = edge(columns, column + (afti.afti_bottom_right_partition_column_offset?.[i] ?? 0) + 1) - x;
    const height = edge(rows, row + (afti.afti_bottom_right_partition_row_offset?.[i] ?? 0) + 1) - y;
    const auxiliaryBox = {
      x: 0,
      y: auxiliaryY,
      width: auxiliaryWidth,
      height: (afti.afti_auxiliary_video_tile_row_height?.[i] ?? 0) * PARTITION_UNIT,
    };
    auxiliaryY += auxiliaryBox.height;
    return { id, box: { x, y, width, height }, ...(auxiliaryBox.height > 0 && { auxiliaryBox }) };
  });
}
