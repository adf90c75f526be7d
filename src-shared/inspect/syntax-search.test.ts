import { expect, test } from 'vitest';
import { idrTile, intra, mivUnits, openUnits, pTile, vpccUnits } from '@test/streams';
import { querySyntax } from './syntax-search';
import { SeriesTable } from './syntax-series';

const patch = (x: number, plane: number) => intra(x, 0, 1, 1, { pdu_projection_id: plane });
const bitstream = openUnits(
  vpccUnits({ nals: [idrTile([patch(1, 3), patch(5, 0), patch(9, 3)]), pTile(1, [patch(2, 0), patch(7, 3)])] }),
);

/** `0.2` is patch 2 of frame 0. */
const patchesOf = (query: string) =>
  [...new Set([...querySyntax({ bitstream }, query)].map(({ frame, patch: index = '-' }) => `${frame}.${index}`))].join(
    ' ',
  );

test.each([
  ['pdu_projection_id == 3', '0.0 0.2 1.1'],
  ['pdu_projection_id == 3 && pdu_2d_pos_x > 4', '0.2 1.1'],
  ['pdu_projection_id == 3 && pdu_2d_pos_x == 5', ''],
  ['pdu_2d_pos_x == 1 || pdu_2d_pos_x == 5 && pdu_projection_id == 0', '0.0 0.1'],
  ['(pdu_2d_pos_x == 1 || pdu_2d_pos_x == 5) && pdu_projection_id == 0', '0.1'],
  ['((pdu_2d_pos_x>1)&&(pdu_2d_pos_x<7))', '0.1 1.0'],
  ['ath_type == P_TILE && pdu_projection_id == 0', '1.0'],
  ['atdu_patch_mode == P_INTRA && pdu_2d_pos_x == 7', '1.1'],
  ['frame >= 1 && pdu_projection_id == 3', '1.1'],
  ['frame == 1', '1.-'],
  ['patch_data_unit( ) && pdu_2d_pos_x == 9', '0.2'],
  ['asps_frame_width == 256 && pdu_2d_pos_x == 9', ''],
  ['*_frame_* > 128 && *_frame_* < 256', ''],
  ['ath_type == "a && b"', ''],
])('%s', (query, expected) => expect(patchesOf(query)).toBe(expected));

test('a match gives the elements that made it true, with their places', () => {
  expect([
    ...querySyntax({ bitstream }, 'pdu_2d_pos_x == 7 && (pdu_2d_pos_y == 4 || pdu_projection_id == 3)'),
  ]).toMatchObject([
    { name: 'pdu_2d_pos_x', value: 7, frame: 1, atlas: 0, patch: 1, unit: 1, nal: 3, bitCount: 7 },
    { name: 'pdu_projection_id', value: 3, bitCount: 3 },
  ]);
});

test('the structures of a view are one scope', () => {
  const views = {
    mvp_num_views_minus1: 1,
    camera_extrinsics: [{ ce_view_pos_x: 0.1 }, { ce_view_pos_x: 2, ce_view_pos_y: 5 }],
  };
  const found = (query: string) => [...querySyntax({ bitstream: openUnits(mivUnits({ views })) }, query)];
  expect(found('ce_view_pos_x > 1 && ce_view_pos_y == 5')).toMatchObject([{ view: 1 }, { view: 1 }]);
  expect(found('ce_view_pos_x < 1 && ce_view_pos_y == 5')).toEqual([]);
  expect(found('ce_view_pos_x < 1')).toMatchObject([{ view: 0, value: 0.1 }]);
});

test.each([
  ['', /Give a name/],
  ['a &&', /after &&/],
  ['|| a', /before \|\|/],
  ['(a', /not closed/],
  ['a)', /not open/],
  ['(a) b', /before b/],
  ['a & b', /not with &/],
  ['a == "b', /quote is not closed/],
  ['a == 1 b == 2', /Put && or \|\| between/],
  ['a == 1 and b == 2', /Put && or \|\| between/],
  [`${'('.repeat(5000)}a`, /more than 100 brackets/],
])('fault %# is refused before anything is read', (query, message) =>
  expect(() => querySyntax({ bitstream }, query)).toThrow(message),
);

test('a series has the least, the most and the sum of each frame', () => {
  const table = new SeriesTable(2);
  for (const match of querySyntax({ bitstream }, 'pdu_2d_pos_x')) table.add(match);
  const [{ count, least, most, sum }] = table.all as any[];
  expect([count, least, most, sum].map((values) => values.join())).toEqual(['3,2', '1,2', '9,7', '15,9']);
});
