import type { SubBitstream } from '../../stream/sub-bitstreams';
import type { ComponentCodecMapping } from '../../syntax/sei/general';
import { CODEC_GROUPS, MAX_DECODES, RECONSTRUCTIONS } from '../../syntax/v3c/profile';
import { videoName } from '../../syntax/v3c/video-id';
import type { Vps } from '../../syntax/v3c/vps';
import { findExtension } from '../../syntax/v3c/vps-extensions';
import type { Codec } from '../../syntax/video/codec';
import { TOOLSET_PROFILES, traitsOf } from '../../toolsets';
import { seiOf, type CheckedGroup } from '../checked-group';
import { LEVELS, UNLIMITED_LEVEL } from '../level/limits';
import { below, child, family, type Placed, type Reporter } from '../rule';
import { formatsOf } from '../videos';

const rules = {
  'profile.reserved': {
    clause: 'V3C 8.4.4.2',
    says: 'The codec group, toolset, reconstruction profile and level are ones that are defined. Level 8.5 is for still profiles.',
  },
  'profile.max-decodes-bits': {
    clause: 'V3C 8.4.4.2',
    severity: 'warning',
    says: 'The first edition demands all ones where later ones have ptl_max_decodes_idc.',
    departure: 'TMIV gives the number of video decoders there.',
  },
  'profile.max-decodes': {
    clause: 'V3C A.7',
    says: 'The stream has no more videos, packed ones aside, than ptl_max_decodes_idc allows.',
  },
  'profile.constraint': { clause: 'V3C 8.4.4.6', says: 'The stream keeps the promises of its toolset constraints.' },
  'profile.codec': {
    clause: 'V3C A.3',
    says: 'Each video is of the codec that the codec group, or the codec mapping, names.',
  },
  'profile.video-format': {
    clause: 'V3C A.3',
    says: 'Each video has a chroma format, a bit depth and tools that its codec group supports.',
    departure: 'In its lossless settings TMC2 uses screen content coding under the HEVC444 group.',
  },
  'profile.codec-mapping': {
    clause: 'V3C A.3',
    says: 'A codec mapping names the codec of the codec group. Under MP4RA there is one for each codec ID in use.',
    departure: 'TMC2 names VVC vvi1, where Table A-1 has vvc1.',
  },
} as const;

type Report = Reporter<keyof typeof rules>;

const keysOf = (table: object): number[] => Object.keys(table).map(Number);

/** Tables, and HEVC Main of the second edition. Only attributes may be 4:4:4. */
const GROUPS: Record<number, { codec: Codec; code: string; bitDepth: number; chromas: string[] }> = {
  0: { codec: 'avc', code: 'avc3', bitDepth: 8, chromas: ['420'] },
  1: { codec: 'hevc', code: 'hev1', bitDepth: 10, chromas: ['420'] },
  2: { codec: 'hevc', code: 'hev1', bitDepth: 10, chromas: ['400', '420', '444'] },
  3: { codec: 'vvc', code: 'vvc1', bitDepth: 10, chromas: ['400', '420'] },
  4: { codec: 'hevc', code: 'hev1', bitDepth: 8, chromas: ['420'] },
};
const MP4RA = 127;
const CODECS_BY_PREFIX: Record<string, Codec> = { avc: 'avc', hev: 'hevc', hvc: 'hevc', vvc: 'vvc', vvi: 'vvc' };

function checkSignalling({ ptl, toolset, group }: CheckedGroup, report: Report): void {
  const isStill = ptl.value.profile_toolset_constraints_information?.ptc_one_v3c_frame_only_flag;
  report.expect('profile.reserved', ptl, 'ptl_profile_codec_group_idc', keysOf(CODEC_GROUPS));
  report.expect('profile.reserved', ptl, 'ptl_profile_toolset_idc', keysOf(TOOLSET_PROFILES));
  report.expect(
    'profile.reserved',
    ptl,
    'ptl_profile_reconstruction_idc',
    traitsOf(toolset).hasReconstructionProfiles ? keysOf(RECONSTRUCTIONS) : 255,
  );
  report.expect('profile.reserved', ptl, 'ptl_level_idc', [...LEVELS, ...(isStill ? [UNLIMITED_LEVEL] : [])]);
  report.expect('profile.max-decodes-bits', ptl, 'ptl_max_decodes_idc', 15, 'in the first edition', {
    knownIn: traitsOf(toolset).referenceProgram === 'TMIV' ? 'TMIV' : undefined,
  });
  const count = group.videos.filter(({ id }) => id.component !== 'packed').length;
  const enough = [...MAX_DECODES.flatMap((most, idc) => (most >= count ? idc : [])), 15];
  report.expect('profile.max-decodes', ptl, 'ptl_max_decodes_idc', enough, `for ${count} video(s)`);
}

function checkConstraints({ ptl, vps, atlases, group, toolset }: CheckedGroup, report: Report): void {
  const ptc = child(ptl, 'profile_toolset_constraints_information');
  if (!ptc) return;
  const [rule, why, { value }] = ['profile.constraint', 'by the toolset constraints', ptc] as const;
  report.expect(rule, ptc, 'ptc_num_reserved_constraint_bytes', 0);
  if (group.frameCount > 1)
    report.expect(rule, ptc, 'ptc_one_v3c_frame_only_flag', 0, `as there are ${group.frameCount} frames`);
  // Its four bits cannot count the 64 atlases that its absence allows, so their highest value is taken as no limit.
  if (value.ptc_max_atlas_count_minus1 < 15)
    report.expect(rule, vps, 'vps_atlas_count_minus1', { max: value.ptc_max_atlas_count_minus1 }, why);
  for (const { id, sequenceSets } of atlases) {
    report.expect(rule, vps, ['vps_map_count_minus1', id], { max: value.ptc_max_map_count_minus1 }, why);
    if (value.ptc_multiple_map_streams_constraint_flag)
      report.expect(rule, vps, ['vps_multiple_map_streams_present_flag', id], 0, why);
    const ai = child(vps, ['attribute_information', id]);
    for (let i = 0; i < (ai?.value.ai_attribute_count ?? 0); i++) {
      report.expect(
        rule,
        ai,
        ['ai_attribute_dimension_minus1', i],
        { max: value.ptc_attribute_max_dimension_minus1 },
        why,
      );
      report.expect(
        rule,
        ai,
        ['ai_attribute_dimension_partitions_minus1', i],
        { max: value.ptc_attribute_max_dimension_partitions_minus1 },
        why,
      );
    }
    for (const asps of sequenceSets) {
      if (value.ptc_eom_constraint_flag) report.expect(rule, asps, 'asps_eom_patch_enabled_flag', 0, why);
      if (value.ptc_plr_constraint_flag) report.expect(rule, asps, 'asps_plr_enabled_flag', 0, why);
      if (value.ptc_no_eight_orientations_constraint_flag)
        report.expect(rule, asps, 'asps_use_eight_orientations_flag', 0, why);
      // MIV needs this flag for its view IDs, and has no 45 degree planes.
      if (value.ptc_no_45degree_projection_patch_constraint_flag && traitsOf(toolset).hasPlanes)
        report.expect(rule, asps, 'asps_extended_projection_enabled_flag', 0, why);
    }
  }
}

function codecIdOf(vps: Vps, { id: { atlas, component, attribute, aux } }: SubBitstream): number | undefined {
  const [gi, ai] = [vps.geometry_information?.[atlas], vps.attribute_information?.[atlas]];
  if (component === 'occupancy') return vps.occupancy_information?.[atlas]?.oi_occupancy_codec_id;
  if (component === 'geometry') return aux ? gi?.gi_auxiliary_geometry_codec_id : gi?.gi_geometry_codec_id;
  if (component === 'attribute')
    return (aux ? ai?.ai_auxiliary_attribute_codec_id : ai?.ai_attribute_codec_id)?.[attribute];
  return findExtension(vps, 'vps_packed_video_extension')?.packing_information?.[atlas]?.pin_codec_id;
}

/** Gives the four-character code of each codec ID. */
function checkMappings({ subBitstreams, ptl }: CheckedGroup, report: Report): Map<number | undefined, string> {
  const codes = new Map<number | undefined, string>();
  const allowed = GROUPS[ptl.value.ptl_profile_codec_group_idc]?.code;
  for (const message of subBitstreams.flatMap(({ nals }) => seiOf(nals))) {
    const mapping = child(message, 'component_codec_mapping') as Placed<ComponentCodecMapping> | undefined;
    for (const [i, found] of (mapping?.value.ccm_codec_4cc ?? []).entries()) {
      codes.set(mapping!.value.ccm_codec_id![i], found);
      if (allowed === undefined || found === allowed) continue;
      const knownIn = found === 'vvi1' && allowed === 'vvc1' ? 'TMC2' : undefined;
      report.add(
        'profile.codec-mapping',
        below(mapping!.place, 'ccm_codec_4cc', i),
        `the mapping names ${JSON.stringify(found)}, and the codec group is ${allowed}`,
        { found, allowed, knownIn },
      );
    }
  }
  return codes;
}

function checkVideo(
  { group, ptl, vps }: CheckedGroup,
  video: SubBitstream,
  codes: Map<number | undefined, string>,
  report: Report,
): void {
  const idc = ptl.value.ptl_profile_codec_group_idc;
  const [name, supported, codecId] = [`video ${videoName(video.id)}`, GROUPS[idc], codecIdOf(vps.value, video)];
  const groupPlace = below(ptl.place, 'ptl_profile_codec_group_idc');
  if (idc === MP4RA && codecId !== undefined && !codes.has(codecId)) {
    report.add('profile.codec-mapping', groupPlace, `no codec mapping names codec ID ${codecId} of ${name}`, {
      found: codecId,
      allowed: 'an ID that is mapped',
    });
  }
  const [found, allowed] = [
    video.index.codec,
    supported?.codec ?? CODECS_BY_PREFIX[codes.get(codecId)?.slice(0, 3) ?? ''],
  ];
  if (allowed && found !== allowed)
    return report.add(
      'profile.codec',
      groupPlace,
      `${name} is ${found.toUpperCase()}, and is signalled as ${allowed.toUpperCase()}`,
      { found, allowed },
    );
  for (const { format, place } of supported ? formatsOf(group, video) : []) {
    const say = (has: string, supports: string, knownIn?: string): void =>
      report.add('profile.video-format', place, `${name} has ${has}, and ${CODEC_GROUPS[idc]} supports ${supports}`, {
        found: has,
        allowed: supports,
        knownIn,
      });
    const chromas = supported!.chromas.filter(
      (chroma) => chroma !== '444' || video.id.component === 'attribute' || video.id.component === 'packed',
    );
    const ratio = (chroma: string): string => [...chroma].join(':');
    if (!chromas.includes(format.chroma)) say(ratio(format.chroma), chromas.map(ratio).join(' or '));
    if (format.bitDepth > supported!.bitDepth) say(`${format.bitDepth} bits`, `at most ${supported!.bitDepth} bits`);
    if (format.undecodableTool === 'screen content coding')
      say(format.undecodableTool, 'no such tools', idc === 2 ? 'TMC2' : undefined);
  }
}

export default family({
  title: 'Profile signalling and codec group',
  order: 15,
  rules,
  check(group, report) {
    checkSignalling(group, report);
    checkConstraints(group, report);
    const codes = checkMappings(group, report);
    for (const video of group.group.videos) checkVideo(group, video, codes, report);
  },
});
