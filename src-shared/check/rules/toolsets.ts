import type { Field } from '../../bits/field';
import { TileType } from '../../syntax/atlas/tile-header';
import { AttributeType } from '../../syntax/v3c/video-information';
import { TOOLSET_PROFILES, traitsOf } from '../../toolsets';
import { placedExtension, placedMivExtension, type CheckedAtlas, type CheckedGroup } from '../checked-group';
import { below, child, family, type Allowed, type Placed } from '../rule';
import { viewPartsOf } from '../view-syntax';

const rules = {
  'toolset.vpcc': {
    clause: 'V3C H.15.4.1',
    says: 'A V-PCC stream uses only the tools and values of its toolset (Table H-3).',
  },
  'toolset.miv': {
    clause: 'MIV A.4.2',
    says: 'A MIV stream uses only the tools and values of its toolset (Table A.1).',
  },
  'toolset.miv-extension': {
    clause: 'MIV A.4.2',
    says: 'The VPS of a MIV profile has the MIV extension of the first edition.',
    departure: "TMIV's main encoder always writes that of the second edition.",
  },
  'toolset.temporal-id': { clause: 'V3C A.1', says: 'All atlas frames are in temporal layer 0.' },
};

/** Demands a value of an element, for the stream's toolset. */
type Demand = <T>(structure: Placed<T> | undefined, field: Field<T>, allowed: Allowed) => void;

function demandVpcc({ vps, ptl }: CheckedGroup, { id, sequenceSets, frameSets }: CheckedAtlas, demand: Demand): void {
  const isBasic = ptl.value.ptl_profile_toolset_idc === 0;
  demand(vps, ['vps_occupancy_video_present_flag', id], 1);
  demand(vps, ['vps_geometry_video_present_flag', id], 1);
  const ai = child(vps, ['attribute_information', id]);
  for (const [i, partitions] of (ai?.value.ai_attribute_partition_channels_minus1 ?? []).entries()) {
    if (isBasic) {
      demand(ai, ['ai_attribute_dimension_minus1', i], { max: 2 });
      demand(ai, ['ai_attribute_dimension_partitions_minus1', i], 0);
    } else for (const j of partitions.keys()) demand(ai, ['ai_attribute_partition_channels_minus1', i, j], { max: 2 });
  }
  for (const afps of frameSets) demand(afps, 'afps_atlas_sequence_parameter_set_id', { max: 15 });
  for (const asps of sequenceSets) {
    demand(asps, 'asps_atlas_sequence_parameter_set_id', { max: 15 });
    if (ptl.value.profile_toolset_constraints_information?.ptc_one_v3c_frame_only_flag)
      demand(asps, 'asps_max_dec_atlas_frame_buffering_minus1', 0);
    if (!isBasic) continue;
    for (const tool of [
      'eom_patch_enabled',
      'plr_enabled',
      'use_eight_orientations',
      'extended_projection_enabled',
    ] as const)
      demand(asps, `asps_${tool}_flag`, 0);
    demand(asps, 'asps_map_count_minus1', { max: asps.value.asps_pixel_deinterleaving_enabled_flag ? 0 : 1 });
  }
  if (isBasic && vps.value.vps_map_count_minus1[id]! > 0) demand(vps, ['vps_multiple_map_streams_present_flag', id], 1);
}

type MivProfile = 'main' | 'extended' | 'restricted' | 'absent';

function demandMivComponents(
  { vps }: CheckedGroup,
  { id, description }: CheckedAtlas,
  profile: MivProfile,
  demand: Demand,
): void {
  const packing = placedExtension(vps, 'vps_packed_video_extension');
  const [ai, pin] = [child(vps, ['attribute_information', id]), child(packing, ['packing_information', id])];
  demand(vps, ['vps_map_count_minus1', id], 0);
  demand(child(vps, ['geometry_information', id]), 'gi_geometry_MSB_align_flag', 0);
  if (profile === 'main') demand(packing, ['vps_packed_video_present_flag', id], 0);
  if (profile !== 'extended') {
    demand(vps, ['vps_occupancy_video_present_flag', id], 0);
    demand(vps, ['vps_geometry_video_present_flag', id], Number(profile === 'main'));
  }
  if (profile === 'restricted' || profile === 'absent') demand(pin, 'pin_geometry_present_flag', 0);
  if (profile === 'restricted' && !pin?.value.pin_attribute_present_flag)
    demand(vps, ['vps_attribute_video_present_flag', id], 1);

  const hasTransparency = profile === 'extended' || profile === 'restricted';
  const [holder, prefix] = (pin?.value.pin_attribute_present_flag ? [pin, 'pin'] : [ai, 'ai']) as [
    Placed<Record<string, unknown>> | undefined,
    string,
  ];
  demand(holder, `${prefix}_attribute_count`, profile === 'restricted' ? 2 : { max: hasTransparency ? 2 : 1 });
  for (const [i, { type }] of description.attributes.entries()) {
    const types = [AttributeType.TEXTURE, ...(hasTransparency ? [AttributeType.TRANSPARENCY] : [])];
    demand(
      holder,
      [`${prefix}_attribute_type_id`, i],
      profile === 'restricted' && i === 1 ? types.filter((other) => other !== description.attributes[0]!.type) : types,
    );
    if (type === AttributeType.TEXTURE || type === AttributeType.TRANSPARENCY)
      demand(holder, [`${prefix}_attribute_dimension_minus1`, i], type === AttributeType.TEXTURE ? 2 : 0);
    demand(holder, [`${prefix}_attribute_dimension_partitions_minus1`, i], 0);
    demand(holder, [`${prefix}_attribute_MSB_align_flag`, i], 0);
  }
}

const NO_MIV_TOOLS = [
  'long_term_ref_atlas_frames',
  'pixel_deinterleaving_enabled',
  'patch_precedence_order',
  'raw_patch_enabled',
  'eom_patch_enabled',
  'plr_enabled',
] as const;

function demandMivAtlas(
  { description, sequenceSets, frameSets, accessUnits }: CheckedAtlas,
  profile: MivProfile,
  demand: Demand,
): void {
  // Packed geometry stands in for geometry video, as in TMIV.
  const constantDepth = { main: 0, extended: description.geometry ? [0, 1] : 1, restricted: 1, absent: [0, 1] }[
    profile
  ];
  for (const asps of sequenceSets) {
    for (const tool of NO_MIV_TOOLS) demand(asps, `asps_${tool}_flag`, 0);
    demand(child(asps, 'asps_miv_extension'), 'asme_patch_constant_depth_flag', constantDepth);
  }
  for (const afps of frameSets) {
    demand(afps, 'afps_lod_mode_enabled_flag', 0);
    demand(afps, 'afps_raw_3d_offset_bit_count_explicit_mode_flag', 0);
    if (profile === 'main')
      demand(child(afps, 'atlas_frame_tile_information'), 'afti_single_tile_in_atlas_frame_flag', 1);
  }
  for (const { header, layer } of accessUnits.flatMap(({ tiles }) => tiles)) {
    demand(header, 'ath_type', TileType.I);
    const data = child(layer, 'atlas_tile_data_unit');
    if (header.value.ath_type === TileType.I)
      for (const p of (data?.value.patch_information_data ?? []).keys()) demand(data, ['atdu_patch_mode', p], 0);
  }
}

export default family({
  title: 'Toolsets',
  order: 16,
  rules,
  check(group, report) {
    const { vps, ptl, atlases, toolset } = group;
    for (const { coded } of atlases.flatMap(({ accessUnits }) => accessUnits))
      report.expect(
        'toolset.temporal-id',
        child(coded[0], 'nal_unit_header'),
        'nal_temporal_id_plus1',
        { max: 1 },
        'in every profile',
      );
    const idc = ptl.value.ptl_profile_toolset_idc;
    if (!(idc in TOOLSET_PROFILES)) return;
    const isRestricted =
      idc === 65 && ptl.value.profile_toolset_constraints_information?.ptc_restricted_geometry_flag === 1;
    const why = `under ${TOOLSET_PROFILES[idc]}${isRestricted ? ' Restricted Geometry' : ''}`;
    const { hasPlanes } = traitsOf(toolset);
    const demand: Demand = (structure, field, allowed) =>
      report.expect(hasPlanes ? 'toolset.vpcc' : 'toolset.miv', structure, field, allowed, why);
    if (hasPlanes) {
      demand(vps, 'vps_atlas_count_minus1', 0);
      for (const atlas of atlases) demandVpcc(group, atlas, demand);
      return;
    }
    const profile = idc === 64 ? 'main' : idc === 66 ? 'absent' : isRestricted ? 'restricted' : 'extended';
    if (!placedExtension(vps, 'vps_miv_extension')) {
      const second = placedExtension(vps, 'vps_miv_2_extension');
      const found = second ? 'the MIV extension of the second edition' : 'no MIV extension';
      const details = { found, allowed: 'the MIV extension of the first edition', knownIn: second && 'TMIV' };
      report.add(
        'toolset.miv-extension',
        second?.place ?? below(vps.place, 'vps_extension_present_flag'),
        `the VPS has ${found} ${why}`,
        details,
      );
    }
    if (profile !== 'extended')
      demand(placedMivExtension(vps), 'vme_embedded_occupancy_enabled_flag', Number(profile === 'main'));
    for (const depth of viewPartsOf(group, 'depth_quantization')) demand(depth, 'dq_quantization_law', 0);
    for (const atlas of atlases) {
      demandMivComponents(group, atlas, profile, demand);
      demandMivAtlas(atlas, profile, demand);
    }
  },
});
