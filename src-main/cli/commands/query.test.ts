import { expect, test } from 'vitest';
import { cli } from '@test/cli';
import { expectedOf, fixtureFile } from '@test/corpus';

const NAME = 'vpcc/ai-rec0-plain.bin';
const query = (...args: string[]) => cli(['query', fixtureFile(`corpus/${NAME}`), ...args]);

test('it finds the patches that the reference decoder has, as JSON, CSV and a count', () => {
  const { patches } = expectedOf(NAME).frames[0].atlases[0];
  const wanted = patches.flatMap(({ projectionId, u }: any, patch: number) =>
    projectionId === 3 && u > 100 ? [{ patch, u }] : [],
  );
  const args = ['pdu_projection_id == 3 && pdu_3d_offset_u > 100', '--frames', '0'];
  const { matches, count } = query(...args, '--json').json();
  expect(wanted.length).toBeGreaterThan(0);
  expect(
    matches.filter(({ name }: any) => name === 'pdu_3d_offset_u').map(({ patch, value }: any) => ({ patch, u: value })),
  ).toEqual(wanted);
  expect([count, query(...args, '--count').stdout]).toEqual([2 * wanted.length, `${2 * wanted.length}\n`]);
  expect(query(...args, '--csv').stdout.split('\n')[1]).toMatch(
    `0,0,${wanted[0].patch},,pdu_3d_offset_u,${wanted[0].u},`,
  );
});

test('a faulty or unquoted expression is wrong usage, and prints no result', () => {
  expect(query('(a', '--json')).toMatchObject({ status: 2, stdout: '', stderr: 'A bracket is not closed.\n' });
  expect(query('pdu_projection_id', '==', '3')).toMatchObject({ status: 2, stdout: '' });
});
