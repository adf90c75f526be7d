// What a stream signals and we cannot act on. Nothing is passed over without a warning that names it.
import type { ParsedNal } from '../atlas/decoder';
import type { Finding } from '../base/findings';
import { NAL_TYPE_NAMES, NalType } from '../syntax/atlas/nal-types';
import { toolsetOf } from '../syntax/v3c/components';
import { CODEC_GROUPS } from '../syntax/v3c/profile';
import { UnitType } from '../syntax/v3c/unit';
import type { Vps } from '../syntax/v3c/vps';
import { TOOLSET_PROFILES, traitsOf } from '../toolsets';
import type { Group } from './group';

/** Where the checker has a rule of its own for the same thing, the warning goes by that rule. */
const warning = (rule: string, clause: string, message: string, place: Partial<Finding>): Finding => ({
  severity: 'warning',
  rule,
  clause,
  message,
  ...place,
});

const OPEN_RECONSTRUCTION = 255;

export function unknownInVps(vps: Vps, unit: number): Finding[] {
  const found: Finding[] = [];
  const { ptl_profile_toolset_idc: idc, ptl_profile_reconstruction_idc: rec } = vps.profile_tier_level;
  const toolset = toolsetOf(vps);
  const { title, hasReconstructionProfiles } = traitsOf(toolset);
  const inProfile = (element: string, value: number) => ({
    unit,
    element,
    path: ['v3c_parameter_set', 'profile_tier_level', element],
    found: value,
  });
  if (!(idc in TOOLSET_PROFILES)) {
    const outcome =
      toolset === 'unknown' ? 'so its points cannot be made' : `and is taken as ${title} for the extension in its VPS`;
    const message = `toolset ${idc} is not one that we know, ${outcome}`;
    found.push(warning('toolset.unknown', 'V3C 8.4.4.2', message, inProfile('ptl_profile_toolset_idc', idc)));
  }
  const group = vps.profile_tier_level.ptl_profile_codec_group_idc;
  if (!(group in CODEC_GROUPS)) {
    const message = `codec group ${group} is not one that we know, so the codec of each video is told from its bytes`;
    found.push(warning('profile.reserved', 'V3C 8.4.4.2', message, inProfile('ptl_profile_codec_group_idc', group)));
  }
  if (hasReconstructionProfiles && rec > 2 && rec !== OPEN_RECONSTRUCTION) {
    const message = `reconstruction profile ${rec} is not one that we know, so every stage that is signalled is run`;
    found.push(warning('profile.reserved', 'V3C 8.4.4.2', message, inProfile('ptl_profile_reconstruction_idc', rec)));
  }
  const unread = [vps, ...(vps.vps_extension ?? [])].flatMap((holder, i) =>
    /[^0]/.test(holder.vps_extension_data_byte ?? '') ? { holder, path: i > 0 ? ['vps_extension', i - 1] : [] } : [],
  );
  for (const { holder, path } of unread) {
    const kind = 'vps_extension_type' in holder ? ` of type ${holder.vps_extension_type}` : '';
    const place = { unit, path: ['v3c_parameter_set', ...path, 'vps_extension_data_byte'] };
    found.push(
      warning(
        'unsupported.tool',
        'V3C 8.4.4.1',
        `the VPS has extension data${kind} that we do not know; it is ignored`,
        place,
      ),
    );
  }
  return found;
}

const RESERVED_BITS = [
  ['atlas_sequence_parameter_set_rbsp', 'asps_extension_5bits'],
  ['atlas_frame_parameter_set_rbsp', 'afps_extension_7bits'],
  ['atlas_adaptation_parameter_set_rbsp', 'aaps_extension_7bits'],
  ['common_atlas_sequence_parameter_set_rbsp', 'casps_extension_6bits'],
  ['common_atlas_frame_rbsp', 'caf_extension_7bits'],
] as const;

/** The four-character codes of AVC, HEVC and VVC. */
const KNOWN_CODES = /^(avc[1-4]|hvc[12]|hev[12]|vv[ci]1)$/;

const elementOf = (structure: unknown, name: string): unknown =>
  (structure as Record<string, unknown> | undefined)?.[name];

function unknownInNal({ unit, nal, type, value }: ParsedNal): Finding[] {
  const place = { unit, nal };
  const layer = value.nal_unit_header?.nal_layer_id ?? 0;
  if (layer > 0) return [warning('nal.layer', 'V3C 8.4.5.2', `atlas data of layer ${layer} is not decoded`, place)];
  if (type >= 0 && type < NalType.ASPS && !(type in NAL_TYPE_NAMES))
    return [
      warning(
        'nal.reserved-type',
        'V3C 8.4.5.2',
        `coded atlas data of the reserved NAL unit type ${type} is not decoded`,
        place,
      ),
    ];
  const found = RESERVED_BITS.flatMap(([name, element]) => {
    const bits = elementOf(value[name], element) as number | undefined;
    const message = `${element} is ${bits}, which announces an extension that we do not know; it is ignored`;
    return bits
      ? warning('sets.reserved-extension', 'V3C 8.4.6', message, { ...place, element, path: [name, element] })
      : [];
  });
  const asps = value.atlas_sequence_parameter_set_rbsp;
  if (asps?.asps_miv_2_extension?.asme_colorized_geometry_enabled_flag) {
    const message = 'the atlas has colourized geometry, of which only the luma plane is used';
    found.push(warning('unsupported.colourized-geometry', 'MIV 8.4.2.3', message, place));
  }
  for (const message of value.sei_rbsp?.sei_message ?? []) {
    const codes = (elementOf(message.component_codec_mapping, 'ccm_codec_4cc') ?? []) as string[];
    for (const code of codes.filter((one) => !KNOWN_CODES.test(one))) {
      const text = `the codec ${JSON.stringify(code)} is not one that we know; only AVC, HEVC and VVC video can be decoded`;
      found.push(warning('unsupported.codec', 'V3C F.3.11', text, { ...place, found: code }));
    }
  }
  const isEssential = type === NalType.PREFIX_ESEI || type === NalType.SUFFIX_ESEI;
  for (const [i, { reserved_sei_message, payloadType }] of value.sei_rbsp?.sei_message?.entries() ?? []) {
    if (!isEssential || !reserved_sei_message) continue;
    const message = `the essential SEI message of type ${payloadType} is not one that we know; it is ignored`;
    found.push(
      warning('unsupported.tool', 'V3C F.3.1', message, {
        ...place,
        path: ['sei_rbsp', 'sei_message', i],
        found: payloadType,
      }),
    );
  }
  return found;
}

/** Each thing once, where it is first met in the group. */
export function unknownInGroup({ units, atlases, common }: Group): Finding[] {
  const reserved = units
    .filter(({ header }) => header.vuh_unit_type > UnitType.CAD)
    .map(({ index, header }) =>
      warning(
        'unit.reserved-type',
        'V3C 8.4.2.2',
        `units of the reserved type ${header.vuh_unit_type} are not decoded`,
        { unit: index },
      ),
    );
  const all = [
    ...reserved,
    ...[...atlases.values(), ...(common ? [common] : [])].flatMap(({ nals }) => nals.flatMap(unknownInNal)),
  ];
  return [...new Map(all.toReversed().map((finding) => [finding.message, finding])).values()].reverse();
}
