import { requireWithin } from '../../base/limits';
import { ceilLog2 } from '../../base/math';
import type { Coder } from '../../bits/coder';
import type { SyntaxValues } from '../../bits/field';
import { camera_extrinsics, camera_intrinsics, chroma_scaling, depth_quantization } from './cameras';
import type { CameraExtrinsics, CameraIntrinsics, ChromaScaling, DepthQuantizationSyntax } from './cameras';
import { viewDevice } from './capture-devices';
import type { Casps } from './casps';

export interface PruningParents {
  pp_is_root_flag: number;
  pp_num_parents_minus1?: number;
  pp_parent_idx?: number[];
}

/** 23090-12, 8.3.9.6.9. TMIV gives the count one bit less than the text where there are 2, 3, 5, 9, 17, ... views. */
function pruning_parents(s: Coder<PruningParents>, viewCount: number, isTmiv: boolean): void {
  if (s.flag('pp_is_root_flag', { preset: 1 })) return;
  const last = s.u('pp_num_parents_minus1', ceilLog2(isTmiv ? viewCount - 1 : viewCount), {
    max: Math.max(0, viewCount - 2),
  });
  for (let i = 0; i <= last; i++) s.u(['pp_parent_idx', i], ceilLog2(viewCount), { max: viewCount - 1 });
}

export interface ViewParamsList {
  mvp_num_views_minus1: number;
  mvp_explicit_view_id_flag: number;
  mvp_view_id?: number[];
  camera_extrinsics: CameraExtrinsics[];
  mvp_inpaint_flag: number[];
  view_device?: SyntaxValues[];
  mvp_intrinsic_params_equal_flag: number;
  camera_intrinsics: CameraIntrinsics[];
  mvp_depth_quantization_params_equal_flag?: number;
  depth_quantization?: DepthQuantizationSyntax[];
  mvp_pruning_graph_params_present_flag: number;
  pruning_parents?: PruningParents[];
  mvp_depth_reprojection_flag?: number;
  mvp_chroma_scaling_bit_depth_minus1?: number;
  chroma_scaling?: ChromaScaling[];
  mvp_view_background_flag?: number[];
}

/** 23090-12, 8.3.9.6.2, with the additions of the second edition */
export function miv_view_params_list(s: Coder<ViewParamsList>, casps: Casps, isTmiv: boolean): void {
  const count = s.u('mvp_num_views_minus1', 16) + 1;
  requireWithin('views', count);
  const forViews = (code: (v: number) => void, isShared = 0): void => {
    for (let v = 0; v < (isShared ? 1 : count); v++) code(v);
  };
  const second = casps.casps_miv_2_extension;
  const devices = second?.capture_device_information;
  if (s.flag('mvp_explicit_view_id_flag')) forViews((v) => s.u(['mvp_view_id', v], 16, { preset: v }));
  forViews((v) => {
    s.struct(['camera_extrinsics', v], camera_extrinsics);
    s.flag(['mvp_inpaint_flag', v]);
    if (devices) s.struct(['view_device', v], (d) => viewDevice(d, devices));
  });
  forViews((v) => s.struct(['camera_intrinsics', v], camera_intrinsics), s.flag('mvp_intrinsic_params_equal_flag'));
  if (casps.casps_miv_extension?.casme_depth_quantization_params_present_flag ?? true) {
    forViews(
      (v) => s.struct(['depth_quantization', v], depth_quantization),
      s.flag('mvp_depth_quantization_params_equal_flag'),
    );
  }
  if (s.flag('mvp_pruning_graph_params_present_flag')) {
    forViews((v) => s.struct(['pruning_parents', v], (p) => pruning_parents(p, count, isTmiv)));
  }
  if (second?.casme_decoder_side_depth_estimation_flag) s.flag('mvp_depth_reprojection_flag');
  if (second?.casme_chroma_scaling_present_flag) {
    const bitsMinus1 =
      second.casme_chroma_scaling_bit_depth_minus1 ?? s.u('mvp_chroma_scaling_bit_depth_minus1', 5, { preset: 9 });
    forViews((v) => s.struct(['chroma_scaling', v], (c) => chroma_scaling(c, bitsMinus1 + 1)));
  }
  if (second?.casme_background_separation_enable_flag) forViews((v) => s.flag(['mvp_view_background_flag', v]));
}
