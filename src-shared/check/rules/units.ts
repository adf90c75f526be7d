import { UnitType, unitTypeName, type UnitEntry } from '../../syntax/v3c/unit';
import { findExtension } from '../../syntax/v3c/vps-extensions';
import type { CheckedGroup } from '../checked-group';
import { below, child, family, type Reporter } from '../rule';

const rules = {
  'stream.guessed-time': {
    clause: 'V3C 9.2.1',
    severity: 'warning',
    says: 'Nothing in a MIV stream says at which pictures its random access atlas frames take effect, so that this is guessed.',
  },
  'unit.reserved-type': { clause: 'V3C 8.4.2.2', says: 'No V3C unit has a reserved type.' },
  'unit.atlas-id': { clause: 'V3C 8.4.2.2', says: 'A unit belongs to an atlas that the VPS lists.' },
  'unit.component': {
    clause: 'V3C 8.4.4.1',
    says: 'A video unit carries a component, or auxiliary video, that the VPS announces.',
  },
  'unit.index': {
    clause: 'V3C 8.4.2.2',
    says: 'The attribute, partition and map of a video unit are among those of the VPS.',
  },
} as const;

function checkUnit({ vps: placedVps }: CheckedGroup, unit: UnitEntry, report: Reporter<keyof typeof rules>): void {
  const vps = placedVps.value;
  const { vuh_unit_type: type, vuh_atlas_id: atlas, vuh_attribute_index: attribute } = unit.header;
  const header = { value: unit.header, place: { unit: unit.index, path: ['v3c_unit_header'], atlas } };
  report.expect('unit.reserved-type', header, 'vuh_unit_type', { min: 0, max: UnitType.CAD });
  if (atlas === undefined) return;
  report.expect('unit.atlas-id', header, 'vuh_atlas_id', vps.vps_atlas_id, 'by the VPS');
  if (type === UnitType.AD || !vps.vps_atlas_id.includes(atlas)) return;

  const attributes = child(placedVps, ['attribute_information', atlas])?.value;
  const isAnnounced = {
    [UnitType.OVD]: vps.vps_occupancy_video_present_flag[atlas],
    [UnitType.GVD]: vps.vps_geometry_video_present_flag[atlas],
    [UnitType.AVD]: attributes?.ai_attribute_count,
    [UnitType.PVD]: findExtension(vps, 'vps_packed_video_extension')?.vps_packed_video_present_flag[atlas],
  }[type];
  if (!isAnnounced) {
    const message = `the VPS announces no ${unitTypeName(type)} video for atlas ${atlas}`;
    return report.add('unit.component', below(header.place, 'vuh_unit_type'), message, {
      found: unitTypeName(type),
      allowed: 'a component of the VPS',
    });
  }
  if (!vps.vps_auxiliary_video_present_flag[atlas])
    report.expect('unit.component', header, 'vuh_auxiliary_video_flag', 0, 'as the VPS announces no auxiliary video');
  const lastMap = vps.vps_multiple_map_streams_present_flag[atlas] ? vps.vps_map_count_minus1[atlas]! : 0;
  report.expect('unit.index', header, 'vuh_map_index', { min: 0, max: lastMap }, 'for the map streams of the VPS');
  if (!attributes || attribute === undefined) return;
  report.expect(
    'unit.index',
    header,
    'vuh_attribute_index',
    { min: 0, max: attributes.ai_attribute_count - 1 },
    'by the VPS',
  );
  const lastPartition = attributes.ai_attribute_dimension_partitions_minus1[attribute];
  report.expect('unit.index', header, 'vuh_attribute_partition_index', { min: 0, max: lastPartition }, 'by the VPS');
}

export default family({
  title: 'V3C units',
  order: 1,
  rules,
  check(group, report) {
    for (const unit of group.group.units) checkUnit(group, unit, report);
  },
});
