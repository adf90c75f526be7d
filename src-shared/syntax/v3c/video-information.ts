import type { Coder } from '../../bits/coder';
import type { Field } from '../../bits/field';

export const AttributeType = { TEXTURE: 0, MATERIAL_ID: 1, TRANSPARENCY: 2, REFLECTANCE: 3, NORMAL: 4 } as const;

export const ATTRIBUTE_TYPES: Record<number, string> = {
  0: 'texture',
  1: 'material ID',
  2: 'transparency',
  3: 'reflectance',
  4: 'normal',
  15: 'unspecified',
};

export interface OccupancyInformation {
  oi_occupancy_codec_id: number;
  oi_lossy_occupancy_compression_threshold: number;
  oi_occupancy_2d_bit_depth_minus1: number;
  oi_occupancy_MSB_align_flag: number;
}

/** 23090-5, 8.3.4.3 */
export function occupancy_information(s: Coder<OccupancyInformation>): void {
  s.u('oi_occupancy_codec_id', 8);
  s.u('oi_lossy_occupancy_compression_threshold', 8);
  s.u('oi_occupancy_2d_bit_depth_minus1', 5, { preset: 7 });
  s.flag('oi_occupancy_MSB_align_flag');
}

export interface GeometryInformation {
  gi_geometry_codec_id: number;
  gi_geometry_2d_bit_depth_minus1: number;
  gi_geometry_MSB_align_flag: number;
  gi_geometry_3d_coordinates_bit_depth_minus1: number;
  gi_auxiliary_geometry_codec_id?: number;
}

/** 23090-5, 8.3.4.4. TMIV has the auxiliary codec second, but never writes it. */
export function geometry_information(s: Coder<GeometryInformation>, hasAuxiliaryVideo: number): void {
  s.u('gi_geometry_codec_id', 8);
  s.u('gi_geometry_2d_bit_depth_minus1', 5, { preset: 7 });
  s.flag('gi_geometry_MSB_align_flag');
  s.u('gi_geometry_3d_coordinates_bit_depth_minus1', 5, { preset: 9 });
  if (hasAuxiliaryVideo) s.u('gi_auxiliary_geometry_codec_id', 8);
}

/** How the dimensions of an attribute are shared among its partitions; packing information has the same loop. */
export function partitionChannels<T>(
  s: Coder<T>,
  dimensionMinus1: number,
  count: Field<T>,
  channels: (j: number) => Field<T>,
): void {
  const last = dimensionMinus1 > 0 ? s.u(count, 6, { max: dimensionMinus1 }) : s.infer(count, 0);
  let remaining = dimensionMinus1;
  for (let j = 0; j < last; j++) {
    const most = Math.max(0, remaining - (last - j));
    remaining -= 1 + (last - j === remaining ? s.infer(channels(j), 0) : s.ue(channels(j), { max: most }));
  }
  s.infer(channels(last), remaining);
}

export interface AttributeInformation {
  ai_attribute_count: number;
  ai_attribute_type_id: number[];
  ai_attribute_codec_id: number[];
  ai_auxiliary_attribute_codec_id?: number[];
  ai_attribute_map_absolute_coding_persistence_flag: number[];
  ai_attribute_dimension_minus1: number[];
  ai_attribute_dimension_partitions_minus1: number[];
  ai_attribute_partition_channels_minus1: number[][];
  ai_attribute_2d_bit_depth_minus1: number[];
  ai_attribute_MSB_align_flag: number[];
}

/** 23090-5, 8.3.4.5 */
export function attribute_information(
  s: Coder<AttributeInformation>,
  hasAuxiliaryVideo: number,
  hasMaps: boolean,
): void {
  const count = s.u('ai_attribute_count', 7, { preset: 1 });
  for (let i = 0; i < count; i++) {
    s.u(['ai_attribute_type_id', i], 4, { meaning: ATTRIBUTE_TYPES });
    s.u(['ai_attribute_codec_id', i], 8);
    if (hasAuxiliaryVideo) s.u(['ai_auxiliary_attribute_codec_id', i], 8);
    s.flagIf(hasMaps, ['ai_attribute_map_absolute_coding_persistence_flag', i], 1);
    const dimension = s.u(['ai_attribute_dimension_minus1', i], 6, { preset: 2 });
    partitionChannels(s, dimension, ['ai_attribute_dimension_partitions_minus1', i], (j) => [
      'ai_attribute_partition_channels_minus1',
      i,
      j,
    ]);
    s.u(['ai_attribute_2d_bit_depth_minus1', i], 5, { preset: 7 });
    s.flag(['ai_attribute_MSB_align_flag', i]);
  }
}
