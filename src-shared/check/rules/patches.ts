import { planeOf } from '../../atlas/far-planes';
import type { AtlasFrame, Patch } from '../../atlas/frame';
import { homeOf } from '../../atlas/placement';
import { sumOf } from '../../base/math';
import { isInside, type Box } from '../../space/box';
import { rangeBitDepth } from '../../syntax/atlas/patches';
import type { PatchInformation } from '../../syntax/atlas/tile';
import type { CheckedAccessUnit } from '../checked-group';
import { below, child, family, type Place, type Placed, type Reporter } from '../rule';

const rules = {
  'patch.outside-tile': {
    clause: 'V3C 9.2.5.1',
    says: "A patch lies inside its tile, or inside the tile's rows of the auxiliary video.",
  },
  'patch.size': { clause: 'V3C 9.2.5.1', says: 'A patch is at least one sample wide and high.' },
  'patch.3d-range': {
    clause: 'V3C 9.2.5.1',
    says: 'The 3D offsets and the depth range of a patch fit the bit depths of the ASPS.',
  },
  'patch.eom-points': {
    clause: 'V3C 8.4.7.8',
    severity: 'warning',
    says: 'An EOM patch has fewer samples than points, so that some points have no attributes in it.',
  },
  'patch.raw-points': {
    clause: 'V3C 8.4.7.7',
    says: 'A RAW patch has three samples for each of its points.',
    departure: 'TMC2 has more points than the formula allows, which counts the size in coded steps and not in samples.',
  },
  'patch.raw-offset-bits': {
    clause: 'V3C 8.4.7.7',
    says: 'The offsets of a RAW patch have no bits when the 2D bit depth exceeds the 3D bit depth.',
    departure: 'TMC2 then writes some 250 zero bits for each, which its own decoder does not expect.',
  },
  'patch.eom-association': {
    clause: 'V3C 8.4.7.8',
    says: 'An EOM patch is associated with projected patches of its tile.',
  },
  'patch.size-reading': {
    clause: 'V3C 9.2.5.1',
    says: 'The coded size of a patch is its size in the atlas.',
    departure: "TMC2 codes it along the patch's own axes, so that it is swapped for a turned patch.",
  },
  'patch.origin-reading': {
    clause: 'V3C 9.2.5.1',
    says: 'The coded position of a patch counts from its tile.',
    departure: 'TMIV counts it from the atlas.',
  },
  'patch.plane-reading': {
    clause: 'V3C H.11.5',
    says: 'The depth offset of a patch counts from the origin.',
    departure: 'Up to release 21, TMC2 counts it from the top of the 3D range for a plane on the far side.',
  },
} as const;

type Report = Reporter<keyof typeof rules>;

export const describeBox = ({ x, y, width, height }: Box): string => `${width}×${height} at (${x}, ${y})`;

export const placeOfPatch = (unit: CheckedAccessUnit, patch: Patch): Place => ({
  ...unit.place,
  ...patch.address,
  patch: patch.index,
});

function checkPlacement(frame: AtlasFrame, patch: Patch, place: Place, report: Report): void {
  const tile = frame.tiles[patch.tileIndex]!;
  const [home, found] = [homeOf(patch, tile), describeBox(patch.box)];
  if (patch.w < 1 || patch.h < 1)
    return report.add('patch.size', place, `patch ${patch.index} is ${patch.w}×${patch.h} samples`, {
      found: `${patch.w}×${patch.h}`,
      allowed: 'at least 1×1',
    });
  if (home && !isInside(patch.box, home)) {
    const message = `patch ${patch.index}, ${found}, leaves ${patch.isAuxiliary ? 'the auxiliary rows of ' : ''}tile ${tile.id}, ${describeBox(home)}`;
    report.add('patch.outside-tile', place, message, { found, allowed: `inside ${describeBox(home)}` });
  }
  if (patch.box.width !== patch.w) {
    const message = `patch ${patch.index} is coded as ${patch.w}×${patch.h}, and is taken to cover ${found} because it is turned`;
    report.add('patch.size-reading', place, message, {
      found: 'the size before orientation',
      allowed: 'the size in the atlas',
      knownIn: 'TMC2',
    });
  }
  if (frame.conventions.patchOrigin === 'atlas' && tile.box.x + tile.box.y > 0) {
    const message = `the position of patch ${patch.index} is taken to count from the atlas, not from tile ${tile.id}`;
    report.add('patch.origin-reading', place, message, {
      found: 'from the atlas',
      allowed: 'from the tile',
      knownIn: 'TMIV',
    });
  }
  if (patch.type === 'projected' && planeOf(patch, frame) !== patch.offsetD) {
    const message = `the depth offset of patch ${patch.index}, ${patch.offsetD}, is taken to count from the top of the 3D range, as in TMC2 up to release 21`;
    report.add('patch.plane-reading', place, message, {
      found: 'from the top',
      allowed: 'from the origin',
      knownIn: 'TMC2',
    });
  }
}

function checkRanges(frame: AtlasFrame, patch: Patch, place: Place, report: Report): void {
  const most3d = 2 ** (frame.asps.asps_geometry_3d_bit_depth_minus1 + 1) - 1;
  const values = [
    ['offset u', patch.offsetU, most3d],
    ['offset v', patch.offsetV, most3d],
    ['offset d', patch.offsetD, most3d],
    ['depth range', patch.rangeD, 2 ** rangeBitDepth(frame) - 1],
  ] as const;
  for (const [name, found, most] of values) {
    if (found < 0 || found > most)
      report.add('patch.3d-range', place, `the ${name} of patch ${patch.index} is ${found}, and must be 0 to ${most}`, {
        found,
        allowed: `0 to ${most}`,
      });
  }
}

function checkEomPoints(patch: Patch, place: Place, report: Report): void {
  const [found, samples] = [sumOf(patch.eom ?? [], ({ pointCount }) => pointCount), patch.w * patch.h];
  if (found > samples)
    report.add('patch.eom-points', place, `EOM patch ${patch.index} has ${found} points and ${samples} samples`, {
      found,
      allowed: `at most ${samples}`,
    });
}

function checkUnprojected(frame: AtlasFrame, patch: Patch, data: Placed<PatchInformation>, report: Report): void {
  const raw = child(data, 'raw_patch_data_unit');
  if (raw) {
    const lastFor = (samples: number): number => Math.floor(samples / 3) - 1;
    const fits = raw.value.rpdu_points_minus1 <= lastFor(patch.w * patch.h);
    const samples = fits
      ? (raw.value.rpdu_2d_size_x_minus1 + 1) * (raw.value.rpdu_2d_size_y_minus1 + 1)
      : patch.w * patch.h;
    const why = fits ? 'by the formula, although the patch has room' : `for ${patch.w}×${patch.h} samples`;
    report.expect('patch.raw-points', raw, 'rpdu_points_minus1', { max: lastFor(samples) }, why, {
      knownIn: fits ? 'TMC2' : undefined,
    });
    const found = raw.value.rpdu_surplus_zero_bits?.length;
    if (found)
      report.add(
        'patch.raw-offset-bits',
        below(raw.place, 'rpdu_surplus_zero_bits'),
        `the offsets of patch ${patch.index} take ${found} bits, and must take none`,
        { found, allowed: '0', knownIn: 'TMC2' },
      );
  }
  const eom = child(data, 'eom_patch_data_unit');
  for (const [i, found] of (eom?.value.epdu_associated_patch_idx ?? []).entries()) {
    const other = frame.patches[patch.index - patch.indexInTile + found];
    const isInTile = other?.tileIndex === patch.tileIndex;
    if (isInTile && other.type === 'projected') continue;
    const message = `EOM patch ${patch.index} is associated with patch ${found} of its tile, which is ${isInTile ? 'not projected' : 'not there'}`;
    report.add('patch.eom-association', below(eom!.place, 'epdu_associated_patch_idx', i), message, {
      found,
      allowed: 'a projected patch of the tile',
    });
  }
}

function checkFrame(unit: CheckedAccessUnit, frame: AtlasFrame, report: Report): void {
  const layers = new Map(unit.tiles.map(({ header, layer }) => [header.value.ath_id, layer.value]));
  for (const patch of frame.patches) {
    const place = placeOfPatch(unit, patch);
    checkPlacement(frame, patch, place, report);
    checkRanges(frame, patch, place, report);
    checkEomPoints(patch, place, report);
    const value = layers.get(frame.tiles[patch.tileIndex]!.id)?.atlas_tile_data_unit.patch_information_data?.[
      patch.indexInTile
    ];
    if (value && patch.type !== 'projected') checkUnprojected(frame, patch, { value, place }, report);
  }
}

export default family({
  title: 'Patches',
  order: 8,
  rules,
  check({ atlases }, report) {
    for (const unit of atlases.flatMap(({ accessUnits }) => accessUnits))
      if (unit.frame) checkFrame(unit, unit.frame, report);
  },
});
