import { memorySource } from '@shared/base/byte-source';
import {
  afpsNal,
  aspsNal,
  atlasUnit,
  cafNal,
  caspsNal,
  commonAtlasUnit,
  tileNal,
  vpsUnit,
  writeStream,
} from '@shared/document/compose';
import { Bitstream } from '@shared/stream/bitstream';
import { NalType } from '@shared/syntax/atlas/nal-types';
import { TileType } from '@shared/syntax/atlas/tile-header';

export const bitstreamOf = (bytes: Uint8Array, readings?: any) => new Bitstream(memorySource(bytes), readings);

/** Writes unit documents, with presets for what they leave out, and opens the result. */
export const openUnits = (units: any[], readings?: any) => bitstreamOf(writeStream(units), readings);

/** An intra patch; position and size are in blocks. `more` has further elements of patch_data_unit( ). */
export const intra = (x: number, y: number, w: number, h: number, more: any = {}) => ({
  patch_data_unit: {
    pdu_2d_pos_x: x,
    pdu_2d_pos_y: y,
    pdu_2d_size_x_minus1: w - 1,
    pdu_2d_size_y_minus1: h - 1,
    ...more,
  },
});
/** The six faces of a cube from 64 to 80, a block each in rows of four. The far ones have the depth offset `far`. */
export const cubeFaces = (far: number) =>
  [0, 1, 2, 3, 4, 5].map((face) =>
    intra(face % 4, face >> 2, 1, 1, {
      pdu_projection_id: face,
      pdu_3d_offset_u: 64,
      pdu_3d_offset_v: 64,
      pdu_3d_offset_d: face < 3 ? 64 : far,
    }),
  );
export const inter = (elements: any = {}) => ({ inter_patch_data_unit: elements });
export const merge = (elements: any = {}) => ({ merge_patch_data_unit: elements });
export const skip = () => ({ skip_patch_data_unit: {} });

export const idrTile = (patches: any[], header: any = {}) => tileNal(NalType.IDR_N_LP, header, patches);

/** A P tile whose reference list is the frame before it, unless `header` says otherwise. */
export const pTile = (orderCount: number, patches: any[], header: any = {}) =>
  tileNal(
    NalType.TRAIL_R,
    {
      ath_type: TileType.P,
      ath_atlas_frm_order_cnt_lsb: orderCount,
      ref_list_struct: { num_ref_entries: 1 },
      ...header,
    },
    patches,
  );

/** Each part has elements to put in place of the defaults. `nals` follow the ASPS and AFPS; `units` follow the atlas data. */
interface Parts {
  vps?: any;
  ptl?: any;
  asps?: any;
  afps?: any;
  nals?: any[];
  units?: any[];
}

const SIZE = { width: 256, height: 128 };

function atlasOf({ asps, afps, nals = [idrTile([intra(0, 0, 2, 1)])] }: Parts, extensions: any) {
  const size = { asps_frame_width: SIZE.width, asps_frame_height: SIZE.height };
  const sequence = { ...size, asps_max_dec_atlas_frame_buffering_minus1: 4, asps_extension_present_flag: 1 };
  return atlasUnit([aspsNal({ ...sequence, ...extensions, ...asps }), afpsNal(afps), ...nals]);
}

const vpsOf = ({ vps, ptl }: Parts, profile: any, more: any) =>
  vpsUnit({
    profile_tier_level: { ...profile, ...ptl },
    vps_frame_width: [SIZE.width],
    vps_frame_height: [SIZE.height],
    vps_geometry_video_present_flag: [1],
    ...more,
    ...vps,
  });

/** The unit documents of a V-PCC stream without video: a VPS, then an atlas of 256 by 128 with blocks of 16. */
export const vpccUnits = (parts: Parts = {}): any[] => [
  vpsOf(parts, { ptl_profile_toolset_idc: 1 }, { vps_occupancy_video_present_flag: [1] }),
  atlasOf(parts, { asps_vpcc_extension_present_flag: 1 }),
  ...(parts.units ?? []),
];

/** The same for MIV Main: a VPS, common atlas data, an atlas. `views` goes into the view list; `common` follows the first CAF. */
export function mivUnits(parts: Parts & { casps?: any; views?: any; common?: any[] } = {}): any[] {
  const vps_miv_extension = { vme_embedded_occupancy_enabled_flag: 1 };
  const extension = { vps_extension_present_flag: 1, vps_extension: [{ vps_extension_type: 2, vps_miv_extension }] };
  const camera = {
    ci_cam_type: 1,
    ci_projection_plane_width_minus1: SIZE.width - 1,
    ci_projection_plane_height_minus1: SIZE.height - 1,
    ci_perspective_focal_hor: 200,
    ci_perspective_focal_ver: 200,
    ci_perspective_principal_point_hor: SIZE.width / 2,
    ci_perspective_principal_point_ver: SIZE.height / 2,
  };
  const list = { mvp_intrinsic_params_equal_flag: 1, camera_intrinsics: [camera], ...parts.views };
  return [
    vpsOf(parts, { ptl_profile_toolset_idc: 64, ptl_profile_reconstruction_idc: 255 }, extension),
    commonAtlasUnit([
      caspsNal({ casps_extension_present_flag: 1, casps_miv_extension_present_flag: 1, ...parts.casps }),
      cafNal({ caf_miv_extension: { miv_view_params_list: list } }),
      ...(parts.common ?? []),
    ]),
    atlasOf(parts, {
      asps_miv_extension_present_flag: 1,
      asps_miv_extension: { asme_embedded_occupancy_enabled_flag: 1 },
    }),
    ...(parts.units ?? []),
  ];
}
