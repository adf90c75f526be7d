import {
  followsItsFrame,
  isIrap,
  isLeading,
  isRasl,
  isSei,
  isTile,
  NalType,
  nalTypeName,
} from '../../syntax/atlas/nal-types';
import { TileType } from '../../syntax/atlas/tile-header';
import { traitsOf } from '../../toolsets';
import {
  seiOf,
  type CheckedAccessUnit,
  type CheckedNal,
  type CheckedSubBitstream,
  type NalRun,
} from '../checked-group';
import { below, family, type Place, type Reporter } from '../rule';

const rules = {
  'order.first-frame': {
    clause: 'V3C 8.4.2.5.3',
    says: 'A coded V3C sequence starts with a GIDR, GBLA or GCRA atlas frame.',
    departure: 'TMC2 and TMIV start with NAL_IDR_N_LP.',
  },
  'order.after-end': {
    clause: 'V3C 8.4.5.3.3',
    says: 'A random access frame follows an end of sequence, and nothing follows an end of bitstream.',
  },
  'order.in-access-unit': {
    clause: 'V3C 8.4.5.3.4',
    says: 'A delimiter comes first; parameter sets and prefix SEI come before the last tile; filler and suffix SEI come after the first.',
    departure: "TMIV's tools put geometry assistance SEI behind the last tile.",
  },
  'order.delimiter-type': {
    clause: 'V3C 8.4.6.5',
    says: 'A frame has only the tile types that its delimiter announces.',
  },
  'order.leading-frame': {
    clause: 'V3C 8.4.5.2',
    says: 'The frames that are output before their random access frame, and only those, are RADL or RASL frames of a kind that it allows, and they come before its trailing frames.',
  },
  'order.repeated-count': {
    clause: 'V3C 9.2.4.1',
    says: 'No two frames of a coded atlas sequence have the same order count.',
  },
  'order.idr-count': {
    clause: 'V3C A.6.1',
    says: 'An IDR frame has an order count of 0.',
    departure: 'In all-intra streams TMC2 counts on through the IDR frames.',
  },
};

type Report = Reporter<keyof typeof rules>;

const typePlace = ({ place }: { place: Place }): Place => below(place, 'nal_unit_header', 'nal_unit_type');
const isDelimiter = (type: number): boolean => type === NalType.AUD || type === NalType.V3C_AUD;
const isIdr = (type: number): boolean => type >= NalType.IDR_W_RADL && type <= NalType.GIDR_N_LP;

/** The random access types at which the video has a random access point too. */
export const GLOBAL_ACCESS_TYPES: readonly number[] = [
  NalType.GBLA_W_LP,
  NalType.GBLA_W_RADL,
  NalType.GBLA_N_LP,
  NalType.GIDR_W_RADL,
  NalType.GIDR_N_LP,
  NalType.GCRA,
];

function checkAccessUnit({ nals, coded }: NalRun, report: Report): void {
  const first = nals.indexOf(coded[0]!);
  // A tile that could not be read still stands for a frame that the units before it belong to.
  const last = nals.findLastIndex(({ type }) => isTile(type) || type === NalType.CAF_IDR || type === NalType.CAF_TRAIL);
  const end = nals.findIndex(({ type }) => type === NalType.EOS);
  const faultOf = ({ type }: CheckedNal, i: number): string | undefined => {
    if (isDelimiter(type) && i > 0) return 'first';
    if (followsItsFrame(type) && i < first) return 'after the first tile';
    if (end >= 0 && i > end && type !== NalType.EOB) return 'before the end of sequence';
    return !followsItsFrame(type) && i > last && type >= NalType.ASPS ? 'before the last tile' : undefined;
  };
  for (const [i, nal] of nals.entries()) {
    const allowed = faultOf(nal, i);
    if (!allowed) continue;
    const isKnown =
      isSei(nal.type) &&
      i > last &&
      seiOf([nal]).every(({ value }) => value.geometry_assistance ?? value.extended_geometry_assistance);
    const details = { found: `position ${i} of ${nals.length}`, allowed, knownIn: isKnown ? 'TMIV' : undefined };
    report.add(
      'order.in-access-unit',
      typePlace(nal),
      `${nalTypeName(nal.type)} must come ${allowed} in its access unit`,
      details,
    );
  }
}

function checkEnds({ nals }: CheckedSubBitstream, report: Report): void {
  let hasEnded = false;
  for (const [i, nal] of nals.entries()) {
    const found = nalTypeName(nal.type);
    if (nals[i - 1]?.type === NalType.EOB)
      report.add('order.after-end', typePlace(nal), `${found} follows the end of the bitstream`, {
        found,
        allowed: 'no NAL unit',
      });
    else if (hasEnded && isTile(nal.type) && !isIrap(nal.type)) {
      report.add('order.after-end', typePlace(nal), `${found} follows an end of sequence`, {
        found,
        allowed: 'an IDR, BLA or CRA frame',
      });
    }
    hasEnded = nal.type === NalType.EOS || (hasEnded && !isTile(nal.type));
  }
}

const TILE_TYPES_OF_FRAME_TYPE = [
  [TileType.I],
  [TileType.P, TileType.I],
  [TileType.P, TileType.I, TileType.SKIP],
  [TileType.SKIP],
];

function checkDelimiter({ nals, tiles }: CheckedAccessUnit, report: Report): void {
  const announced = nals[0]!.value.access_unit_delimiter_rbsp?.aframe_type as number;
  const allowed = TILE_TYPES_OF_FRAME_TYPE[announced];
  if (allowed)
    for (const { header } of tiles)
      report.expect('order.delimiter-type', header, 'ath_type', allowed, `as aframe_type is ${announced}`);
}

function leadingFault(unit: CheckedAccessUnit, access: CheckedAccessUnit, hasTrailing: boolean): string | undefined {
  const [name, accessName] = [nalTypeName(unit.nalType), nalTypeName(access.nalType)];
  const isBefore = unit.orderCount < access.orderCount;
  if (isBefore !== isLeading(unit.nalType))
    return `a frame that is output ${isBefore ? 'before' : 'after'} its random access frame cannot be ${name}`;
  if (!isBefore) return undefined;
  if (accessName.endsWith('N_LP') || (accessName.endsWith('W_RADL') && isRasl(unit.nalType)))
    return `${name} cannot follow ${accessName}`;
  return hasTrailing ? 'a leading frame comes after a trailing frame of the same random access frame' : undefined;
}

function checkFrames(units: readonly CheckedAccessUnit[], isVpcc: boolean, report: Report): void {
  let [access, hasTrailing, counts] = [undefined as CheckedAccessUnit | undefined, false, new Set<number>()];
  for (const [i, unit] of units.entries()) {
    const { header } = unit.tiles[0]!;
    if (unit.startsSequence) counts = new Set();
    if (counts.has(unit.orderCount)) {
      const message = `an earlier frame of the sequence has order count ${unit.orderCount} too`;
      report.add('order.repeated-count', below(header.place, 'ath_atlas_frm_order_cnt_lsb'), message, {
        found: unit.orderCount,
        allowed: 'a count that no other frame has',
      });
    }
    counts.add(unit.orderCount);
    if (isIdr(unit.nalType)) {
      const countsOn =
        isVpcc && i > 0 && unit.orderCount === i % 2 ** (unit.asps.asps_log2_max_atlas_frame_order_cnt_lsb_minus4 + 4);
      report.expect('order.idr-count', header, 'ath_atlas_frm_order_cnt_lsb', 0, 'in an IDR frame', {
        knownIn: countsOn ? 'TMC2' : undefined,
      });
    }
    if (isIrap(unit.nalType)) [access, hasTrailing] = [unit, false];
    else if (access) {
      const fault = leadingFault(unit, access, hasTrailing);
      if (fault)
        report.add('order.leading-frame', typePlace(unit), fault, {
          found: nalTypeName(unit.nalType),
          allowed: 'a type that fits its place in output order',
        });
      hasTrailing ||= unit.orderCount > access.orderCount;
    }
    checkDelimiter(unit, report);
  }
}

export default family({
  title: 'Order of NAL units and frames',
  order: 4,
  rules,
  check({ atlases, subBitstreams, toolset }, report) {
    for (const data of subBitstreams) {
      checkEnds(data, report);
      for (const unit of data.accessUnits) checkAccessUnit(unit, report);
    }
    for (const { accessUnits, nals } of atlases) {
      const first = nals.find(({ type }) => isTile(type));
      if (first && !GLOBAL_ACCESS_TYPES.includes(first.type)) {
        const knownIn = first.type === NalType.IDR_N_LP ? traitsOf(toolset).referenceProgram : undefined;
        const [found, allowed] = [nalTypeName(first.type), 'a GIDR, GBLA or GCRA type'];
        report.add(
          'order.first-frame',
          typePlace(first),
          `the sequence starts with ${found}, and must start with ${allowed}`,
          { found, allowed, knownIn },
        );
      }
      checkFrames(accessUnits, traitsOf(toolset).referenceProgram === 'TMC2', report);
    }
  },
});
