import { expect, test } from 'vitest';
import { parseSyntaxQuery } from './syntax-query';

const NODES = {
  plane: { name: 'pdu_projection_id', indices: [], value: 3 },
  longer: { name: 'pdu_projection_id_x', indices: [], value: 3 },
  x: { name: 'pdu_2d_pos_x', indices: [], value: 17 },
  delta: { name: 'ipdu_2d_pos_x', indices: [], value: -16 },
  mode: { name: 'atdu_patch_mode', indices: [12], value: 0, meaning: 'I_INTRA' },
  label: { name: 'oli_label', indices: [1], value: 'Left arm' },
  structure: { name: 'patch_data_unit', indices: [] },
};

test.each([
  ['projection', 'plane longer'],
  ['  PDU_PROJECTION_ID==3 ', 'plane'],
  ['pdu_projection_id = 4', ''],
  ['pdu_projection_id != 4', 'plane'],
  ['*pos_x > 0x10', 'x'],
  ['*pos_x <= -0x10', 'delta'],
  ['pdu_*_x >= 3', 'longer x'],
  ['== 3', 'plane longer'],
  ['patch* != 1', ''],
  ['patch data', 'structure'],
  ['patch_data_unit( )', 'structure'],
  ['atdu_patch_mode == i_intra', 'mode'],
  ['atdu_patch_mode[ 12 ] == 0', 'mode'],
  ['atdu_patch_mode[1] == 0', ''],
  ['oli_label == "left arm"', 'label'],
  ['oli_label == left*', 'label'],
  ['.+', ''],
])('%s', (query, expected) => {
  const matches = parseSyntaxQuery(query);
  expect(
    Object.entries(NODES)
      .flatMap(([key, node]) => (matches(node) ? [key] : []))
      .join(' '),
  ).toBe(expected);
});

test.each([
  ['a ==', /Give a value/],
  ['a < b', /needs a number/],
  ['a ! 3', /comparisons are/],
])('%s is refused with its reason', (query, message) => expect(() => parseSyntaxQuery(query)).toThrow(message));
