import type { Coder } from '../../bits/coder';
import { ATTRIBUTE_TYPES, partitionChannels } from './video-information';

export const REGION_TYPES = ['occupancy', 'geometry', 'attribute'] as const;

export interface PackingInformation {
  pin_codec_id: number;
  pin_occupancy_present_flag: number;
  pin_geometry_present_flag: number;
  pin_attribute_present_flag: number;
  pin_occupancy_2d_bit_depth_minus1: number;
  pin_occupancy_MSB_align_flag: number;
  pin_lossy_occupancy_compression_threshold: number;
  pin_geometry_2d_bit_depth_minus1: number;
  pin_geometry_MSB_align_flag: number;
  pin_geometry_3d_coordinates_bit_depth_minus1: number;
  pin_attribute_count?: number;
  pin_attribute_type_id?: number[];
  pin_attribute_2d_bit_depth_minus1: number[];
  pin_attribute_MSB_align_flag: number[];
  pin_attribute_map_absolute_coding_persistence_flag: number[];
  pin_attribute_dimension_minus1?: number[];
  pin_attribute_dimension_partitions_minus1: number[];
  pin_attribute_partition_channels_minus1: number[][];
  pin_regions_count_minus1: number;
  pin_region_tile_id: number[];
  pin_region_type_id_minus2: number[];
  pin_region_top_left_x: number[];
  pin_region_top_left_y: number[];
  pin_region_width_minus1: number[];
  pin_region_height_minus1: number[];
  pin_region_unpack_top_left_x: number[];
  pin_region_unpack_top_left_y: number[];
  pin_region_rotation_flag: number[];
  pin_region_map_index?: number[];
  pin_region_auxiliary_data_flag?: number[];
  pin_region_attr_index?: number[];
  pin_region_attr_partition_index?: number[];
}

/** packing_information( ) of the second edition of 23090-5 */
function packing_information(s: Coder<PackingInformation>): void {
  s.u('pin_codec_id', 8);
  const hasOccupancy = s.flag('pin_occupancy_present_flag');
  const hasGeometry = s.flag('pin_geometry_present_flag');
  const hasAttributes = s.flag('pin_attribute_present_flag');
  if (hasOccupancy) {
    s.u('pin_occupancy_2d_bit_depth_minus1', 5);
    s.flag('pin_occupancy_MSB_align_flag');
    s.u('pin_lossy_occupancy_compression_threshold', 8);
  }
  if (hasGeometry) {
    s.u('pin_geometry_2d_bit_depth_minus1', 5);
    s.flag('pin_geometry_MSB_align_flag');
    s.u('pin_geometry_3d_coordinates_bit_depth_minus1', 5);
  }
  const attributeCount = hasAttributes ? s.u('pin_attribute_count', 7) : 0;
  for (let i = 0; i < attributeCount; i++) {
    s.u(['pin_attribute_type_id', i], 4, { meaning: ATTRIBUTE_TYPES });
    s.u(['pin_attribute_2d_bit_depth_minus1', i], 5);
    s.flag(['pin_attribute_MSB_align_flag', i]);
    s.flag(['pin_attribute_map_absolute_coding_persistence_flag', i]);
    const dimension = s.u(['pin_attribute_dimension_minus1', i], 6);
    partitionChannels(s, dimension, ['pin_attribute_dimension_partitions_minus1', i], (j) => [
      'pin_attribute_partition_channels_minus1',
      i,
      j,
    ]);
  }
  const last = s.ue('pin_regions_count_minus1');
  for (let i = 0; i <= last; i++) {
    s.u(['pin_region_tile_id', i], 8);
    const type = REGION_TYPES[s.u(['pin_region_type_id_minus2', i], 2, { max: 2, meaning: REGION_TYPES })];
    s.u(['pin_region_top_left_x', i], 16);
    s.u(['pin_region_top_left_y', i], 16);
    s.u(['pin_region_width_minus1', i], 16);
    s.u(['pin_region_height_minus1', i], 16);
    s.u(['pin_region_unpack_top_left_x', i], 16);
    s.u(['pin_region_unpack_top_left_y', i], 16);
    s.flag(['pin_region_rotation_flag', i]);
    if (type === 'geometry' || type === 'attribute') {
      s.u(['pin_region_map_index', i], 4);
      s.flag(['pin_region_auxiliary_data_flag', i]);
    }
    if (type === 'attribute') {
      const attribute = s.u(['pin_region_attr_index', i], 7, { max: Math.max(0, attributeCount - 1) });
      if (s.value.pin_attribute_dimension_minus1?.[attribute]) s.u(['pin_region_attr_partition_index', i], 5);
    }
  }
}

export interface PackedVideoExtension {
  vps_packed_video_present_flag: number[];
  packing_information?: PackingInformation[];
}

export function vps_packed_video_extension(s: Coder<PackedVideoExtension>, atlasIds: readonly number[]): void {
  for (const j of atlasIds) {
    if (s.flag(['vps_packed_video_present_flag', j])) s.struct(['packing_information', j], packing_information);
  }
}
