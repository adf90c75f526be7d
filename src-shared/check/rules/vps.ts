import { REGION_TYPES } from '../../syntax/v3c/packing';
import { ATTRIBUTE_TYPES, AttributeType } from '../../syntax/v3c/video-information';
import { placedExtension, type CheckedGroup } from '../checked-group';
import { below, child, family, type Reporter } from '../rule';

const rules = {
  'vps.atlas-id': { clause: 'V3C 8.4.4.1', says: 'The atlases of a VPS have different IDs.' },
  'vps.attribute-type': { clause: 'V3C 8.4.4.5', says: 'No attribute has a reserved type.' },
  'vps.normal-dimension': { clause: 'V3C 8.4.4.5', says: 'A normal attribute has three dimensions.' },
  'vps.repeated-extension': {
    clause: 'V3C 8.4.4.1',
    says: 'A VPS has each extension once, and only one of the two MIV extensions.',
  },
  'vps.unknown-extension': {
    clause: 'V3C 8.4.4.1',
    severity: 'warning',
    says: 'The VPS has an extension that the studio does not know, and decodes without.',
  },
  'vps.packing': {
    clause: 'V3C 8.4.4.1',
    says: 'A packed component is declared in the packing information, and has no video of its own.',
  },
} as const;

type Report = Reporter<keyof typeof rules>;

const KNOWN_TYPES = Object.keys(ATTRIBUTE_TYPES).map(Number);

function checkExtensions({ vps }: CheckedGroup, report: Report): void {
  const seen = new Set<string>();
  for (const [i, { vps_extension_type: found }] of (vps.value.vps_extension ?? []).entries()) {
    const kind = [undefined, 'packed video', 'MIV', 'MIV'][found];
    const place = below(vps.place, 'vps_extension', i, 'vps_extension_type');
    if (!kind)
      report.add('vps.unknown-extension', place, `the VPS extension of type ${found} is passed over`, {
        found,
        allowed: '1 to 3',
      });
    else if (seen.has(kind))
      report.add('vps.repeated-extension', place, `the VPS has a second ${kind} extension`, {
        found,
        allowed: 'a type that has not come before',
      });
    else seen.add(kind);
  }
  const found = vps.value.vps_extension_8bits;
  if (found)
    report.add(
      'vps.unknown-extension',
      below(vps.place, 'vps_extension_8bits'),
      'the extension data of the VPS is passed over',
      { found, allowed: '0' },
    );
}

function checkAtlas({ vps }: CheckedGroup, atlas: number, report: Report): void {
  const ai = child(vps, ['attribute_information', atlas]);
  for (const [i, type] of (ai?.value.ai_attribute_type_id ?? []).entries()) {
    report.expect('vps.attribute-type', ai, ['ai_attribute_type_id', i], KNOWN_TYPES);
    if (type === AttributeType.NORMAL)
      report.expect('vps.normal-dimension', ai, ['ai_attribute_dimension_minus1', i], 2, 'for normals');
  }
  const pin = child(placedExtension(vps, 'vps_packed_video_extension'), ['packing_information', atlas]);
  if (!pin) return;
  for (const i of (pin.value.pin_attribute_type_id ?? []).keys())
    report.expect('vps.attribute-type', pin, ['pin_attribute_type_id', i], KNOWN_TYPES);
  for (const [type, component] of REGION_TYPES.entries()) {
    const flag = `pin_${component}_present_flag` as const;
    if (pin.value.pin_region_type_id_minus2.includes(type))
      report.expect('vps.packing', pin, flag, 1, `as a region holds ${component}`);
    if (pin.value[flag])
      report.expect('vps.packing', vps, [`vps_${component}_video_present_flag`, atlas], 0, `as ${component} is packed`);
  }
}

export default family({
  title: 'V3C parameter set',
  order: 2,
  rules,
  check(group, report) {
    report.expectDistinct('vps.atlas-id', group.vps, 'vps_atlas_id');
    checkExtensions(group, report);
    for (const { id } of group.atlases) checkAtlas(group, id, report);
  },
});
