import { ceilLog2 } from '../../base/math';
import { NalType } from '../../syntax/atlas/nal-types';
import { QUATERNION_UNIT } from '../../syntax/miv/cameras';
import type { ViewParamsList } from '../../syntax/miv/view-list';
import { traitsOf } from '../../toolsets';
import { payloadsOf, type CheckedGroup } from '../checked-group';
import { below, child, family, type Placed, type Reporter } from '../rule';
import { cafExtensionsOf, viewPartsOf } from '../view-syntax';

const rules = {
  'view.none': { clause: 'MIV 9.7.5', says: 'A MIV sequence starts with a common atlas frame that lists the views.' },
  'view.idr-count': {
    clause: 'MIV 9.7.2',
    says: 'A common atlas frame with the whole view list has an order count of 0.',
  },
  'view.repeated-id': { clause: 'MIV 8.4.2.6.1', says: 'The views have different IDs.' },
  'view.repeated-update': { clause: 'MIV 8.4.2.6.2', says: 'An update names each view once.' },
  'view.pruning-graph': { clause: 'MIV 8.4.2.6.8', says: 'No view is its own parent or ancestor.' },
  'view.parent-count-bits': {
    clause: 'MIV 8.4.2.6.8',
    says: 'The number of parents has enough bits to count all views.',
    departure: 'TMIV gives it one bit less when there are 2, 3, 5, 9, 17, ... views.',
  },
  'view.camera': {
    clause: 'MIV 8.4.2.6.6',
    says: 'The numbers of a view are finite, its orthographic size is positive, its focal lengths are not 0, and its angles span a range.',
  },
  'view.rotation': {
    clause: 'MIV 8.4.2.6.5',
    severity: 'warning',
    says: 'The three coded components of a rotation are too long for a unit quaternion, which distorts the view.',
  },
  'view.late-vui': { clause: 'MIV 8.4.2.5', says: 'A CASPS has a VUI only in a random access unit.' },
} as const;

type Report = Reporter<keyof typeof rules>;

/** The views that are left when those without parents are taken away again and again: those in or below a cycle. */
function viewsInCycles(parents: readonly number[][]): Set<number> {
  const children = parents.map((): number[] => []);
  const waiting = parents.map((own, v) => own.filter((parent) => children[parent]?.push(v)).length);
  const left = new Set(parents.keys());
  const free = [...left].filter((v) => waiting[v] === 0);
  for (const v of free) {
    left.delete(v);
    for (const next of children[v]!) if (--waiting[next]! === 0) free.push(next);
  }
  return left;
}

function checkGraph(list: Placed<ViewParamsList>, isTmivWidth: boolean, report: Report): void {
  const parents = list.value.pruning_parents?.map(({ pp_parent_idx }) => pp_parent_idx ?? []) ?? [];
  const stuck = viewsInCycles(parents);
  const stuckParentOf = (v: number): number => parents[v]!.find((parent) => stuck.has(parent))!;
  if (stuck.size > 0) {
    // Going from parent to parent for as many steps as there are views ends inside the cycle.
    const v = parents.reduce((at) => stuckParentOf(at), [...stuck][0]!);
    const found = stuckParentOf(v);
    const place = below(list.place, 'pruning_parents', v, 'pp_parent_idx', parents[v]!.indexOf(found));
    report.add(
      'view.pruning-graph',
      place,
      `view ${v} is its own ${found === v ? 'parent' : 'ancestor'} in the pruning graph`,
      { found, allowed: 'a view that does not descend from it' },
    );
  }
  const [pruned, bits] = [parents.findIndex((own) => own.length > 0), ceilLog2(parents.length)];
  if (isTmivWidth && pruned >= 0 && ceilLog2(parents.length - 1) < bits) {
    const place = below(list.place, 'pruning_parents', pruned, 'pp_num_parents_minus1');
    report.add(
      'view.parent-count-bits',
      place,
      `pp_num_parents_minus1 has ${bits - 1} bit(s), where the standard gives it ${bits}`,
      { found: bits - 1, allowed: `${bits}`, knownIn: 'TMIV' },
    );
  }
}

function checkCameras(group: CheckedGroup, report: Report): void {
  for (const kind of ['camera_extrinsics', 'camera_intrinsics', 'depth_quantization'] as const) {
    for (const { value, place } of viewPartsOf(group, kind)) {
      const numbers = value as Record<string, unknown>;
      for (const [name, found] of Object.entries(numbers)) {
        if (typeof found !== 'number') continue;
        const lower = /^ci_erp_.*_max$/.test(name)
          ? (numbers[name.replace('max', 'min')] as number)
          : name.startsWith('ci_ortho')
            ? 0
            : -Infinity;
        const allowed = !Number.isFinite(found)
          ? 'a finite number'
          : found <= lower
            ? `above ${lower}`
            : found === 0 && name.includes('focal')
              ? 'other than 0'
              : undefined;
        if (allowed)
          report.add('view.camera', below(place, name), `${name} is ${found}, and must be ${allowed}`, {
            found: Number.isFinite(found) ? found : `${found}`,
            allowed,
          });
      }
    }
  }
  for (const { value, place } of viewPartsOf(group, 'camera_extrinsics')) {
    const found = Math.hypot(value.ce_view_quat_x, value.ce_view_quat_y, value.ce_view_quat_z) / QUATERNION_UNIT;
    // Encoders work it out in single precision.
    if (found > 1.0001)
      report.add(
        'view.rotation',
        below(place, 'ce_view_quat_x'),
        `the rotation's x, y and z have a length of ${found.toFixed(4)}`,
        { found, allowed: 'at most 1' },
      );
  }
}

function checkFrames({ common, vps }: CheckedGroup, report: Report): void {
  const first = common?.accessUnits[0];
  if (!first?.coded[0]!.value.common_atlas_frame_rbsp?.caf_miv_extension?.miv_view_params_list) {
    const found = first ? 'a common atlas frame without a view list' : 'no usable common atlas frame';
    report.add(
      'view.none',
      first ? below(first.place, 'nal_unit_header', 'nal_unit_type') : vps.place,
      `the sequence starts with ${found}`,
      { found, allowed: 'NAL_CAF_IDR with a view list' },
    );
  }
  for (const { nals, nalType } of common?.accessUnits ?? []) {
    for (const caf of payloadsOf(nals, 'common_atlas_frame_rbsp')) {
      if (nalType === NalType.CAF_IDR)
        report.expect('view.idr-count', caf, 'caf_common_atlas_frm_order_cnt_lsb', 0, 'in NAL_CAF_IDR');
      const list = child(child(caf, 'caf_miv_extension'), 'miv_view_params_list');
      report.expectDistinct('view.repeated-id', list, 'mvp_view_id');
      if (list) checkGraph(list, caf.value.pruning_parents_dialect === 'TMIV', report);
    }
    for (const casps of nalType === NalType.CAF_IDR
      ? []
      : payloadsOf(nals, 'common_atlas_sequence_parameter_set_rbsp')) {
      report.expect(
        'view.late-vui',
        child(casps, 'casps_miv_extension'),
        'casme_vui_params_present_flag',
        0,
        'outside a random access unit',
      );
    }
  }
}

export default family({
  title: 'MIV views',
  order: 14,
  rules,
  check(group, report) {
    if (!traitsOf(group.toolset).hasViews) return;
    checkFrames(group, report);
    checkCameras(group, report);
    for (const caf of cafExtensionsOf(group)) {
      report.expectDistinct('view.repeated-update', child(caf, 'miv_view_params_update_extrinsics'), 'mvpue_view_idx');
      report.expectDistinct('view.repeated-update', child(caf, 'miv_view_params_update_intrinsics'), 'mvpui_view_idx');
      report.expectDistinct(
        'view.repeated-update',
        child(caf, 'miv_view_params_update_depth_quantization'),
        'mvpudq_view_idx',
      );
      report.expectDistinct(
        'view.repeated-update',
        child(caf, 'miv_view_params_update_chroma_scaling'),
        'mvpucs_view_idx',
      );
    }
  },
});
