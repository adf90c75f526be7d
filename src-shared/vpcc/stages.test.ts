import { expect, test } from 'vitest';
import { attributesVps, vpccFrame } from '@test/vpcc-frames';
import { seiNal } from '../document/compose';
import { geometryFilterOf } from './sei-parameters';
import { vpccStages } from './stages';

const metadataWith = (...before: any[]) => vpccFrame({ vps: attributesVps([[0, 3]]), before }).metadata;
const defaultsOf = (metadata: any, rec?: 0 | 1 | 2) =>
  Object.entries(vpccStages(metadata, rec)).flatMap(([stage, { isDefault }]) => (isDefault ? stage : []));

test('each profile runs its own stages of those that are signalled', () => {
  const metadata = metadataWith(
    ...['occupancy_synthesis', 'geometry_smoothing', 'attribute_smoothing'].map((name) => seiNal(name)),
  );
  expect(defaultsOf(metadata, 0)).toEqual([]);
  expect(defaultsOf(metadata)).toEqual(['geometrySmoothing', 'attributeTransfer', 'attributeSmoothing']);
  expect(defaultsOf(metadata, 2)).toEqual(['patchBorderFiltering', 'attributeSmoothing']);
});

test('attribute smoothing alone is available, but off as in TMC2', () => {
  const stages = vpccStages(metadataWith(seiNal('attribute_smoothing')));
  expect([stages.attributeSmoothing, stages.plr]).toEqual([
    { isAvailable: true, isDefault: false },
    { isAvailable: false, isDefault: false },
  ]);
});

test('the last instance that is not cancelled is used', () => {
  const two = seiNal('geometry_smoothing', { gs_instances_updated: 2, gs_threshold: [10, 20] });
  const cancel = seiNal('geometry_smoothing', { gs_instance_index: [1], gs_instance_cancel_flag: [1] });
  expect(geometryFilterOf(metadataWith(two).atlases[0])?.threshold).toBe(20);
  expect(geometryFilterOf(metadataWith(two, cancel).atlases[0])?.threshold).toBe(10);
});
