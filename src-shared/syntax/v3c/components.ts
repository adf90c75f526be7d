import { sumOf } from '../../base/math';
import type { Box } from '../../space/box';
import { identifyToolset, type Toolset } from '../../toolsets';
import type { VpsMivExtension } from '../miv/vps';
import { REGION_TYPES, type PackingInformation } from './packing';
import { FIRST_VIDEO, type Component, type VideoId } from './video-id';
import type { Vps } from './vps';
import { findExtension } from './vps-extensions';

export const mivExtensionOf = (vps: Vps): VpsMivExtension | undefined =>
  findExtension(vps, 'vps_miv_extension') ?? findExtension(vps, 'vps_miv_2_extension')?.vps_miv_extension;

export const toolsetOf = (vps: Vps): Toolset =>
  identifyToolset(vps.profile_tier_level.ptl_profile_toolset_idc, (name) => Boolean(findExtension(vps, name as never)));

/** The nominal format of a component's samples. */
export interface NominalFormat {
  bitDepth: number;
  isMsbAligned: boolean;
  /** Deeper video is scaled down with rounding, as in TMC2, and not clipped. A reading sets it; the VPS does not. */
  isScaled?: boolean;
}

export interface AttributeDescription extends NominalFormat {
  type: number;
  dimension: number;
  /** The channels in each partition. */
  partitions: number[];
  /** Whether its maps are absolute or predicted as those of the geometry are; otherwise all are absolute. */
  followsGeometryMaps: boolean;
}

export interface PackedRegion {
  id: VideoId;
  /** In the packed picture. */
  box: Box;
  /** Where it goes in its component's picture. */
  unpackX: number;
  unpackY: number;
  isTransposed: boolean;
}

/** What the VPS says of one atlas, whether its components have videos of their own or are packed into one. */
export interface AtlasDescription {
  mapCount: number;
  hasMapStreams: boolean;
  /** For each map, the map that it is a difference from; nothing for an absolute map. */
  mapPredictors: (number | undefined)[];
  hasAuxiliaryVideo: boolean;
  occupancy?: NominalFormat & { threshold: number };
  geometry?: NominalFormat & { bitDepth3d: number };
  attributes: AttributeDescription[];
  regions: PackedRegion[];
}

const nominal = (bitDepthMinus1: number, msbFlag: number): NominalFormat => ({
  bitDepth: bitDepthMinus1 + 1,
  isMsbAligned: msbFlag === 1,
});

const attribute = (
  type: number,
  format: NominalFormat,
  channelsMinus1: number[],
  persistenceFlag: number,
): AttributeDescription => {
  const partitions = channelsMinus1.map((count) => Math.max(1, count + 1));
  return {
    type,
    ...format,
    partitions,
    dimension: sumOf(partitions),
    followsGeometryMaps: persistenceFlag === 0,
  };
};

function describePacked(pin: PackingInformation, atlas: number): Partial<AtlasDescription> {
  const regions = pin.pin_region_type_id_minus2.flatMap((type, i) => {
    const component = REGION_TYPES[type];
    if (!component) return [];
    const id = {
      atlas,
      component,
      attribute: pin.pin_region_attr_index?.[i] ?? 0,
      partition: pin.pin_region_attr_partition_index?.[i] ?? 0,
      map: pin.pin_region_map_index?.[i] ?? 0,
      aux: pin.pin_region_auxiliary_data_flag?.[i] === 1,
    };
    const [x, y] = [pin.pin_region_top_left_x[i]!, pin.pin_region_top_left_y[i]!];
    const box = { x, y, width: pin.pin_region_width_minus1[i]! + 1, height: pin.pin_region_height_minus1[i]! + 1 };
    const [unpackX, unpackY] = [pin.pin_region_unpack_top_left_x[i]!, pin.pin_region_unpack_top_left_y[i]!];
    return { id, box, unpackX, unpackY, isTransposed: pin.pin_region_rotation_flag[i] === 1 };
  });
  const packed: Partial<AtlasDescription> = { regions };
  if (pin.pin_occupancy_present_flag) {
    const format = nominal(pin.pin_occupancy_2d_bit_depth_minus1, pin.pin_occupancy_MSB_align_flag);
    packed.occupancy = { ...format, threshold: pin.pin_lossy_occupancy_compression_threshold };
  }
  if (pin.pin_geometry_present_flag) {
    const format = nominal(pin.pin_geometry_2d_bit_depth_minus1, pin.pin_geometry_MSB_align_flag);
    packed.geometry = { ...format, bitDepth3d: pin.pin_geometry_3d_coordinates_bit_depth_minus1 + 1 };
  }
  if (pin.pin_attribute_type_id) {
    packed.attributes = pin.pin_attribute_type_id.map((type, i) => {
      const format = nominal(pin.pin_attribute_2d_bit_depth_minus1[i]!, pin.pin_attribute_MSB_align_flag[i]!);
      return attribute(
        type,
        format,
        pin.pin_attribute_partition_channels_minus1[i]!,
        pin.pin_attribute_map_absolute_coding_persistence_flag[i]!,
      );
    });
  }
  return packed;
}

export function describeAtlas(vps: Vps, j: number): AtlasDescription {
  const [oi, gi, ai] = [vps.occupancy_information?.[j], vps.geometry_information?.[j], vps.attribute_information?.[j]];
  const pin = findExtension(vps, 'vps_packed_video_extension')?.packing_information?.[j];
  const mapCount = (vps.vps_map_count_minus1[j] ?? 0) + 1;
  const predictorOf = (map: number): number | undefined =>
    vps.vps_map_absolute_coding_enabled_flag?.[j]?.[map] === 0
      ? Math.max(0, map - 1 - vps.vps_map_predictor_index_diff![j]![map]!)
      : undefined;
  return {
    mapCount,
    hasMapStreams: vps.vps_multiple_map_streams_present_flag[j] === 1,
    mapPredictors: Array.from({ length: mapCount }, (_, map) => predictorOf(map)),
    hasAuxiliaryVideo: vps.vps_auxiliary_video_present_flag[j] === 1,
    occupancy: oi && {
      ...nominal(oi.oi_occupancy_2d_bit_depth_minus1, oi.oi_occupancy_MSB_align_flag),
      threshold: oi.oi_lossy_occupancy_compression_threshold,
    },
    geometry: gi && {
      ...nominal(gi.gi_geometry_2d_bit_depth_minus1, gi.gi_geometry_MSB_align_flag),
      bitDepth3d: gi.gi_geometry_3d_coordinates_bit_depth_minus1 + 1,
    },
    attributes: Array.from({ length: ai?.ai_attribute_count ?? 0 }, (_, i) =>
      attribute(
        ai!.ai_attribute_type_id[i]!,
        nominal(ai!.ai_attribute_2d_bit_depth_minus1[i]!, ai!.ai_attribute_MSB_align_flag[i]!),
        ai!.ai_attribute_partition_channels_minus1[i]!,
        ai!.ai_attribute_map_absolute_coding_persistence_flag[i]!,
      ),
    ),
    regions: [],
    ...(pin && describePacked(pin, j)),
  };
}

/**
 * The video sub-bitstreams of an atlas, in the order in which TMC2 writes them. Unless `auxiliary` says which components
 * have auxiliary video, the parameter set does.
 */
export function videosOfAtlas(vps: Vps, atlas: number, auxiliary?: Partial<Record<Component, boolean>>): VideoId[] {
  const { mapCount, hasMapStreams, hasAuxiliaryVideo, regions } = describeAtlas(vps, atlas);
  const plain = { atlas, ...FIRST_VIDEO };
  const withMaps = (id: VideoId): VideoId[] => [
    ...Array.from({ length: hasMapStreams ? mapCount : 1 }, (_, map) => ({ ...id, map })),
    ...((auxiliary?.[id.component] ?? hasAuxiliaryVideo) ? [{ ...id, aux: true }] : []),
  ];
  const partitions = vps.attribute_information?.[atlas]?.ai_attribute_partition_channels_minus1 ?? [];
  return [
    ...(vps.occupancy_information?.[atlas] ? [{ ...plain, component: 'occupancy' as const }] : []),
    ...(vps.geometry_information?.[atlas] ? withMaps({ ...plain, component: 'geometry' }) : []),
    ...partitions.flatMap((channels, index) =>
      channels.flatMap((_, partition) => withMaps({ ...plain, component: 'attribute', attribute: index, partition })),
    ),
    ...(regions.length > 0 ? [{ ...plain, component: 'packed' as const }] : []),
  ];
}

/** The video sub-bitstreams that a parameter set calls for. */
export const announcedVideos = (vps: Vps): VideoId[] => vps.vps_atlas_id.flatMap((atlas) => videosOfAtlas(vps, atlas));
