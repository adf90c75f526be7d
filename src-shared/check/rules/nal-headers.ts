import { isIrap, isSei, isTile, NAL_TYPE_NAMES, NalType, nalTypeName } from '../../syntax/atlas/nal-types';
import { traitsOf } from '../../toolsets';
import type { CheckedGroup, CheckedNal, NalRun } from '../checked-group';
import { below, child, family, type Allowed, type Reporter } from '../rule';

const rules = {
  'nal.reserved-type': { clause: 'V3C 8.4.5.2', says: 'No NAL unit has a reserved type.' },
  'nal.misplaced': {
    clause: 'V3C 8.4.5.2',
    says: 'Tiles and their parameter sets are in atlas data; a CASPS and common atlas frames are in common atlas data.',
  },
  'nal.layer': {
    clause: 'V3C 8.4.5.2',
    severity: 'warning',
    says: 'A NAL unit is in a layer above 0, which no profile decodes.',
  },
  'nal.temporal-id': {
    clause: 'V3C 8.4.5.2',
    says: 'The temporal ID of a NAL unit fits its type and its access unit.',
  },
  'nal.mixed-types': {
    clause: 'V3C 8.4.5.2',
    says: 'All tiles of a frame have one NAL unit type.',
    departure: 'TMC2 chooses between NAL_TRAIL_N and NAL_TRAIL_R tile by tile.',
  },
  'nal.not-empty': { clause: 'V3C 8.4.6.6', says: 'An end of sequence or of bitstream has no payload.' },
} as const;

type Report = Reporter<keyof typeof rules>;

const FIRST_UNSPECIFIED_TYPE = 53;
const isEnd = (type: number): boolean => type === NalType.EOS || type === NalType.EOB;

function checkType(nal: CheckedNal, isCommon: boolean, report: Report): void {
  const { type: found, place, value } = nal;
  const typePlace = below(place, 'nal_unit_header', 'nal_unit_type');
  const layer = value.nal_unit_header?.nal_layer_id ?? 0;
  if (layer > 0) {
    const message = `the NAL unit is in layer ${layer}, and is passed over`;
    return report.add('nal.layer', below(place, 'nal_unit_header', 'nal_layer_id'), message, {
      found: layer,
      allowed: '0',
    });
  }
  if (found >= 0 && found < FIRST_UNSPECIFIED_TYPE && !(found in NAL_TYPE_NAMES)) {
    report.add('nal.reserved-type', typePlace, `NAL unit type ${found} is reserved`, {
      found,
      allowed: 'a type of Table 4',
    });
  }
  const isOfCommon = found >= NalType.CASPS && found <= NalType.CAF_TRAIL;
  const isOfAtlas = isTile(found) || found === NalType.ASPS || found === NalType.AFPS;
  if (isCommon ? isOfAtlas : isOfCommon) {
    const where = isCommon ? 'common atlas data' : 'the data of an atlas';
    report.add('nal.misplaced', typePlace, `${nalTypeName(found)} has no place in ${where}`, {
      found,
      allowed: `a type for ${where}`,
    });
  }
  // Encoders close these with trailing bits, which do no harm.
  if (isEnd(found) && value.rbsp_byte !== undefined && value.rbsp_byte !== '80') {
    const size = value.rbsp_byte.length / 2;
    report.add('nal.not-empty', below(place, 'rbsp_byte'), `${nalTypeName(found)} has ${size} byte(s) of payload`, {
      found: size,
      allowed: '0',
    });
  }
}

/** What nal_temporal_id_plus1 may be, and why. */
function temporalRange({ type }: CheckedNal, unit: NalRun): [Allowed, string] {
  const own = unit.temporalId + 1;
  if (isIrap(type) || isEnd(type) || type === NalType.ASPS) return [1, `for ${nalTypeName(type)}`];
  if (type >= NalType.TSA_N && type <= NalType.STSA_R && own === 1) return [{ min: 2 }, `for ${nalTypeName(type)}`];
  const mayBeHigher = isSei(type) || type === NalType.AFPS || type >= NalType.AAPS;
  return [mayBeHigher ? { min: own } : own, 'in this access unit'];
}

function checkAccessUnit({ toolset }: CheckedGroup, unit: NalRun, report: Report): void {
  for (const nal of unit.nals) {
    if (nal.temporalId >= 0 && unit.temporalId >= 0)
      report.expect(
        'nal.temporal-id',
        child(nal, 'nal_unit_header'),
        'nal_temporal_id_plus1',
        ...temporalRange(nal, unit),
      );
  }
  for (const nal of unit.coded) {
    const isKnown =
      traitsOf(toolset).referenceProgram === 'TMC2' && Math.max(nal.type, unit.nalType) === NalType.TRAIL_R;
    report.expect(
      'nal.mixed-types',
      child(nal, 'nal_unit_header'),
      'nal_unit_type',
      unit.nalType,
      'as in the first tile',
      { knownIn: isKnown ? 'TMC2' : undefined },
    );
  }
}

export default family({
  title: 'NAL unit headers',
  order: 3,
  rules,
  check(group, report) {
    for (const data of group.subBitstreams) {
      for (const nal of data.nals) checkType(nal, data === group.common, report);
      for (const unit of data.accessUnits) checkAccessUnit(group, unit, report);
    }
  },
});
