import { ceilLog2 } from '../../base/math';
import type { Given } from '../../bits/write';
import {
  afpsNal,
  aspsNal,
  atlasUnit,
  cafNal,
  caspsNal,
  commonAtlasUnit,
  tileNal,
  vpsUnit,
} from '../../document/compose';
import type { UnitDocument } from '../../document/types';
import type { Size } from '../../space/box';
import type { Camera } from '../../space/camera';
import { NalType } from '../../syntax/atlas/nal-types';
import type { PatchInformation } from '../../syntax/atlas/tile';
import { extrinsicsOf, intrinsicsOf } from '../edit/cameras';
import { LOG2_ORDER_COUNTS } from '../vpcc-encoder/settings';
import type { GroupLayout, PlacedPatch } from './layout';
import { BLOCK_SIZE } from './settings';

/** What stays the same throughout a stream. */
export interface SequenceSignalling {
  codecGroup: number;
  bitDepth: number;
  frameRate: number;
  /** In the order of pruning. */
  views: { id: number; camera: Camera }[];
  basicCount: number;
  sizes: Size[];
}

const MIV_MAIN = 64;
const REC_UNCONSTRAINED = 255;
const VPS_EXT_MIV = 2;

/** The offsets of patches in their views are coded in so many bits. */
const bitDepth3dOf = ({ views, bitDepth }: SequenceSignalling): number =>
  Math.max(bitDepth, ...views.map(({ camera }) => ceilLog2(Math.max(camera.width, camera.height))));

export function parameterSet(sequence: SequenceSignalling): UnitDocument {
  const { sizes, bitDepth, codecGroup } = sequence;
  const each = <T>(value: T): T[] => sizes.map(() => value);
  return vpsUnit({
    profile_tier_level: {
      ptl_profile_codec_group_idc: codecGroup,
      ptl_profile_toolset_idc: MIV_MAIN,
      ptl_profile_reconstruction_idc: REC_UNCONSTRAINED,
    },
    vps_atlas_count_minus1: sizes.length - 1,
    vps_atlas_id: sizes.map((_, atlas) => atlas),
    vps_frame_width: sizes.map(({ width }) => width),
    vps_frame_height: sizes.map(({ height }) => height),
    vps_geometry_video_present_flag: each(1),
    vps_attribute_video_present_flag: each(1),
    geometry_information: each({
      gi_geometry_2d_bit_depth_minus1: bitDepth - 1,
      gi_geometry_3d_coordinates_bit_depth_minus1: bitDepth3dOf(sequence) - 1,
    }),
    attribute_information: each({ ai_attribute_count: 1, ai_attribute_2d_bit_depth_minus1: [bitDepth - 1] }),
    vps_extension_present_flag: 1,
    vps_extension: [{ vps_extension_type: VPS_EXT_MIV, vps_miv_extension: { vme_embedded_occupancy_enabled_flag: 1 } }],
  });
}

const given = (elements: Record<string, number | undefined>): Record<string, number | undefined> =>
  Object.fromEntries(Object.entries(elements).filter(([, value]) => value !== undefined));

export function viewParameters(
  { views, basicCount, frameRate }: SequenceSignalling,
  { quantizations }: GroupLayout,
): UnitDocument {
  const tick = Number.isInteger(frameRate) ? 1 : 1001;
  const vui_parameters = {
    vui_timing_info_present_flag: 1,
    vui_num_units_in_tick: tick,
    vui_time_scale: Math.max(1, Math.round(frameRate * tick)),
    vui_unit_in_metres_flag: 1,
  };
  // Each pruned view depends on all before it, which a chain says.
  const parentsOf = (view: number): number[] => (view === basicCount ? [...Array(basicCount).keys()] : [view - 1]);
  const pruning_parents = views.map((_, view) =>
    view < basicCount
      ? { pp_is_root_flag: 1 }
      : { pp_is_root_flag: 0, pp_num_parents_minus1: parentsOf(view).length - 1, pp_parent_idx: parentsOf(view) },
  );
  const miv_view_params_list = {
    mvp_num_views_minus1: views.length - 1,
    mvp_explicit_view_id_flag: 1,
    mvp_view_id: views.map(({ id }) => id),
    camera_extrinsics: views.map(({ camera }) => extrinsicsOf(camera)),
    camera_intrinsics: views.map(({ camera }) => given(intrinsicsOf(camera))),
    depth_quantization: quantizations.map(({ low, high, threshold }) => ({
      dq_norm_disp_low: low,
      dq_norm_disp_high: high,
      dq_depth_occ_threshold_default: threshold,
    })),
    ...(views.length > basicCount && { mvp_pruning_graph_params_present_flag: 1, pruning_parents }),
  };
  return commonAtlasUnit([
    caspsNal({
      casps_log2_max_common_atlas_frame_order_cnt_lsb_minus4: LOG2_ORDER_COUNTS - 4,
      casps_extension_present_flag: 1,
      casps_miv_extension_present_flag: 1,
      casps_miv_extension: { casme_vui_params_present_flag: 1, vui_parameters },
    }),
    cafNal({ caf_miv_extension: { miv_view_params_list } }),
  ]);
}

const patchOf = (
  { view, cluster, place, size }: PlacedPatch,
  { views }: SequenceSignalling,
): Given<PatchInformation> => ({
  patch_data_unit: {
    pdu_2d_pos_x: place.x,
    pdu_2d_pos_y: place.y,
    pdu_2d_size_x_minus1: (place.isTransposed ? size.height : size.width) - 1,
    pdu_2d_size_y_minus1: (place.isTransposed ? size.width : size.height) - 1,
    pdu_3d_offset_u: BLOCK_SIZE * cluster.x,
    pdu_3d_offset_v: BLOCK_SIZE * cluster.y,
    pdu_projection_id: views[view]!.id,
    pdu_orientation_index: Number(place.isTransposed),
  },
});

/** One atlas frame for the whole group, with the IDs, the reference list and the NAL unit type that TMIV uses. */
export function atlasData(sequence: SequenceSignalling, { patches }: GroupLayout, atlas: number): UnitDocument {
  const { sizes, views, bitDepth } = sequence;
  const asps = aspsNal({
    asps_atlas_sequence_parameter_set_id: atlas,
    asps_frame_width: sizes[atlas]!.width,
    asps_frame_height: sizes[atlas]!.height,
    asps_geometry_3d_bit_depth_minus1: bitDepth3dOf(sequence) - 1,
    asps_geometry_2d_bit_depth_minus1: bitDepth - 1,
    asps_log2_max_atlas_frame_order_cnt_lsb_minus4: LOG2_ORDER_COUNTS - 4,
    asps_num_ref_atlas_frame_lists_in_asps: 1,
    asps_extended_projection_enabled_flag: 1,
    asps_max_number_projections_minus1: Math.max(...views.map(({ id }) => id)),
    asps_normal_axis_limits_quantization_enabled_flag: 1,
    asps_log2_patch_packing_block_size: Math.log2(BLOCK_SIZE),
    asps_patch_size_quantizer_present_flag: 1,
    asps_extension_present_flag: 1,
    asps_miv_extension_present_flag: 1,
    asps_miv_extension: { asme_embedded_occupancy_enabled_flag: 1 },
  });
  const header = {
    ath_atlas_frame_parameter_set_id: atlas,
    ath_ref_atlas_frame_list_asps_flag: 1,
    ath_pos_min_d_quantizer: bitDepth3dOf(sequence),
    ath_patch_size_x_info_quantizer: 0,
    ath_patch_size_y_info_quantizer: 0,
  };
  const afps = afpsNal({ afps_atlas_frame_parameter_set_id: atlas, afps_atlas_sequence_parameter_set_id: atlas });
  return atlasUnit(
    [
      asps,
      afps,
      tileNal(
        NalType.IDR_N_LP,
        header,
        patches[atlas]!.map((patch) => patchOf(patch, sequence)),
      ),
    ],
    atlas,
  );
}
