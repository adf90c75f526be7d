import { orientationOf } from '../../atlas/orientation';
import { inForceAt } from '../../stream/timing';
import type { Asps } from '../../syntax/atlas/asps';
import { AttributeType } from '../../syntax/v3c/video-information';
import { traitsOf } from '../../toolsets';
import {
  payloadsOf,
  placedExtension,
  placedMivExtension,
  type CheckedAtlas,
  type CheckedGroup,
} from '../checked-group';
import { below, child, family, type Placed, type Reporter } from '../rule';
import { describeBox, placeOfPatch } from './patches';

const rules = {
  'miv.bit-depth': { clause: 'MIV 8.4.1', says: 'The geometry bit depths of an ASPS are those of the VPS.' },
  'miv.against-vps': {
    clause: 'MIV 8.4.2.3',
    says: 'The MIV extensions of the ASPS and CASPS agree with that of the VPS.',
  },
  'miv.scale-factor': { clause: 'MIV 8.4.2.3', says: 'The geometry scale factors divide the size of the atlas.' },
  'miv.offset-depth': { clause: 'MIV 8.4.2.3', says: 'Attribute offsets have no more bits than the texture.' },
  'miv.patch-view': { clause: 'MIV 8.4.2.7', says: 'The projection ID of a patch is the ID of a view.' },
  'miv.patch-outside-view': {
    clause: 'MIV H.2.1',
    severity: 'warning',
    says: 'A patch lies wholly beyond the projection plane of its view.',
  },
} as const;

type Report = Reporter<keyof typeof rules>;

function checkAsps(
  { vps }: CheckedGroup,
  { description: { geometry, attributes } }: CheckedAtlas,
  asps: Placed<Asps>,
  report: Report,
): void {
  if (geometry) {
    report.expect('miv.bit-depth', asps, 'asps_geometry_3d_bit_depth_minus1', geometry.bitDepth3d - 1, 'as in the VPS');
    report.expect('miv.bit-depth', asps, 'asps_geometry_2d_bit_depth_minus1', geometry.bitDepth - 1, 'as in the VPS');
  }
  const [asme, vme] = [child(asps, 'asps_miv_extension'), placedMivExtension(vps)?.value];
  if (vme) {
    report.expect(
      'miv.against-vps',
      asme,
      'asme_embedded_occupancy_enabled_flag',
      vme.vme_embedded_occupancy_enabled_flag,
      'as in the VPS',
    );
    report.expect(
      'miv.against-vps',
      asme,
      'asme_geometry_scale_enabled_flag',
      vme.vme_geometry_scale_enabled_flag,
      'as in the VPS',
    );
    if (!vme.vme_occupancy_scale_enabled_flag)
      report.expect('miv.against-vps', asme, 'asme_occupancy_scale_enabled_flag', 0, 'as in the VPS');
  }
  if (!placedExtension(vps, 'vps_miv_2_extension')?.value.vme_colorized_geometry_enabled_flag) {
    report.expect(
      'miv.against-vps',
      child(asps, 'asps_miv_2_extension'),
      'asme_colorized_geometry_enabled_flag',
      0,
      'as in the VPS',
    );
  }
  for (const [axis, side] of [
    ['x', 'width'],
    ['y', 'height'],
  ] as const) {
    const name = `asme_geometry_scale_factor_${axis}_minus1` as const;
    const [found, size] = [asme?.value[name] ?? 0, asps.value[`asps_frame_${side}`]];
    if (size % (found + 1) === 0) continue;
    report.add(
      'miv.scale-factor',
      below(asme!.place, name),
      `the geometry scale factor ${found + 1} does not divide the ${side} of ${size}`,
      { found, allowed: `one less than a divisor of ${size}` },
    );
  }
  const texture = attributes.find(({ type }) => type === AttributeType.TEXTURE);
  if (texture)
    report.expect(
      'miv.offset-depth',
      asme,
      'asme_patch_attribute_offset_bit_depth_minus1',
      { max: texture.bitDepth - 1 },
      `for ${texture.bitDepth}-bit texture`,
    );
}

function checkPatches({ group }: CheckedGroup, { accessUnits }: CheckedAtlas, report: Report): void {
  const commonFrames = group.common?.frames ?? [];
  const starts = group.firstFramesOf(commonFrames);
  for (const unit of accessUnits) {
    const views = new Map(inForceAt(commonFrames, starts, unit.place.frame ?? 0)?.views.map((view) => [view.id, view]));
    for (const patch of views.size > 0 ? (unit.frame?.patches ?? []) : []) {
      if (patch.type !== 'projected') continue;
      const { projectionId: id, offsetU: x, offsetV: y } = patch;
      const [view, place] = [views.get(id), placeOfPatch(unit, patch)];
      if (!view) {
        const at = patch.mode === 'intra' ? below(place, 'patch_data_unit', 'pdu_projection_id') : place;
        report.add('miv.patch-view', at, `patch ${patch.index} is of view ${id}, and no view has that ID`, {
          found: id,
          allowed: 'the ID of a view',
        });
      } else if (x >= view.width || y >= view.height) {
        const [width, height] = orientationOf(patch.orientation).isSwapped
          ? [patch.box.height, patch.box.width]
          : [patch.box.width, patch.box.height];
        const [found, allowed] = [describeBox({ x, y, width, height }), `within ${view.width}×${view.height}`];
        report.add(
          'miv.patch-outside-view',
          place,
          `patch ${patch.index} covers ${found} of view ${id}, which is ${view.width}×${view.height}`,
          { found, allowed },
        );
      }
    }
  }
}

export default family({
  title: 'MIV atlases',
  order: 13,
  rules,
  check(group, report) {
    if (!traitsOf(group.toolset).hasViews) return;
    for (const atlas of group.atlases) {
      for (const asps of atlas.sequenceSets) checkAsps(group, atlas, asps, report);
      checkPatches(group, atlas, report);
    }
    const estimates = placedExtension(group.vps, 'vps_miv_2_extension')?.value.vme_decoder_side_depth_estimation_flag;
    for (const casps of estimates === undefined
      ? []
      : payloadsOf(group.common?.nals ?? [], 'common_atlas_sequence_parameter_set_rbsp')) {
      report.expect(
        'miv.against-vps',
        child(casps, 'casps_miv_2_extension'),
        'casme_decoder_side_depth_estimation_flag',
        estimates!,
        'as in the VPS',
      );
    }
  },
});
