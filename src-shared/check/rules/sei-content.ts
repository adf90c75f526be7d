import type { SyntaxValues } from '../../bits/field';
import { SEI_MESSAGES } from '../../syntax/sei/catalogue';
import type { ViewingSpace } from '../../syntax/sei/viewing-space';
import { vuiOf, type CheckedAccessUnit, type CheckedAtlas, type CheckedGroup, type NalRun } from '../checked-group';
import { below, child, family, type Placed, type Reporter } from '../rule';

const rules = {
  'sei.index': {
    clause: 'V3C F.3',
    says: 'The atlases, attributes, maps and views that a message names are in the stream.',
  },
  'sei.repeated-value': {
    clause: 'V3C F.3',
    says: 'A manifest names each payload type once, a hash each tile, and an atlas view message each atlas.',
  },
  'sei.recovery-point': {
    clause: 'V3C F.3.5',
    says: 'A recovery point is less than half the range of the coded order count away.',
  },
  'sei.time-code': {
    clause: 'V3C F.3.17',
    says: 'A time code has the clock of the VUI, counts fewer frames than a second holds, and has no offset under counting type 0.',
  },
  'sei.quaternion': {
    clause: 'V3C F.3.15.2',
    says: 'The three coded components of a rotation leave room for the fourth.',
  },
  'sei.handling': { clause: 'MIV F.3.4', says: 'Viewing space handling has no reserved class or method.' },
  'sei.label-length': { clause: 'V3C F.3.12.2', says: 'A label, or its language, has at most 255 bytes.' },
};

interface Surroundings {
  group: CheckedGroup;
  /** Absent in common atlas data. */
  atlas: CheckedAtlas | undefined;
  unit: CheckedAccessUnit | undefined;
  report: Reporter<keyof typeof rules>;
}

type Payload = Placed<SyntaxValues>;

const numbersOf = ({ value }: Payload, name: string): number[] => (value[name] as number[] | undefined) ?? [];

function expectIndices(
  payload: Payload,
  name: string,
  count: number | undefined,
  what: string,
  clause: string,
  { report }: Surroundings,
): void {
  if (count === undefined) return;
  for (const i of numbersOf(payload, name).keys())
    report.expect(
      'sei.index',
      payload,
      [name, i],
      count > 0 ? { min: 0, max: count - 1 } : [],
      `as there are ${count} ${what}`,
      { clause },
    );
}

const attributeIndices = (name: string, clause: string) => (payload: Payload, around: Surroundings) =>
  expectIndices(payload, name, around.atlas?.description.attributes.length, 'attribute(s)', clause, around);

function checkTimeCode(payload: Payload, { group, unit, report }: Surroundings): void {
  const {
    num_units_in_tick: tick,
    time_scale: scale,
    counting_type: counting,
  } = payload.value as Record<string, number>;
  const vui = unit ? vuiOf(group, unit) : group.commonVui?.value;
  if (vui?.vui_timing_info_present_flag) {
    report.expect('sei.time-code', payload, 'num_units_in_tick', vui.vui_num_units_in_tick!, 'as in the VUI');
    report.expect('sei.time-code', payload, 'time_scale', vui.vui_time_scale!, 'as in the VUI');
  }
  if (tick && scale)
    report.expect('sei.time-code', payload, 'n_frames', { max: Math.ceil(scale / tick) - 1 }, 'at this frame rate');
  if (counting === 0) report.expect('sei.time-code', payload, 'time_offset_length', 0, 'under counting type 0');
}

function checkLabels(payload: Payload, { report }: Surroundings): void {
  const { oli_label_language: language, oli_label: labels = [] } = payload.value as {
    oli_label_language?: string;
    oli_label?: string[];
  };
  const check = (text: string | undefined, ...path: [string, ...number[]]): void => {
    const found = new TextEncoder().encode(text).length;
    if (found > 255)
      report.add(
        'sei.label-length',
        below(payload.place, ...path),
        `${path[0]} has ${found} bytes, and must have at most 255`,
        { found, allowed: 'at most 255' },
      );
  };
  check(language, 'oli_label_language');
  labels.forEach((label, i) => check(label, 'oli_label', i));
}

function checkViewingSpace(payload: Payload, { group, report }: Surroundings): void {
  const space = payload as unknown as Placed<ViewingSpace>;
  const viewCount = group.group.common?.frames.reduce((most, { views }) => Math.max(most, views.length), 0);
  for (const [e, { primitive_shape: primitives }] of viewCount ? space.value.elementary_shape.entries() : []) {
    for (const i of primitives.keys()) {
      const primitive = child(child(space, ['elementary_shape', e]), ['primitive_shape', i]);
      report.expect(
        'sei.index',
        primitive,
        'es_view_idx',
        { max: viewCount! - 1 },
        `as there are ${viewCount} view(s)`,
        { clause: 'MIV F.3.3' },
      );
    }
  }
}

/** By the name of the message. */
const CHECKS: Record<string, (payload: Payload, around: Surroundings) => void> = {
  recovery_point(payload, { unit, report }) {
    const half = unit && 2 ** (unit.asps.asps_log2_max_atlas_frame_order_cnt_lsb_minus4 + 3);
    if (half) report.expect('sei.recovery-point', payload, 'recovery_afoc_cnt', { min: -half, max: half - 1 });
  },
  time_code: checkTimeCode,
  sei_manifest: (payload, { report }) =>
    report.expectDistinct('sei.repeated-value', payload, 'manifest_sei_payload_type'),
  active_sub_bitstreams(payload, around) {
    attributeIndices('asb_active_attribute_idx', 'V3C F.3.10')(payload, around);
    expectIndices(payload, 'asb_active_map_idx', around.atlas?.description.mapCount, 'map(s)', 'V3C F.3.10', around);
  },
  object_label_information: checkLabels,
  atlas_object_association: (payload, { group, report }) =>
    report.expect(
      'sei.index',
      payload,
      'aoa_num_atlases_minus1',
      group.vps.value.vps_atlas_count_minus1,
      'as in the VPS',
      { clause: 'V3C F.3.12.5' },
    ),
  viewport_position({ value, place }, { report }) {
    const found = Math.hypot(
      ...[...'xyz'].map((axis) => ((value[`vp_rotation_q${axis}`] as number | undefined) ?? 0) / 2 ** 14),
    );
    // Each component may have been rounded up by half a step.
    if (found > 1 + 2 ** -14)
      report.add(
        'sei.quaternion',
        below(place, 'vp_rotation_qx'),
        `the rotation's x, y and z have a length of ${found.toFixed(4)}`,
        { found, allowed: 'at most 1' },
      );
  },
  decoded_atlas_information_hash: (payload, { report }) =>
    report.expectDistinct('sei.repeated-value', payload, 'daih_tile_id'),
  attribute_transformation_params: attributeIndices('atp_attribute_idx', 'V3C H.20.3.18'),
  attribute_smoothing: attributeIndices('as_attribute_idx', 'V3C H.20.3.21'),
  viewing_space: checkViewingSpace,
  viewing_space_handling(payload, { report }) {
    for (const name of ['vs_handling_device_class', 'vs_handling_application_class', 'vs_handling_method']) {
      for (const [h, value] of numbersOf(payload, name).entries()) {
        const lastDefined = { vs_handling_device_class: 3, vs_handling_application_class: 4 }[name] ?? 6;
        if (value < 32) report.expect('sei.handling', payload, [name, h], { max: lastDefined }, 'or 32 and above');
      }
    }
  },
  atlas_view_enabled: (payload, { report }) => report.expectDistinct('sei.repeated-value', payload, 'ave_atlas_id'),
  omaf_v1_compatible: (payload, { group, report }) =>
    report.expect(
      'sei.index',
      payload,
      'ov1_num_atlases_minus1',
      { max: group.vps.value.vps_atlas_count_minus1 },
      'by the VPS',
      { clause: 'MIV F.3.7' },
    ),
};

function checkMessages({ sei }: NalRun, around: Surroundings): void {
  for (const message of sei) {
    const name = SEI_MESSAGES[message.value.payloadType]?.name ?? '';
    const payload = child(message, name);
    if (payload) CHECKS[name]?.(payload, around);
  }
}

export default family({
  title: 'SEI messages: their content',
  order: 12,
  rules,
  check(group, report) {
    for (const atlas of group.atlases)
      for (const unit of atlas.accessUnits) checkMessages(unit, { group, atlas, unit, report });
    for (const unit of group.common?.accessUnits ?? [])
      checkMessages(unit, { group, atlas: undefined, unit: undefined, report });
  },
});
