import { isInside } from '../../space/box';
import { below, family, type Reporter } from '../rule';
import { expectEach, messagesOf, numbersOf, valuesOf, type PlacedMessage } from '../sei-messages';
import { describeBox } from './patches';

const rules = {
  'sei.table-size': {
    clause: 'V3C F.3.12',
    severity: 'warning',
    says: 'A count or index of objects, labels, tiles, patches or rectangles is past the limit that holds unless an application sets another.',
  },
  'sei.undefined': {
    clause: 'V3C F.3.12',
    severity: 'warning',
    says: 'A message refers to an object, label or camera that no message of its group of frames defines.',
  },
  'sei.outside-frame': {
    clause: 'V3C F.3.12.3',
    severity: 'warning',
    says: 'A message gives objects to a tile or patch that its frame does not have, or to a rectangle that leaves the atlas.',
  },
} as const;

type Report = Reporter<keyof typeof rules>;

const MOST = 2 ** 16 - 1;

const LIMITS: Record<string, Record<string, number>> = {
  scene_object_information: { soi_num_object_updates: MOST, soi_object_label_idx: MOST - 1 },
  object_label_information: { oli_num_label_updates: MOST, oli_label_idx: MOST - 1 },
  patch_information: { pi_num_tile_updates: 1024, pi_num_patch_updates: MOST, pi_patch_number_of_objects_minus1: MOST },
  volumetric_rectangle_information: {
    vri_num_rectangles_updates: MOST,
    vri_rectangle_number_of_objects_minus1: MOST - 1,
  },
};

/** The element that defines each kind of thing, and those that refer to one. Camera 0 needs no definition. */
const REFERENCES = [
  {
    kind: 'object',
    definedBy: 'soi_object_idx',
    usedBy: ['soi_object_dependency_idx', 'pi_patch_object_idx', 'vri_rectangle_object_idx', 'aoa_object_idx'],
    given: [],
  },
  { kind: 'label', definedBy: 'oli_label_idx', usedBy: ['soi_object_label_idx'], given: [] },
  { kind: 'camera', definedBy: 'vcp_camera_id', usedBy: ['vp_vcp_camera_id'], given: [0] },
];

function checkReferences(messages: readonly PlacedMessage[], report: Report): void {
  for (const { kind, definedBy, usedBy, given } of REFERENCES) {
    const defined = new Set([
      ...given,
      ...messages.flatMap(({ payload }) => valuesOf(payload, definedBy).map(({ found }) => found)),
    ]);
    for (const { payload } of messages) {
      for (const name of usedBy) {
        for (const { found, indices } of valuesOf(payload, name).filter((use) => !defined.has(use.found)))
          report.add(
            'sei.undefined',
            below(payload.place, name, ...indices),
            `${name} is ${found}, and no message defines that ${kind}`,
            {
              found,
              allowed: `a defined ${kind}`,
            },
          );
      }
    }
  }
}

function checkPatches({ payload, unit }: PlacedMessage, report: Report): void {
  const frame = unit?.frame;
  const cancelled = payload.value.pi_patch_cancel_flag as number[][] | undefined;
  for (const { found, indices } of frame ? valuesOf(payload, 'pi_patch_idx') : []) {
    const [i, k] = indices as [number, number];
    const id = numbersOf(payload, 'pi_tile_id')[i];
    const tile = frame!.tiles.findIndex((each) => each.id === id);
    const isThere = frame!.patches.some(({ tileIndex, indexInTile }) => tileIndex === tile && indexInTile === found);
    if (isThere || cancelled?.[i]?.[k]) continue;
    const message = `objects are given to patch ${found} of tile ${id}, which the frame does not have`;
    report.add('sei.outside-frame', below(payload.place, 'pi_patch_idx', i, k), message, {
      found,
      allowed: 'a patch of the frame',
    });
  }
}

function checkRectangles({ payload, unit }: PlacedMessage, report: Report): void {
  if (!unit) return;
  const atlas = { x: 0, y: 0, width: unit.asps.asps_frame_width, height: unit.asps.asps_frame_height };
  for (const { found: y, indices } of valuesOf(payload, 'vri_bounding_box_top')) {
    const part = (name: string): number => numbersOf(payload, `vri_bounding_box_${name}`)[indices[0]!] ?? 0;
    const box = { x: part('left'), y, width: part('width'), height: part('height') };
    if (isInside(box, atlas)) continue;
    const found = describeBox(box);
    report.add(
      'sei.outside-frame',
      below(payload.place, 'vri_bounding_box_top', ...indices),
      `a rectangle, ${found}, leaves the atlas`,
      {
        found,
        allowed: `inside ${describeBox(atlas)}`,
        clause: 'V3C F.3.12.4',
      },
    );
  }
}

export default family({
  title: 'SEI messages: objects and cameras',
  order: 12.1,
  rules,
  check(group, report) {
    const messages = messagesOf(group);
    for (const message of messages) {
      for (const [name, max] of Object.entries(LIMITS[message.name] ?? {}))
        expectEach(report, 'sei.table-size', message.payload, name, { max }, 'unless the application allows more');
      if (message.name === 'patch_information') checkPatches(message, report);
      if (message.name === 'volumetric_rectangle_information') checkRectangles(message, report);
    }
    checkReferences(messages, report);
  },
});
