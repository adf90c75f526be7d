import type { Asps } from '../../syntax/atlas/asps';
import { traitsOf } from '../../toolsets';
import { payloadsOf, type CheckedAtlas, type CheckedGroup } from '../checked-group';
import { below, family, isSameContent, type Placed, type Reporter } from '../rule';

const rules = {
  'asps.against-vps': {
    clause: 'V3C 8.4.6.1.1',
    says: 'An ASPS has the frame size and map count of the VPS, and auxiliary video only if the VPS has.',
  },
  'asps.eom': {
    clause: 'V3C 8.4.6.1.1',
    says: 'EOM patches need lossless occupancy that is deep enough for their code words.',
  },
  'asps.plr-and-deinterleaving': {
    clause: 'V3C 8.4.6.1.1',
    says: 'Point local reconstruction and pixel deinterleaving are not both enabled.',
  },
  'asps.projections': {
    clause: 'V3C H.8.4.6.1.1',
    says: 'With extended projections, V-PCC has 18 of them.',
    departure: 'TMC2 signals 10 or 14 when it uses only some of the 45 degree planes.',
  },
  'asps.activation': {
    clause: 'V3C 8.4.5.3.2',
    says: 'One ASPS, with one content, is active for a whole coded atlas sequence.',
  },
  'afps.activation': { clause: 'V3C 8.4.5.3.2', says: 'The active AFPS does not change between the tiles of a frame.' },
  'afps.long-term-bits': {
    clause: 'V3C 8.4.6.2.1',
    says: 'An AFPS has further bits for long-term references only if the ASPS allows such references.',
    departure: 'TMC2 up to release 15 writes 4.',
  },
  'afps.empty-extension': {
    clause: 'V3C 8.4.6.2.1',
    says: 'A V-PCC AFPS has no extension.',
    departure: 'TMC2 sets the flag, and follows it with eight zero bits.',
  },
  'aaps.missing': {
    clause: 'V3C 8.4.5.3.2',
    says: 'The AAPS that a tile refers to comes before it.',
    departure: 'TMC2 and TMIV refer to AAPS 0, and write none.',
  },
  'sets.reserved-extension': {
    clause: 'V3C 8.4.6',
    says: 'The reserved extension bits of parameter sets and common atlas frames are 0.',
  },
};

type Report = Reporter<keyof typeof rules>;

function checkAsps(
  { vps, toolset }: CheckedGroup,
  { id, description }: CheckedAtlas,
  asps: Placed<Asps>,
  report: Report,
): void {
  const { value } = asps;
  report.expect('asps.against-vps', asps, 'asps_frame_width', vps.value.vps_frame_width[id]!, 'as in the VPS');
  report.expect('asps.against-vps', asps, 'asps_frame_height', vps.value.vps_frame_height[id]!, 'as in the VPS');
  report.expect('asps.against-vps', asps, 'asps_map_count_minus1', description.mapCount - 1, 'as in the VPS');
  if (!description.hasAuxiliaryVideo)
    report.expect(
      'asps.against-vps',
      asps,
      'asps_auxiliary_video_enabled_flag',
      0,
      'as the VPS announces no auxiliary video',
    );
  const { occupancy } = description;
  if (occupancy?.threshold)
    report.expect(
      'asps.eom',
      asps,
      'asps_eom_patch_enabled_flag',
      0,
      `as the occupancy threshold is ${occupancy.threshold}`,
    );
  if (occupancy)
    report.expect(
      'asps.eom',
      asps,
      'asps_eom_fix_bit_count_minus1',
      { max: occupancy.bitDepth - 2 },
      `for ${occupancy.bitDepth}-bit occupancy`,
    );
  if (value.asps_pixel_deinterleaving_enabled_flag)
    report.expect('asps.plr-and-deinterleaving', asps, 'asps_plr_enabled_flag', 0, 'with pixel deinterleaving');
  if (traitsOf(toolset).hasPlanes && value.asps_extended_projection_enabled_flag) {
    const knownIn = [9, 13].includes(value.asps_max_number_projections_minus1) ? 'TMC2' : undefined;
    report.expect('asps.projections', asps, 'asps_max_number_projections_minus1', 17, 'in V-PCC', { knownIn });
  }
  report.expect('sets.reserved-extension', asps, 'asps_extension_5bits', 0);
}

function checkActivation({ toolset }: CheckedGroup, { accessUnits }: CheckedAtlas, report: Report): void {
  for (const [i, unit] of accessUnits.entries()) {
    const { header } = unit.tiles[0]!;
    if (i > 0 && !unit.startsSequence && !isSameContent(unit.asps, accessUnits[i - 1]!.asps)) {
      const details = {
        found: `ASPS ${unit.asps.asps_atlas_sequence_parameter_set_id}, with other content`,
        allowed: 'the ASPS of the frame before',
      };
      report.add(
        'asps.activation',
        below(header.place, 'ath_atlas_frame_parameter_set_id'),
        'the active ASPS changes within a coded atlas sequence',
        details,
      );
    }
    const betweenTiles = unit.nals.slice(unit.nals.indexOf(unit.coded[0]!), unit.nals.indexOf(unit.coded.at(-1)!));
    for (const { value, place } of payloadsOf(betweenTiles, 'atlas_frame_parameter_set_rbsp')) {
      if (
        value.afps_atlas_frame_parameter_set_id !== unit.afps.afps_atlas_frame_parameter_set_id ||
        isSameContent(value, unit.afps)
      )
        continue;
      report.add('afps.activation', place, 'the active AFPS is replaced between the tiles of a frame', {
        found: 'other content',
        allowed: 'the same content',
      });
    }
    const found = header.value.ath_atlas_adaptation_parameter_set_id;
    if (unit.frame && !unit.frame.aaps) {
      const knownIn = found === 0 ? traitsOf(toolset).referenceProgram : undefined;
      const place = below(header.place, 'ath_atlas_adaptation_parameter_set_id');
      report.add('aaps.missing', place, `no AAPS with ID ${found} comes before the tile`, {
        found,
        allowed: 'the ID of an earlier AAPS',
        knownIn,
      });
    }
  }
}

export default family({
  title: 'Atlas parameter sets',
  order: 5,
  rules,
  check(group, report) {
    for (const atlas of group.atlases) {
      for (const asps of atlas.sequenceSets) checkAsps(group, atlas, asps, report);
      for (const afps of atlas.frameSets) {
        if (!afps.asps.asps_long_term_ref_atlas_frames_flag)
          report.expect(
            'afps.long-term-bits',
            afps,
            'afps_additional_lt_afoc_lsb_len',
            0,
            'without long-term references',
            {
              knownIn:
                traitsOf(group.toolset).referenceProgram === 'TMC2' && afps.value.afps_additional_lt_afoc_lsb_len === 4
                  ? 'TMC2'
                  : undefined,
            },
          );
        report.expect('sets.reserved-extension', afps, 'afps_extension_7bits', 0);
        if (traitsOf(group.toolset).hasPlanes && !afps.value.afps_extension_7bits) {
          report.expect('afps.empty-extension', afps, 'afps_extension_present_flag', 0, '', {
            knownIn: afps.value.afps_miv_extension ? undefined : 'TMC2',
          });
        }
      }
      checkActivation(group, atlas, report);
    }
    for (const { nals } of group.subBitstreams) {
      for (const aaps of payloadsOf(nals, 'atlas_adaptation_parameter_set_rbsp'))
        report.expect('sets.reserved-extension', aaps, 'aaps_extension_7bits', 0);
      for (const casps of payloadsOf(nals, 'common_atlas_sequence_parameter_set_rbsp'))
        report.expect('sets.reserved-extension', casps, 'casps_extension_6bits', 0);
      for (const caf of payloadsOf(nals, 'common_atlas_frame_rbsp'))
        report.expect('sets.reserved-extension', caf, 'caf_extension_7bits', 0);
    }
  },
});
