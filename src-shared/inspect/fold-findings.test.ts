import { expect, test } from 'vitest';
import { foldFindings } from './fold-findings';

const error = (rule: string, place: any): any => ({ severity: 'error', rule, message: rule, ...place });
const folded = (findings: any[]) =>
  foldFindings(findings, (unit) => Math.floor(unit / 5)).map(
    ({ kind, first, others }) =>
      `${first.rule}${others.length > 0 ? ` ${kind}: ${others.map(({ rule }) => rule)}` : ''}`,
  );

test('what is decoded from a broken parameter set folds under it, and nothing else does', () => {
  const findings = [
    error('patch.outside-tile', { unit: 1, nal: 3, bitOffset: 900 }),
    error('hash.picture', { unit: 3, nal: 5, bitOffset: 5000 }),
    error('syntax.truncated', { unit: 1, nal: 0, bitOffset: 300, path: ['atlas_sequence_parameter_set_rbsp'] }),
    error('patch.outside-tile', { unit: 6, nal: 3, bitOffset: 9000 }),
  ];
  expect(folded(findings)).toEqual([
    'syntax.truncated cause: patch.outside-tile',
    'hash.picture',
    'patch.outside-tile',
  ]);
});

test('a file that is cut leads, though what it lacks is announced before the cut', () => {
  const findings = [
    error('unit.missing-video', { unit: 0, bitOffset: 8 }),
    error('vps.profile', { unit: 0, bitOffset: 40 }),
    error('stream.truncated', { unit: 1, bitOffset: 200 }),
    error('syntax.truncated', { unit: 1, nal: 4, bitOffset: 700 }),
  ];
  expect(folded(findings)).toEqual(['stream.truncated cause: unit.missing-video,syntax.truncated', 'vps.profile']);
});

test('a video that does not fit a faulty ASPS follows it, though it comes first in the file', () => {
  const findings = [
    error('video.frame-size', { unit: 1, nal: 1, bitOffset: 100 }),
    error('asps.against-vps', { unit: 3, nal: 0, bitOffset: 900, path: ['atlas_sequence_parameter_set_rbsp'] }),
  ];
  expect(folded(findings)).toEqual(['asps.against-vps cause: video.frame-size']);
});

test("an encoder's habits are one fold at the end, unless the check is strict", () => {
  const habits = ['a', 'b'].map((rule) => error(rule, { unit: 0, severity: 'note', knownIn: 'TMC2' }));
  const alike = [1, 6].map((unit) => error('c', { unit, severity: 'warning' }));
  expect(folded([...habits, ...alike])).toEqual(['c alike: c', 'a habits: b']);
  expect(folded(habits.map((habit) => ({ ...habit, severity: 'error' })))).toEqual(['a', 'b']);
});
