import { isReferredTo } from '../../atlas/references';
import { isIrap, isLeading, isRasl } from '../../syntax/atlas/nal-types';
import type { RefListStruct } from '../../syntax/atlas/ref-list';
import { TileType } from '../../syntax/atlas/tile-header';
import { traitsOf } from '../../toolsets';
import type { CheckedAccessUnit, CheckedAtlas, CheckedTile } from '../checked-group';
import { isNonDiscardable, referencedBy, type Reference } from '../reference-lists';
import { below, child, family, type Place, type Placed, type Reporter } from '../rule';

const rules = {
  'reference.list-size': {
    clause: 'V3C 8.4.6.12',
    says: 'A reference list is no longer than the decoded atlas buffer, and that of an inter or skip tile is not empty.',
    departure: 'TMC2 leaves the buffer size at 1 frame, however long its lists are.',
  },
  'reference.buffer-size': {
    clause: 'V3C 9.2.4.3',
    says: 'The reference frames and the current frame fit in the decoded atlas buffer.',
    departure: 'TMC2 leaves the buffer size at 1 frame when it predicts patches.',
  },
  'reference.missing': {
    clause: 'V3C 9.2.4.3',
    says: 'Each active entry of a reference list is a frame that is still held for reference.',
    departure: 'TMC2 has active entries, which it does not use, that lie before the first frame.',
  },
  'reference.entry': {
    clause: 'V3C 9.2.4.3',
    says: 'No entry is the current frame, and no frame is both a short-term and a long-term entry.',
  },
  'reference.unsuitable': {
    clause: 'V3C 9.2.4.3',
    says: 'An active reference has as many tiles as the current frame, is in no higher temporal layer, and does not lie before the random access point.',
  },
  'reference.tiles-differ': { clause: 'V3C 9.2.4.3', says: 'The lists of all tiles of a frame hold the same frames.' },
  'reference.order-count-span': {
    clause: 'V3C E.4',
    says: 'A frame, its references and the frame that it counts on from lie within half the range of the coded order count.',
  },
};

type Report = Reporter<keyof typeof rules>;

const listPlace = ({ header }: CheckedTile): Place =>
  below(header.place, header.value.ref_list_struct ? 'ref_list_struct' : 'ath_ref_atlas_frame_list_asps_flag');
const tileCountOf = ({ afps }: CheckedAccessUnit): number =>
  afps.atlas_frame_tile_information.afti_num_tiles_in_atlas_frame_minus1 + 1;

function unsuitability(
  unit: CheckedAccessUnit,
  target: CheckedAccessUnit,
  access: CheckedAccessUnit | undefined,
): string | undefined {
  if (target.temporalId > unit.temporalId) return `is in temporal layer ${target.temporalId}, above ${unit.temporalId}`;
  if (tileCountOf(target) !== tileCountOf(unit)) return `has ${tileCountOf(target)} tile(s), not ${tileCountOf(unit)}`;
  if (!access || isRasl(unit.nalType)) return undefined;
  const isBefore =
    target.decodeIndex < access.decodeIndex || (!isLeading(unit.nalType) && target.orderCount < access.orderCount);
  return isBefore ? 'lies before the random access frame' : undefined;
}

function checkEntries(
  unit: CheckedAccessUnit,
  tile: CheckedTile,
  access: CheckedAccessUnit | undefined,
  tmc2: string | undefined,
  report: Report,
): void {
  const mayLackReferences = isIrap(unit.nalType) || (isRasl(unit.nalType) && access?.startsSequence);
  const isBothKinds = ({ target, range }: Reference): boolean =>
    target !== undefined &&
    range !== undefined &&
    tile.references.some((other) => other.target === target && other.range === undefined);
  for (const [i, entry] of tile.references.entries()) {
    const { target, isActive, orderCount: found } = entry;
    const say = (rule: keyof typeof rules, fault: string, allowed: string, knownIn?: string): void =>
      report.add(rule, listPlace(tile), `entry ${i} of the reference list, with order count ${found}, ${fault}`, {
        found,
        allowed,
        knownIn,
      });
    if (!target && isReferredTo(entry, unit)) say('reference.entry', 'is the frame itself', 'another frame');
    else if (isBothKinds(entry))
      say('reference.entry', 'is a short-term entry too', 'a frame that no short-term entry names');
    else if (isActive && !target && !mayLackReferences)
      say(
        'reference.missing',
        'is not held for reference',
        'a frame that is held',
        i > 0 && found < 0 ? tmc2 : undefined,
      );
    const fault = isActive && target && unsuitability(unit, target, access);
    if (fault) say('reference.unsuitable', fault, 'a frame that may be predicted from');
  }
}

function checkFrame(
  unit: CheckedAccessUnit,
  anchor: CheckedAccessUnit | undefined,
  tmc2: string | undefined,
  report: Report,
): void {
  const [first, ...others] = unit.tiles as [CheckedTile, ...CheckedTile[]];
  const held = referencedBy(unit);
  const room = unit.asps.asps_max_dec_atlas_frame_buffering_minus1;
  if (held.size > room) {
    const message = `${held.size} frame(s) are held for reference, and asps_max_dec_atlas_frame_buffering_minus1 is ${room}`;
    report.add('reference.buffer-size', listPlace(first), message, {
      found: held.size,
      allowed: `at most ${room}`,
      knownIn: room === 0 ? tmc2 : undefined,
    });
  }
  const countsOf = (tile: CheckedTile): string =>
    [...referencedBy({ tiles: [tile] })]
      .map(({ orderCount }) => orderCount)
      .sort((a, b) => a - b)
      .join(', ') || 'none';
  for (const tile of others) {
    const [found, allowed] = [countsOf(tile), countsOf(first)];
    if (found !== allowed)
      report.add(
        'reference.tiles-differ',
        listPlace(tile),
        `the tile refers to order counts ${found}, and the first tile to ${allowed}`,
        { found, allowed },
      );
  }
  if (unit.startsSequence) return;
  const shortTerm = first.references.flatMap(({ target, range }) =>
    range === undefined && target ? target.orderCount : [],
  );
  const counts = [unit.orderCount, anchor?.orderCount ?? unit.orderCount, ...shortTerm];
  const [found, half] = [
    Math.max(...counts) - Math.min(...counts),
    2 ** (unit.asps.asps_log2_max_atlas_frame_order_cnt_lsb_minus4 + 3),
  ];
  if (found < half) return;
  const message = `the order counts that the frame depends on span ${found}, and must span less than ${half}`;
  report.add('reference.order-count-span', below(first.header.place, 'ath_atlas_frm_order_cnt_lsb'), message, {
    found,
    allowed: `at most ${half - 1}`,
  });
}

function checkAtlas({ sequenceSets, accessUnits }: CheckedAtlas, tmc2: string | undefined, report: Report): void {
  const checkSize = (list: Placed<RefListStruct> | undefined, room: number): void =>
    report.expect(
      'reference.list-size',
      list,
      'num_ref_entries',
      { max: room + 1 },
      'for the buffer size of the ASPS',
      { knownIn: room === 0 ? tmc2 : undefined },
    );
  for (const asps of sequenceSets) {
    for (const i of (asps.value.ref_list_struct ?? []).keys())
      checkSize(child(asps, ['ref_list_struct', i]), asps.value.asps_max_dec_atlas_frame_buffering_minus1);
  }
  let access: CheckedAccessUnit | undefined;
  let anchor: CheckedAccessUnit | undefined;
  for (const unit of accessUnits) {
    if (isIrap(unit.nalType)) access = unit;
    for (const tile of unit.tiles) {
      const type = tile.header.value.ath_type;
      checkSize(child(tile.header, 'ref_list_struct'), unit.asps.asps_max_dec_atlas_frame_buffering_minus1);
      if ((type === TileType.P || type === TileType.SKIP) && tile.references.length === 0) {
        report.add('reference.list-size', listPlace(tile), 'the reference list of an inter or skip tile is empty', {
          found: 0,
          allowed: 'at least 1',
        });
      }
      checkEntries(unit, tile, access, tmc2, report);
    }
    checkFrame(unit, anchor, tmc2, report);
    if (unit.startsSequence || isNonDiscardable(unit)) anchor = unit;
  }
}

export default family({
  title: 'Reference lists',
  order: 7,
  rules,
  check({ atlases, toolset }, report) {
    for (const atlas of atlases)
      checkAtlas(atlas, traitsOf(toolset).referenceProgram === 'TMC2' ? 'TMC2' : undefined, report);
  },
});
