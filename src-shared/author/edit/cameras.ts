import { InputError } from '../../base/errors';
import type { SyntaxAddress } from '../../base/findings';
import { valueAt, type SyntaxValues } from '../../bits/field';
import type { Quaternion } from '../../space/rotation';
import { CAMERA_TYPES, QUATERNION_UNIT } from '../../syntax/miv/cameras';
import { Draft } from './draft';
import type { EditOf, Outcome, Subject } from './edits';

type Change = EditOf<'camera'>['camera'];
type Elements = Record<string, number | undefined>;

/** The stream leaves out w, and takes it to be positive. */
function codedRotation(rotation: Quaternion): number[] {
  const length = Math.hypot(...rotation);
  if (length === 0) throw new InputError('A rotation cannot be a quaternion of zeros.');
  const scale = ((rotation[3] < 0 ? -1 : 1) * QUATERNION_UNIT) / length;
  return rotation.map((part) => Math.trunc(part * scale) + 0);
}

export function extrinsicsOf({ position, rotation }: Change): Elements {
  const quaternion = rotation && codedRotation(rotation);
  return Object.fromEntries(
    ['x', 'y', 'z'].flatMap((axis, i) => [
      [`ce_view_pos_${axis}`, position?.[i]],
      [`ce_view_quat_${axis}`, quaternion?.[i]],
    ]),
  );
}

export const intrinsicsOf = (change: Change): Elements => ({
  ci_cam_type: change.projection && CAMERA_TYPES.indexOf(change.projection),
  ci_projection_plane_width_minus1: change.width && change.width - 1,
  ci_projection_plane_height_minus1: change.height && change.height - 1,
  ci_erp_phi_min: change.phiMin,
  ci_erp_phi_max: change.phiMax,
  ci_erp_theta_min: change.thetaMin,
  ci_erp_theta_max: change.thetaMax,
  ci_perspective_focal_hor: change.focal?.[0],
  ci_perspective_focal_ver: change.focal?.[1],
  ci_perspective_principal_point_hor: change.principalPoint?.[0],
  ci_perspective_principal_point_ver: change.principalPoint?.[1],
  ci_ortho_width: change.orthoWidth,
  ci_ortho_height: change.orthoHeight,
});

const depthOf = (change: Change): Elements => ({
  dq_norm_disp_low: change.normDispLow,
  dq_norm_disp_high: change.normDispHigh,
  dq_linear_near: change.near,
  dq_linear_far: change.far,
  dq_depth_occ_threshold_default: change.occupancyThreshold,
});

const SHARING_FLAGS: Record<string, string> = {
  camera_intrinsics: 'mvp_intrinsic_params_equal_flag',
  depth_quantization: 'mvp_depth_quantization_params_equal_flag',
};

/** Sets elements of the structure at `address`. If all views share it, each first gets a copy of its own. */
function setOfView(draft: Draft, { unit, nal, path = [] }: SyntaxAddress, viewIndex: number, elements: Elements): void {
  const nals = draft.nalsOf(unit);
  const document = (nals[nal!] = structuredClone(nals[nal!]!));
  const list = valueAt(document, path.slice(0, -2)) as SyntaxValues | undefined;
  if (!list) throw new InputError('The common atlas frame of this view is damaged, so its camera cannot be edited.');
  const name = String(path.at(-2));
  const items = list[name] as Elements[];
  const flag = SHARING_FLAGS[name] ?? '';
  const isShared = list[flag] === 1;
  const before = items[Number(path.at(-1))]!;
  const isNew = ([element, value]: [string, number | undefined]): boolean =>
    value !== undefined &&
    (element.includes('quat') ? value !== before[element] : Math.fround(value) !== Math.fround(before[element] ?? NaN));
  const changed = Object.entries(elements).filter(isNew);
  if (changed.length === 0) return;
  if (isShared) {
    list[flag] = 0;
    for (let v = 1; v <= Number(list.mvp_num_views_minus1); v++) items[v] = before;
  }
  items[isShared ? viewIndex : Number(path.at(-1))] = { ...before, ...Object.fromEntries(changed) };
}

export function setCamera(subject: Subject, { frame, view: id, camera }: EditOf<'camera'>): Outcome {
  const views = subject.bitstream.frame(frame).common?.views ?? [];
  const index = views.findIndex((view) => view.id === id);
  if (index < 0) throw new InputError(`Frame ${frame} has no view ${id}.`);
  const { extrinsics, intrinsics, depth } = views[index]!.addresses;
  const draft = new Draft(subject, extrinsics.unit, { changesSets: false });
  setOfView(draft, extrinsics, index, extrinsicsOf(camera));
  setOfView(draft, intrinsics, index, intrinsicsOf(camera));
  if (depth) setOfView(draft, depth, index, depthOf(camera));
  return { label: `Change the camera of view ${id} at frame ${frame}`, changes: draft.write().changes };
}
