import { mkdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test as anyTest } from 'vitest';
import { canLink } from '@test/links';
import { scratchFolder } from '@test/scratch';
import { FileGuard } from './guard';
import { listFolder } from './list-folder';

const test = anyTest.skipIf(!canLink);

function setUp() {
  const root = realpathSync(scratchFolder());
  const at = (name: string) => [root, ...name.split('/')].join(path.sep);
  for (const folder of ['given', 'given/..sub', 'given-not']) mkdirSync(at(folder));
  for (const file of ['given/a.bin', 'given-not/b.bin']) writeFileSync(at(file), 'x');
  symlinkSync(at('given-not'), at('given/out'));
  symlinkSync(at('given-not/b.bin'), at('given/b.bin'));
  symlinkSync(at('given-not/new.bin'), at('given/dangling.bin'));
  symlinkSync(at('given/a.bin'), at('given/inside.bin'));
  return { at, guard: new FileGuard([at('given')]) };
}

test('what lies below a given folder passes, with links resolved, whether it exists or not', () => {
  const { at, guard } = setUp();
  expect(guard.read(at('given/inside.bin'))).toBe(at('given/a.bin'));
  for (const name of ['given', 'given/..sub', 'given/new/f_%04d.ply']) expect(guard.write(at(name))).toBe(at(name));
});

test.each([
  '',
  'given-not/b.bin',
  'given/../given-not/b.bin',
  'given/b.bin',
  'given/out/b.bin',
  'given/out/new/c.bin',
  'given/dangling.bin',
  'given/a.bin\0',
])('%j is refused', (name) => {
  const { at, guard } = setUp();
  expect(() => guard.read(at(name))).toThrow(/outside the folders/);
  expect(() => guard.write(at(name))).toThrow(/outside the folders/);
});

test('a relative path is refused, wherever the engine runs', () => {
  expect(new FileGuard([path.resolve('.')]).canRead('package.json')).toBe(false);
});

test('on the desktop, a file chosen for opening may be read but not written, and its neighbours neither', () => {
  const { at } = setUp();
  const guard = new FileGuard();
  guard.grant({ path: at('given/a.bin'), canWrite: false });
  expect([guard.canRead(at('given/a.bin')), guard.canRead(at('given'))]).toEqual([true, false]);
  expect(() => guard.write(at('given/a.bin'))).toThrow(/not chosen/);
  expect(listFolder(guard, undefined).entries).toEqual([]);
});

test('a listing shows no link that leads outside, and no way up', () => {
  const { guard } = setUp();
  const { entries, parent } = listFolder(guard, undefined);
  expect([entries.map(({ name }) => name), parent]).toEqual([['a.bin', 'inside.bin'], undefined]);
});
