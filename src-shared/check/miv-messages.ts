// What 23090-12, Annex F demands of its SEI messages. The rules are listed in rules/sei-content.ts.
import type { AtlasFrame, CommonAtlasFrame } from '../atlas/frame';
import type { View } from '../atlas/view';
import { largestOf, sumOf } from '../base/math';
import type { LocatedSei } from '../syntax/sei/message';
import type { CheckedGroup } from './checked-group';
import { below, type ReporterOf } from './rule';
import type content from './rules/sei-content';
import {
  expectAtlases,
  expectRotation,
  expectSensible,
  numbersOf,
  type Payload,
  type PlacedMessage,
} from './sei-messages';

type Report = ReporterOf<typeof content>;

const viewListsOf = ({ group }: CheckedGroup): View[][] => group.common?.frames.map(({ views }) => views) ?? [];

/** `name` is the index of a view, or a count of views less one. */
function expectView(report: Report, group: CheckedGroup, structure: Payload, name: string, clause: string): void {
  const count = largestOf(viewListsOf(group), (views) => views.length);
  if (count > 0)
    report.expect('sei.index', structure, name, { max: count - 1 }, `as there are ${count} view(s)`, { clause });
}

const itemsOf = ({ value, place }: Payload, name: string): Payload[] =>
  ((value[name] ?? []) as Payload['value'][]).map((item, i) => ({ value: item, place: below(place, name, i) }));

const xyz = (prefix: string, suffix = ''): string[] => [...'xyz'].map((axis) => `${prefix}_${axis}${suffix}`);

/** For each kind of primitive: what places it, and what sizes it. */
const PRIMITIVES = {
  cuboid_primitive: [xyz('cp_center'), xyz('cp_size')],
  spheroid_primitive: [xyz('sp_center'), xyz('sp_radius')],
  halfspace_primitive: [[...xyz('hp_normal'), 'hp_distance'], []],
} as const;

const MARGINS = [
  'es_guard_band_size',
  'es_guard_band_direction_size',
  'es_primitive_shape_viewing_direction_yaw_range',
  'es_primitive_shape_viewing_direction_pitch_range',
];

function checkViewingSpace({ payload, group }: PlacedMessage, report: Report): void {
  const clause = 'MIV F.3.3.2';
  // TMIV codes the components as floats of 16 bits.
  const coding = payload.value.dialect === 'TMIV' ? { one: 1, step: 2 ** -11 } : { one: 2 ** 14, step: 2 ** -14 };
  for (const primitive of itemsOf(payload, 'elementary_shape').flatMap((shape) => itemsOf(shape, 'primitive_shape'))) {
    expectView(report, group, primitive, 'es_view_idx', clause);
    for (const names of [xyz('es_primitive_shape_quat'), xyz('es_primitive_shape_viewing_direction_quat', '_center')])
      expectRotation(report, primitive, names, { ...coding, clause });
    expectSensible(report, primitive, MARGINS, { least: 0, clause });
    for (const [kind, [places, sizes]] of Object.entries(PRIMITIVES)) {
      const shape = { value: (primitive.value[kind] ?? {}) as Payload['value'], place: below(primitive.place, kind) };
      expectSensible(report, shape, places, { clause: 'MIV F.3.3' });
      expectSensible(report, shape, sizes, { least: 0, clause: 'MIV F.3.3' });
    }
  }
}

const LAST_DEFINED = { vs_handling_device_class: 3, vs_handling_application_class: 4, vs_handling_method: 6 };
const FIRST_UNSPECIFIED = 32;

function checkHandling({ payload }: PlacedMessage, report: Report): void {
  for (const [name, max] of Object.entries(LAST_DEFINED)) {
    const values = numbersOf(payload, name);
    report.expectDistinct('sei.handling', payload, name);
    for (const [h, value] of values.entries()) {
      if (value < FIRST_UNSPECIFIED) report.expect('sei.handling', payload, [name, h], { max }, 'or 32 and above');
      if (h < values.length - 1)
        report.expect('sei.handling', payload, [name, h], { min: 1 }, 'in any option but the last');
    }
  }
}

function checkUpscaling({ payload }: PlacedMessage, report: Report): void {
  const found = payload.value.gup_type as number;
  if (found > 0 && found % 2 === 0)
    report.add('sei.upscaling-type', below(payload.place, 'gup_type'), `gup_type is ${found}, which is reserved`, {
      found,
      allowed: '0, or an odd value',
    });
  expectSensible(report, payload, ['gup_erode_threshold'], { least: 0, clause: 'MIV F.3.5' });
}

function checkAssistance({ payload, group }: PlacedMessage, report: Report): void {
  expectView(report, group, payload, 'gas_num_views_minus1', 'MIV F.3.8');
  for (const [v, assisted] of itemsOf(payload, 'assisted_view').entries()) {
    for (const side of ['width', 'height'] as const) {
      const sizes = new Set(viewListsOf(group).flatMap((views) => (views[v] ? views[v][side] - 1 : [])));
      if (sizes.size > 0)
        report.expect(
          'sei.assistance-size',
          assisted,
          `gas_projection_plane_${side}_minus1`,
          [...sizes],
          `for view index ${v}`,
        );
    }
  }
}

/** By the name of the message. */
const CHECKS: Record<string, (message: PlacedMessage, report: Report) => void> = {
  viewing_space: checkViewingSpace,
  viewing_space_handling: checkHandling,
  geometry_upscaling_parameters: checkUpscaling,
  atlas_view_enabled(message, report) {
    expectAtlases(report, message, 'ave_atlas_id', 'MIV F.3.6');
    expectView(report, message.group, message.payload, 'ave_num_views_minus1', 'MIV F.3.6');
  },
  omaf_v1_compatible(message, report) {
    const [max, clause] = [message.group.vps.value.vps_atlas_count_minus1, 'MIV F.3.7'];
    report.expect('sei.index', message.payload, 'ov1_num_atlases_minus1', { max }, 'by the VPS', { clause });
    expectAtlases(report, message, 'ov1_atlas_id', clause);
  },
  geometry_assistance: checkAssistance,
  extended_geometry_assistance: ({ group, payload }, report) =>
    expectView(report, group, payload, 'ega_num_views_minus1', 'MIV F.3'),
};

export const checkMivContent = (message: PlacedMessage, report: Report): void =>
  CHECKS[message.name]?.(message, report);

interface ViewsEnabled {
  ave_persistence_flag?: number;
  ave_atlas_id?: number[];
  ave_view_enabled_in_atlas_flag?: number[][];
  ave_view_complete_in_atlas_flag?: number[][];
}

const enablingOf = ({ message }: LocatedSei): ViewsEnabled | undefined =>
  message.atlas_view_enabled as ViewsEnabled | undefined;

function checkAtlasViews(atlas: AtlasFrame, common: CommonAtlasFrame, frame: number, report: Report): void {
  // A common atlas frame lasts until the next, but its message without persistence does not.
  const ofCommon = common.activeSei.filter(
    (sei) => enablingOf(sei)?.ave_persistence_flag || common.orderCount === atlas.orderCount,
  );
  const sei = [...ofCommon, ...atlas.activeSei].findLast(enablingOf);
  const message = sei && enablingOf(sei);
  const a = message?.ave_atlas_id?.indexOf(atlas.atlasId) ?? -1;
  if (!sei || !message || a < 0) return;
  for (const [v, { id, width, height }] of common.views.entries()) {
    const patches = atlas.patches.filter(({ type, projectionId }) => type === 'projected' && projectionId === id);
    const placeOf = (name: string) =>
      below({ ...sei.address, atlas: atlas.atlasId, frame }, 'atlas_view_enabled', name, a, v);
    if (patches[0] && message.ave_view_enabled_in_atlas_flag?.[a]?.[v] === 0) {
      const said = `view ${id} is not enabled in atlas ${atlas.atlasId}, where patch ${patches[0].index} shows it`;
      report.add('sei.view-enabled', placeOf('ave_view_enabled_in_atlas_flag'), said, { found: 0, allowed: '1' });
    }
    const area = sumOf(patches, ({ w, h, lodX, lodY }) => w * h * lodX * lodY);
    if (message.ave_view_complete_in_atlas_flag?.[a]?.[v] && area < width * height) {
      const said = `view ${id} is said to be complete in atlas ${atlas.atlasId}, whose patches have ${area} of its ${width * height} samples`;
      report.add('sei.view-enabled', placeOf('ave_view_complete_in_atlas_flag'), said, { found: 1, allowed: '0' });
    }
  }
}

/** Holds the patches of each frame against the atlas view enabled message in force. */
export function checkEnabledViews({ group }: CheckedGroup, report: Report): void {
  const seen = new Set<string>();
  for (let frame = group.firstFrame; frame < group.firstFrame + group.frameCount; frame++) {
    const { atlases, common } = group.frame(frame);
    for (const atlas of common ? atlases : []) {
      const pair = `${atlas.atlasId} ${atlas.decodeIndex} ${common!.decodeIndex}`;
      if (!seen.has(pair)) checkAtlasViews(atlas, common!, frame, report);
      seen.add(pair);
    }
  }
}
