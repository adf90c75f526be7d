import { traitsOf } from '../../toolsets';
import { checkEnabledViews, checkMivContent } from '../miv-messages';
import { below, family, type Reporter } from '../rule';
import {
  expectAtlases,
  expectEach,
  expectRotation,
  expectSensible,
  indicesBelow,
  messagesOf,
  numbersOf,
  type PlacedMessage,
} from '../sei-messages';

const rules = {
  'sei.index': {
    clause: 'V3C F.3',
    says: 'The atlases, attributes, components, maps and views that a message names are in the stream.',
  },
  'sei.repeated-value': {
    clause: 'V3C F.3',
    says: 'A message names each payload type, codec ID, tile or atlas once.',
  },
  'sei.other-toolset': {
    clause: 'V3C F.3.7',
    severity: 'warning',
    says: 'A message of V-PCC is in a MIV stream, or one of MIV in a V-PCC stream, where it has no effect.',
  },
  'sei.recovery-point': {
    clause: 'V3C F.3.5',
    says: 'A recovery point is less than half the range of the coded order count away, and is not decoded before its message.',
  },
  'sei.manifest': {
    clause: 'V3C F.3.9',
    says: 'A prefix indication is for a type that the manifest expects. A message that the manifest does not expect is a warning.',
  },
  'sei.quaternion': {
    clause: 'V3C F.3.15.2',
    says: 'The three coded components of a rotation leave room for the fourth (see also MIV F.3.3.2).',
  },
  'sei.handling': {
    clause: 'MIV F.3.4',
    says: 'Viewing space handling has no reserved class or method, none twice, and "all" only in its last option.',
  },
  'sei.upscaling-type': { clause: 'MIV F.3.5', says: 'The type of geometry upscaling is not a reserved one.' },
  'sei.view-enabled': {
    clause: 'MIV F.3.6',
    says: 'An atlas has patches only of the views that are enabled in it, and enough of them to cover a view that is complete.',
  },
  'sei.assistance-size': {
    clause: 'MIV F.3.8',
    severity: 'warning',
    says: 'Geometry assistance gives a view another size than the view list does.',
  },
  'sei.grid-size': { clause: 'V3C H.20.3.20', says: 'The grid of geometry smoothing is at most 33 wide.' },
  'sei.label-length': { clause: 'V3C F.3.12.2', says: 'A label, or its language, has at most 255 bytes.' },
  'sei.doubtful-number': {
    clause: 'V3C F.3.15',
    severity: 'warning',
    says: 'A position, size or distance is not finite, a size is negative, or a far plane is not beyond the near plane.',
  },
} as const;

type Report = Reporter<keyof typeof rules>;

function expectAttributes(report: Report, { payload, atlas }: PlacedMessage, name: string, clause: string): void {
  const count = atlas?.description.attributes.length;
  if (count !== undefined)
    expectEach(report, 'sei.index', payload, name, indicesBelow(count), `as there are ${count} attribute(s)`, clause);
}

function checkLabels({ payload }: PlacedMessage, report: Report): void {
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

function checkRecoveryPoint({ payload, atlas, unit }: PlacedMessage, report: Report): void {
  if (!atlas || !unit) return;
  const half = 2 ** (unit.asps.asps_log2_max_atlas_frame_order_cnt_lsb_minus4 + 3);
  report.expect('sei.recovery-point', payload, 'recovery_afoc_cnt', { min: -half, max: half - 1 });
  const found = payload.value.recovery_afoc_cnt as number;
  const point = atlas.accessUnits.find(
    ({ sequence, orderCount }) => sequence === unit.sequence && orderCount === unit.orderCount + found,
  );
  if (!point || point.decodeIndex >= unit.decodeIndex) return;
  const message = `the recovery point, of order count ${point.orderCount}, is decoded before the frame of its message`;
  report.add('sei.recovery-point', below(payload.place, 'recovery_afoc_cnt'), message, {
    found,
    allowed: 'this frame, or one that is decoded later',
  });
}

function checkCamera({ payload }: PlacedMessage, report: Report): void {
  const clause = 'V3C F.3.15.1';
  const sizes = ['perspective_aspect_ratio', 'ortho_aspect_ratio', 'ortho_horizontal_size'];
  expectSensible(
    report,
    payload,
    sizes.map((name) => `vcp_${name}`),
    { least: 0, clause },
  );
  expectSensible(report, payload, ['vcp_clipping_near_plane'], { clause });
  const near = payload.value.vcp_clipping_near_plane as number | undefined;
  if (near !== undefined)
    report.expect('sei.doubtful-number', payload, 'vcp_clipping_far_plane', { min: near }, 'to see anything', {
      clause,
    });
}

/** By the name of the message. */
const CHECKS: Record<string, (message: PlacedMessage, report: Report) => void> = {
  recovery_point: checkRecoveryPoint,
  sei_manifest: ({ payload }, report) =>
    report.expectDistinct('sei.repeated-value', payload, 'manifest_sei_payload_type'),
  component_codec_mapping: ({ payload }, report) =>
    report.expectDistinct('sei.repeated-value', payload, 'ccm_codec_id'),
  active_sub_bitstreams(message, report) {
    const [count, clause] = [message.atlas?.description.mapCount, 'V3C F.3.10'];
    expectAttributes(report, message, 'asb_active_attribute_idx', clause);
    if (count === undefined) return;
    const why = `as there are ${count} map(s)`;
    expectEach(report, 'sei.index', message.payload, 'asb_active_map_idx', indicesBelow(count), why, clause);
  },
  object_label_information: checkLabels,
  atlas_object_association(message, report) {
    const [last, clause] = [message.group.vps.value.vps_atlas_count_minus1, 'V3C F.3.12.5'];
    report.expect('sei.index', message.payload, 'aoa_num_atlases_minus1', last, 'as in the VPS', { clause });
    expectAtlases(report, message, 'aoa_atlas_id', clause);
  },
  viewport_camera_parameters: checkCamera,
  viewport_position({ payload }, report) {
    const clause = 'V3C F.3.15.2';
    const names = [...'xyz'].map((axis) => `vp_rotation_q${axis}`);
    expectRotation(report, payload, names, { one: 2 ** 14, step: 2 ** -14, clause });
    expectSensible(report, payload, ['vp_position'], { clause });
  },
  decoded_atlas_information_hash: ({ payload }, report) =>
    report.expectDistinct('sei.repeated-value', payload, 'daih_tile_id'),
  attribute_transformation_params(message, report) {
    const clause = 'V3C H.20.3.18';
    expectAttributes(report, message, 'atp_attribute_idx', clause);
    for (const [j, index] of numbersOf(message.payload, 'atp_attribute_idx').entries()) {
      const dimension = message.atlas?.description.attributes[index]?.dimension;
      if (dimension === undefined) continue;
      const why = `as attribute ${index} has ${dimension} component(s)`;
      report.expect('sei.index', message.payload, ['atp_dimension_minus1', j], { max: dimension - 1 }, why, { clause });
    }
  },
  geometry_smoothing: ({ payload }, report) =>
    expectEach(report, 'sei.grid-size', payload, 'gs_grid_size_minus2', { max: 31 }),
  attribute_smoothing: (message, report) => expectAttributes(report, message, 'as_attribute_idx', 'V3C H.20.3.21'),
};

/** Payload types from 64 are those of V-PCC, and from 128 those of MIV. */
function checkToolset({ name, type, payload, group }: PlacedMessage, report: Report): void {
  const { hasViews, hasPlanes } = traitsOf(group.toolset);
  if (type < 64 || (type < 128 ? !hasViews : !hasPlanes)) return;
  const owner = type < 128 ? 'V-PCC' : 'MIV';
  report.add('sei.other-toolset', payload.place, `${name} is a message of ${owner}, and has no effect in this stream`, {
    found: type,
    allowed: 'a message of this toolset',
  });
}

/** A manifest speaks for the coded atlas sequence that it starts. */
function checkManifests(messages: readonly PlacedMessage[], report: Report): void {
  const sequenceOf = ({ atlas, unit }: PlacedMessage): string => `${atlas?.id} ${unit?.sequence}`;
  const manifests = new Map(messages.flatMap((m) => (m.name === 'sei_manifest' ? [[sequenceOf(m), m.payload]] : [])));
  for (const message of messages) {
    const manifest = manifests.get(sequenceOf(message));
    if (!manifest) continue;
    const { name, type, payload } = message;
    const [types, descriptions] = ['payload_type', 'description'].map((part) =>
      numbersOf(manifest, `manifest_sei_${part}`),
    );
    if (name === 'sei_prefix_indication') {
      const expected = types!.filter((_, i) => descriptions![i]! >= 1 && descriptions![i]! <= 3);
      report.expect('sei.manifest', payload, 'prefix_sei_payload_type', expected, 'by the manifest');
    }
    if (descriptions![types!.indexOf(type)] === 0)
      report.add('sei.manifest', payload.place, `the manifest says that there is no ${name} message`, {
        severity: 'warning',
        clause: 'V3C F.3.8',
        found: type,
        allowed: 'a type that the manifest does not rule out',
      });
  }
}

export default family({
  title: 'SEI messages: their content',
  order: 12,
  rules,
  check(group, report) {
    const messages = messagesOf(group);
    for (const message of messages) {
      checkToolset(message, report);
      CHECKS[message.name]?.(message, report);
      checkMivContent(message, report);
    }
    checkManifests(messages, report);
    if (messages.some(({ name }) => name === 'atlas_view_enabled')) checkEnabledViews(group, report);
  },
});
