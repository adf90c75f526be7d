import { requireWithin } from '../../base/limits';
import { ceilLog2, countFrom } from '../../base/math';
import type { Coder } from '../../bits/coder';
import type { Asps } from './asps';

/** Partitions and auxiliary video are measured in units of this many samples. */
export const PARTITION_UNIT = 64;

export interface TileInformation {
  afti_single_tile_in_atlas_frame_flag: number;
  afti_uniform_partition_spacing_flag?: number;
  afti_partition_cols_width_minus1?: number;
  afti_partition_rows_height_minus1?: number;
  afti_num_partition_columns_minus1?: number;
  afti_num_partition_rows_minus1?: number;
  afti_partition_column_width_minus1?: number[];
  afti_partition_row_height_minus1?: number[];
  afti_single_partition_per_tile_flag?: number;
  afti_num_tiles_in_atlas_frame_minus1: number;
  afti_top_left_partition_idx?: number[];
  afti_bottom_right_partition_column_offset?: number[];
  afti_bottom_right_partition_row_offset?: number[];
  afti_auxiliary_video_tile_row_width_minus1?: number;
  afti_auxiliary_video_tile_row_height?: number[];
  afti_signalled_tile_id_flag: number;
  afti_signalled_tile_id_length_minus1: number;
  afti_tile_id?: number[];
}

/** How many uniform partitions lie along a side. 23090-5, 7.5 rounds down, and TMC2 rounds up. */
export const uniformCount = (side: number, sizeMinus1: number, roundsUp: boolean): number =>
  Math.max(1, (roundsUp ? Math.ceil : Math.floor)(side / ((sizeMinus1 + 1) * PARTITION_UNIT)));

/** Gives the number of partitions. */
function partitions(s: Coder<TileInformation>, asps: Asps, roundsUp: boolean): number {
  const [across, down] = [
    Math.ceil(asps.asps_frame_width / PARTITION_UNIT),
    Math.ceil(asps.asps_frame_height / PARTITION_UNIT),
  ];
  if (s.flag('afti_uniform_partition_spacing_flag')) {
    const width = s.ue('afti_partition_cols_width_minus1', { max: across - 1 });
    const height = s.ue('afti_partition_rows_height_minus1', { max: down - 1 });
    const columns =
      s.infer('afti_num_partition_columns_minus1', uniformCount(asps.asps_frame_width, width, roundsUp) - 1) + 1;
    return (
      columns *
      (s.infer('afti_num_partition_rows_minus1', uniformCount(asps.asps_frame_height, height, roundsUp) - 1) + 1)
    );
  }
  const lastColumn = s.ue('afti_num_partition_columns_minus1', { max: across - 1 });
  const lastRow = s.ue('afti_num_partition_rows_minus1', { max: down - 1 });
  for (let i = 0; i < lastColumn; i++) s.ue(['afti_partition_column_width_minus1', i], { max: across - 1 });
  for (let i = 0; i < lastRow; i++) s.ue(['afti_partition_row_height_minus1', i], { max: down - 1 });
  return (lastColumn + 1) * (lastRow + 1);
}

/** 23090-5, 8.3.6.2.2 */
export function atlas_frame_tile_information(s: Coder<TileInformation>, asps: Asps, roundsUp = true): void {
  const isSingle = s.flag('afti_single_tile_in_atlas_frame_flag', { preset: 1 });
  const partitionCount = isSingle ? 1 : partitions(s, asps, roundsUp);
  const isListed = !isSingle && !s.flag('afti_single_partition_per_tile_flag');
  const last = isListed
    ? s.ue('afti_num_tiles_in_atlas_frame_minus1', { max: partitionCount - 1 })
    : s.infer('afti_num_tiles_in_atlas_frame_minus1', partitionCount - 1);
  requireWithin('tiles in an atlas frame', last + 1);
  for (let i = 0; isListed && i <= last; i++) {
    s.u(['afti_top_left_partition_idx', i], ceilLog2(partitionCount), { max: partitionCount - 1 });
    s.ue(['afti_bottom_right_partition_column_offset', i]);
    s.ue(['afti_bottom_right_partition_row_offset', i]);
  }
  if (asps.asps_auxiliary_video_enabled_flag) {
    s.ue('afti_auxiliary_video_tile_row_width_minus1');
    for (let i = 0; i <= last; i++) s.ue(['afti_auxiliary_video_tile_row_height', i]);
  }
  if (s.flag('afti_signalled_tile_id_flag')) {
    const bitCount = s.ue('afti_signalled_tile_id_length_minus1', { max: 15 }) + 1;
    for (let i = 0; i <= last; i++) s.u(['afti_tile_id', i], bitCount, { preset: i % 2 ** bitCount });
  } else {
    s.infer('afti_signalled_tile_id_length_minus1', ceilLog2(last + 1) - 1);
  }
}

export const tileIdsOf = (afti: TileInformation): number[] =>
  afti.afti_tile_id ?? countFrom(0, afti.afti_num_tiles_in_atlas_frame_minus1 + 1);
