import { partitionEdges, tilesOf } from '../../atlas/tiles';
import { overlaps } from '../../space/box';
import { isIrap } from '../../syntax/atlas/nal-types';
import { TileType } from '../../syntax/atlas/tile-header';
import { tileIdsOf } from '../../syntax/atlas/tile-information';
import type { CheckedAccessUnit, CheckedAtlas } from '../checked-group';
import { below, child, family, type Reporter } from '../rule';

const rules = {
  'tile.partitions': {
    clause: 'V3C 8.4.6.2.2',
    says: 'A frame that is not a single tile has more than one partition, and all lie inside it.',
  },
  'tile.outside-frame': {
    clause: 'V3C 8.4.6.2.2',
    says: 'A tile ends at or before the last partition column and row.',
  },
  'tile.overlap': { clause: 'V3C 8.4.6.2.2', says: 'Tiles do not overlap.' },
  'tile.repeated-id': { clause: 'V3C 8.4.6.2.2', says: 'The tiles of an AFPS have different IDs.' },
  'tile.order': {
    clause: 'V3C 8.4.5.3.5',
    says: 'The tiles of a frame come in rising order of their IDs, from the lowest of the AFPS.',
  },
  'tile.missing': { clause: 'V3C 8.4.6.2.2', says: 'A frame has data for each tile of its AFPS.' },
  'tile.header-mismatch': {
    clause: 'V3C 8.4.6.11',
    says: 'The tiles of a frame agree on parameter sets and output flags.',
  },
  'tile.inter-at-access-point': { clause: 'V3C 3.73', says: 'A random access frame has only intra tiles.' },
};

type Report = Reporter<keyof typeof rules>;

function checkLayout(afps: CheckedAtlas['frameSets'][number], report: Report): void {
  const afti = child(afps, 'atlas_frame_tile_information')!;
  report.expectDistinct('tile.repeated-id', afti, 'afti_tile_id');
  if (afti.value.afti_single_tile_in_atlas_frame_flag) return;
  const sets = { asps: afps.asps, afps: afps.value };
  const { columns, rows } = partitionEdges(sets);
  const [across, down] = [columns.length - 1, rows.length - 1];
  if (across * down === 1)
    report.expect('tile.partitions', afti, 'afti_single_tile_in_atlas_frame_flag', 1, 'as there is one partition');
  for (const [edges, name] of [
    [columns, 'afti_partition_column_width_minus1'],
    [rows, 'afti_partition_row_height_minus1'],
  ] as const) {
    const filled = edges.indexOf(edges.at(-1)!);
    if (filled === edges.length - 1 || filled === 0) continue;
    const details = { found: afti.value[name]?.[filled - 1], allowed: 'a size that leaves room for the rest' };
    report.add(
      'tile.partitions',
      below(afti.place, name, filled - 1),
      'the partitions up to this one fill the frame, and more follow',
      details,
    );
  }

  const tiles = tilesOf(sets);
  for (const [i, first] of (afti.value.afti_top_left_partition_idx ?? []).entries()) {
    if (first >= across * down) continue;
    report.expect(
      'tile.outside-frame',
      afti,
      ['afti_bottom_right_partition_column_offset', i],
      { max: across - 1 - (first % across) },
      'to stay in the frame',
    );
    report.expect(
      'tile.outside-frame',
      afti,
      ['afti_bottom_right_partition_row_offset', i],
      { max: down - 1 - Math.floor(first / across) },
      'to stay in the frame',
    );
    const other = tiles.findIndex(({ box }) => overlaps(box, tiles[i]!.box));
    if (other < 0 || other === i) continue;
    report.add(
      'tile.overlap',
      below(afti.place, 'afti_top_left_partition_idx', i),
      `tile ${i} overlaps tile ${other}`,
      { found: first, allowed: 'partitions that no other tile has' },
    );
  }
}

const SHARED_ELEMENTS = [
  'ath_no_output_of_prior_atlas_frames_flag',
  'ath_atlas_frame_parameter_set_id',
  'ath_atlas_adaptation_parameter_set_id',
  'ath_atlas_output_flag',
] as const;

function checkFrame({ tiles, afps, nalType }: CheckedAccessUnit, report: Report): void {
  const first = tiles[0]!.header;
  const coded = new Set(tiles.map(({ header }) => header.value.ath_id));
  for (const [i, { header }] of tiles.entries()) {
    const before = tiles[i - 1]?.header.value.ath_id;
    if (before !== undefined)
      report.expect('tile.order', header, 'ath_id', { min: before + 1 }, `after tile ${before}`);
    for (const name of SHARED_ELEMENTS)
      report.expect('tile.header-mismatch', header, name, first.value[name] ?? 0, 'as in the first tile');
    if (isIrap(nalType) && header.value.ath_type <= TileType.SKIP)
      report.expect('tile.inter-at-access-point', header, 'ath_type', TileType.I, '(I_TILE) in a random access frame');
  }
  const ids = new Set(tileIdsOf(afps.atlas_frame_tile_information));
  const missing = [...ids].filter((id) => !coded.has(id));
  if (missing.length === 0) return;
  const message = `the frame has no data for tile ${missing.slice(0, 8).join(', ')}${missing.length > 8 ? ` and ${missing.length - 8} more` : ''}`;
  report.add('tile.missing', below(first.place, 'ath_id'), message, {
    found: `${ids.size - missing.length} tile(s)`,
    allowed: `${ids.size} tile(s)`,
  });
}

export default family({
  title: 'Tiles',
  order: 6,
  rules,
  check({ atlases }, report) {
    for (const { frameSets, accessUnits } of atlases) {
      for (const afps of frameSets) checkLayout(afps, report);
      for (const unit of accessUnits) checkFrame(unit, report);
    }
  },
});
