import { invalid } from '../base/errors';
import type { SyntaxAddress } from '../base/findings';
import type { Camera, Intrinsics } from '../space/camera';
import type { CafMivExtension } from '../syntax/miv/caf';
import {
  QUATERNION_UNIT,
  type CameraExtrinsics,
  type CameraIntrinsics,
  type ChromaScaling,
  type DepthQuantizationSyntax,
} from '../syntax/miv/cameras';
import type { Casps } from '../syntax/miv/casps';
import type { DepthQuantization, View } from './view';

/** The syntax that makes up a view, each part with where it stands. */
interface CodedView {
  fixed: Pick<View, 'id' | 'isInpaint' | 'parents'>;
  extrinsics: [CameraExtrinsics, SyntaxAddress];
  intrinsics: [CameraIntrinsics, SyntaxAddress];
  depth?: [DepthQuantizationSyntax, SyntaxAddress] | undefined;
  chroma?: [ChromaScaling, SyntaxAddress] | undefined;
  /** If the view list has it, and not the CASPS. */
  chromaBitsMinus1?: number | undefined;
}

export type CodedViews = readonly CodedView[];

function poseOf(ce: CameraExtrinsics): Pick<Camera, 'position' | 'rotation'> {
  const [x, y, z] = [
    ce.ce_view_quat_x / QUATERNION_UNIT,
    ce.ce_view_quat_y / QUATERNION_UNIT,
    ce.ce_view_quat_z / QUATERNION_UNIT,
  ];
  return {
    position: [ce.ce_view_pos_x, ce.ce_view_pos_y, ce.ce_view_pos_z],
    rotation: [x, y, z, Math.sqrt(Math.max(0, 1 - x * x - y * y - z * z))],
  };
}

function intrinsicsOf(ci: CameraIntrinsics): Intrinsics {
  const size = { width: ci.ci_projection_plane_width_minus1 + 1, height: ci.ci_projection_plane_height_minus1 + 1 };
  if (ci.ci_cam_type === 0) {
    return {
      projection: 'equirectangular',
      ...size,
      phiMin: ci.ci_erp_phi_min,
      phiMax: ci.ci_erp_phi_max,
      thetaMin: ci.ci_erp_theta_min,
      thetaMax: ci.ci_erp_theta_max,
    };
  }
  if (ci.ci_cam_type === 2)
    return { projection: 'orthographic', ...size, orthoWidth: ci.ci_ortho_width, orthoHeight: ci.ci_ortho_height };
  return {
    projection: 'perspective',
    ...size,
    focal: [ci.ci_perspective_focal_hor, ci.ci_perspective_focal_ver],
    principalPoint: [ci.ci_perspective_principal_point_hor, ci.ci_perspective_principal_point_ver],
  };
}

function depthOf(dq: DepthQuantizationSyntax): DepthQuantization | undefined {
  const occupancyThreshold = dq.dq_depth_occ_threshold_default;
  const disparities = { occupancyThreshold, normDispLow: dq.dq_norm_disp_low, normDispHigh: dq.dq_norm_disp_high };
  if (dq.dq_quantization_law === 0) return { law: 'disparity', ...disparities };
  if (dq.dq_quantization_law === 2) return { law: 'piecewise', ...disparities, pivots: dq.dq_pivot_norm_disp };
  return dq.dq_quantization_law === 4
    ? { law: 'linear', occupancyThreshold, near: dq.dq_linear_near, far: dq.dq_linear_far }
    : undefined;
}

export function viewsOf(views: CodedViews, casps: Casps): View[] {
  const scalingOf = (cs: ChromaScaling, bitsMinus1 = 0) => ({
    bitDepth: (casps.casps_miv_2_extension?.casme_chroma_scaling_bit_depth_minus1 ?? bitsMinus1) + 1,
    uMin: cs.cs_u_min,
    uMax: cs.cs_u_max,
    vMin: cs.cs_v_min,
    vMax: cs.cs_v_max,
  });
  return views.map(({ fixed, extrinsics, intrinsics, depth, chroma, chromaBitsMinus1 }) => ({
    ...fixed,
    ...intrinsicsOf(intrinsics[0]),
    ...poseOf(extrinsics[0]),
    ...(depth && { depth: depthOf(depth[0]) }),
    ...(chroma && { chromaScaling: scalingOf(chroma[0], chromaBitsMinus1) }),
    addresses: { extrinsics: extrinsics[1], intrinsics: intrinsics[1], ...(depth && { depth: depth[1] }) },
  }));
}

/** 23090-12, 9.7.5: the views after a common atlas frame, from those before it. `address` is that of `caf`. */
export function applyViewParameters(before: CodedViews, caf: CafMivExtension, address: SyntaxAddress): CodedViews {
  const at = (...path: (string | number)[]): SyntaxAddress => ({ ...address, path: [...address.path!, ...path] });
  const list = caf.miv_view_params_list;
  if (list) {
    /** A part that all views share is coded once. */
    const part = <T>(items: T[], name: string, v: number): [T, SyntaxAddress] => {
      const index = Math.min(v, items.length - 1);
      return [items[index]!, at('miv_view_params_list', name, index)];
    };
    return list.camera_extrinsics.map((_, v) => ({
      fixed: {
        id: list.mvp_view_id?.[v] ?? v,
        isInpaint: list.mvp_inpaint_flag[v] === 1,
        ...(list.pruning_parents && { parents: list.pruning_parents[v]!.pp_parent_idx ?? [] }),
      },
      extrinsics: part(list.camera_extrinsics, 'camera_extrinsics', v),
      intrinsics: part(list.camera_intrinsics, 'camera_intrinsics', v),
      depth: list.depth_quantization && part(list.depth_quantization, 'depth_quantization', v),
      chroma: list.chroma_scaling && part(list.chroma_scaling, 'chroma_scaling', v),
      chromaBitsMinus1: list.mvp_chroma_scaling_bit_depth_minus1,
    }));
  }

  const views = [...before];
  const update = <K extends Exclude<keyof CodedView, 'fixed' | 'chromaBitsMinus1'>>(
    key: K,
    what: string,
    item: string,
    indices: number[] = [],
    items: NonNullable<CodedView[K]>[0][] = [],
  ): void => {
    for (const [i, v] of indices.entries()) {
      const place = at(`miv_view_params_update_${what}`, item, i);
      const view = views[v];
      if (!view)
        throw invalid('miv.view-index', `an update is for view index ${v}, but there are ${views.length} views`, {
          ...place,
          clause: 'MIV 8.4.2.6.3',
          found: v,
        });
      views[v] = { ...view, [key]: [items[i], place] };
    }
  };
  const { miv_view_params_update_extrinsics: ce, miv_view_params_update_intrinsics: ci } = caf;
  const { miv_view_params_update_depth_quantization: dq, miv_view_params_update_chroma_scaling: cs } = caf;
  update('extrinsics', 'extrinsics', 'camera_extrinsics', ce?.mvpue_view_idx, ce?.camera_extrinsics);
  update('intrinsics', 'intrinsics', 'camera_intrinsics', ci?.mvpui_view_idx, ci?.camera_intrinsics);
  update('depth', 'depth_quantization', 'depth_quantization', dq?.mvpudq_view_idx, dq?.depth_quantization);
  update('chroma', 'chroma_scaling', 'chroma_scaling', cs?.mvpucs_view_idx, cs?.chroma_scaling);
  return views;
}
