import type { Given } from '../../bits/write';
import { aapsNal, afpsNal, aspsNal, atlasUnit, tileNal, vpsUnit } from '../../document/compose';
import type { NalDocument, UnitDocument } from '../../document/types';
import { NalType } from '../../syntax/atlas/nal-types';
import type { PatchInformation } from '../../syntax/atlas/tile';
import { TileType } from '../../syntax/atlas/tile-header';
import { PARTITION_UNIT } from '../../syntax/atlas/tile-information';
import type { AtlasSizes, PackedFrame, PlacedPatch } from './layout';
import { BLOCK_SIZE, DEPTH_LEVELS, LOG2_ORDER_COUNTS } from './settings';
import { isPlain, TRANSFORM_STEP, type VoxelGrid } from './voxels';

export interface GroupSignalling {
  vpsId: number;
  codecGroup: number;
  sizes: AtlasSizes;
  grid: VoxelGrid;
  hasColours: boolean;
  mapCount: number;
}

/** TMC2 signals one bit more than the content has, and reads RAW offsets rightly only if that is above the video's depth. */
const signalledBitDepth = ({ bitDepth }: VoxelGrid): number => Math.max(bitDepth, Math.log2(DEPTH_LEVELS)) + 1;

function parameterSet({ vpsId, codecGroup, sizes, grid, hasColours, mapCount }: GroupSignalling): UnitDocument {
  return vpsUnit({
    // V-PCC Extended allows both maps in one video, and Rec1 takes in RAW points.
    profile_tier_level: {
      ptl_profile_codec_group_idc: codecGroup,
      ptl_profile_toolset_idc: 1,
      ptl_profile_reconstruction_idc: 1,
    },
    vps_v3c_parameter_set_id: vpsId,
    vps_frame_width: [sizes.width],
    vps_frame_height: [sizes.height],
    vps_map_count_minus1: [mapCount - 1],
    vps_auxiliary_video_present_flag: [Number(sizes.auxiliaryHeight > 0)],
    vps_occupancy_video_present_flag: [1],
    vps_geometry_video_present_flag: [1],
    vps_attribute_video_present_flag: [1],
    geometry_information: [{ gi_geometry_3d_coordinates_bit_depth_minus1: signalledBitDepth(grid) - 1 }],
    attribute_information: [{ ai_attribute_count: Number(hasColours) }],
  });
}

function sequenceNals({ sizes, grid, mapCount }: GroupSignalling): NalDocument[] {
  const hasRaw = sizes.auxiliaryHeight > 0;
  const auxiliary = {
    afti_auxiliary_video_tile_row_width_minus1: sizes.auxiliaryWidth / PARTITION_UNIT - 1,
    afti_auxiliary_video_tile_row_height: [sizes.auxiliaryHeight / PARTITION_UNIT],
  };
  const camera = {
    acp_camera_model: 1,
    acp_scale_enabled_flag: 1,
    acp_offset_enabled_flag: 1,
    acp_scale_on_axis: grid.offset.map(() => grid.scale / TRANSFORM_STEP),
    acp_offset_on_axis: grid.offset.map((value) => value / TRANSFORM_STEP),
  };
  const transform = { aaps_vpcc_camera_parameters_present_flag: 1, atlas_camera_parameters: camera };
  return [
    aspsNal({
      asps_frame_width: sizes.width,
      asps_frame_height: sizes.height,
      asps_geometry_3d_bit_depth_minus1: signalledBitDepth(grid) - 1,
      asps_log2_max_atlas_frame_order_cnt_lsb_minus4: LOG2_ORDER_COUNTS - 4,
      asps_max_dec_atlas_frame_buffering_minus1: 1,
      asps_num_ref_atlas_frame_lists_in_asps: 1,
      ref_list_struct: [{ num_ref_entries: 1 }],
      asps_log2_patch_packing_block_size: Math.log2(BLOCK_SIZE),
      asps_map_count_minus1: mapCount - 1,
      ...(hasRaw && { asps_raw_patch_enabled_flag: 1, asps_auxiliary_video_enabled_flag: 1 }),
      asps_extension_present_flag: 1,
      asps_vpcc_extension_present_flag: 1,
      asps_vpcc_extension: { asps_vpcc_remove_duplicate_point_enabled_flag: 1 },
    }),
    afpsNal(hasRaw ? { atlas_frame_tile_information: auxiliary } : {}),
    // TMC2 complains of an AAPS, so there is one only if it has something to say.
    ...(isPlain(grid)
      ? []
      : [
          aapsNal({
            aaps_extension_present_flag: 1,
            aaps_vpcc_extension_present_flag: 1,
            aaps_vpcc_extension: transform,
          }),
        ]),
  ];
}

const intraPatch = ({ box, offsetU, offsetV, offsetD, pieces }: PlacedPatch): Given<PatchInformation> => ({
  patch_data_unit: {
    pdu_2d_pos_x: box.x,
    pdu_2d_pos_y: box.y,
    pdu_2d_size_x_minus1: box.width - 1,
    pdu_2d_size_y_minus1: box.height - 1,
    pdu_3d_offset_u: offsetU,
    pdu_3d_offset_v: offsetV,
    pdu_3d_offset_d: offsetD,
    pdu_projection_id: pieces[0]!.axis,
  },
});

/** TMC2 decodes merge and skip patches wrongly, so these serve even where nothing changes. */
const interPatch = (patch: PlacedPatch, reference: PlacedPatch, step: number): Given<PatchInformation> => ({
  inter_patch_data_unit: {
    ipdu_patch_index: step,
    ipdu_2d_pos_x: patch.box.x - reference.box.x,
    ipdu_2d_pos_y: patch.box.y - reference.box.y,
    ipdu_2d_delta_size_x: patch.box.width - reference.box.width,
    ipdu_2d_delta_size_y: patch.box.height - reference.box.height,
    ipdu_3d_offset_u: patch.offsetU - reference.offsetU,
    ipdu_3d_offset_v: patch.offsetV - reference.offsetV,
    ipdu_3d_offset_d: patch.offsetD - reference.offsetD,
  },
});

function projectedPatches(patches: readonly PlacedPatch[], before: readonly PlacedPatch[]): Given<PatchInformation>[] {
  const indices = new Map(before.map(({ sheet }, index) => [sheet, index]));
  let predictor = 0;
  return patches.map((patch) => {
    const index = indices.get(patch.sheet);
    if (index === undefined) return intraPatch(patch);
    const step = index - predictor;
    predictor = index + 1;
    return interPatch(patch, before[index]!, step);
  });
}

const patchesOf = (
  { patches, rawPatches }: PackedFrame,
  before: PackedFrame | undefined,
  { auxiliaryWidth }: AtlasSizes,
): Given<PatchInformation>[] => [
  ...projectedPatches(patches, before?.patches ?? []),
  ...rawPatches.map(({ cube, points, y, height }) => ({
    raw_patch_data_unit: {
      rpdu_patch_in_auxiliary_video_flag: 1,
      rpdu_2d_pos_y: y,
      rpdu_2d_size_x_minus1: auxiliaryWidth / BLOCK_SIZE - 1,
      rpdu_2d_size_y_minus1: height - 1,
      rpdu_3d_offset_u: cube[0],
      rpdu_3d_offset_v: cube[1],
      rpdu_3d_offset_d: cube[2],
      rpdu_points_minus1: points.length - 1,
    },
  })),
];

/** The VPS and the atlas data of a group. `suffixOf` gives what follows a frame's tile. */
export function atlasUnitsOf(
  group: GroupSignalling,
  frames: readonly PackedFrame[],
  suffixOf: (frame: number) => NalDocument[] = () => [],
): UnitDocument[] {
  const tiles = frames.flatMap((frame, i) => {
    // Of the random access types, TMC2 reads only this one.
    const type = i === 0 ? NalType.IDR_N_LP : NalType.TRAIL_R;
    return [
      tileNal(
        type,
        {
          ath_type: i === 0 ? TileType.I : TileType.P,
          ath_atlas_frm_order_cnt_lsb: i,
          ath_ref_atlas_frame_list_asps_flag: 1,
        },
        patchesOf(frame, frames[i - 1], group.sizes),
      ),
      ...suffixOf(i),
    ];
  });
  return [parameterSet(group), atlasUnit([...sequenceNals(group), ...tiles], 0, group.vpsId)];
}
