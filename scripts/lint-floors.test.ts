import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { faultOf, FLOORS } from './lint-floors.mjs';

test('each folder of src-shared has one floor', () => {
  expect(FLOORS.flat().sort()).toEqual(readdirSync('src-shared').sort());
});

test('an import may go down or stay in its folder, but not sideways or up', () => {
  const file = '/project/src-shared/syntax/v3c/profile.ts';
  expect(faultOf(file, '../../bits/coder')).toBeUndefined();
  expect(faultOf(file, '../video/codec')).toBeUndefined();
  expect(faultOf(file, '../../video/types')).toBe('syntax/ is on floor 4, so it cannot import video/ from floor 5.');
  expect(faultOf(file, '@shared/protocol/service')).toMatch('cannot import protocol/');
  expect(faultOf('/project/src-shared/vpcc/raw.ts', '../miv/depth')).toMatch('cannot import miv/');
  expect(faultOf(file, '../../new/thing')).toMatch('new is on no floor');
});
