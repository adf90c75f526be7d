import { copyFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cli } from '@test/cli';
import { fixtureFile } from '@test/corpus';
import { scratchFolder } from '@test/scratch';

const stream = fixtureFile('files/tiny.bit');

test.each([
  [['--ply', "'f_%04d.ply'"], `Write "f_%04d.ply" in place of 'f_%04d.ply'.`],
  [['--decoder', "hevc='TAppDecoder", '-b', '{in}', '-o', "{out}'"], 'Write hevc="TAppDecoder -b {in} -o {out}" in'],
])('single quotes that the shell has kept get a message, and no file: %j', (args, advice) => {
  const cwd = scratchFolder();
  const { status, stderr } = cli(['export', stream, ...args], { cwd });
  expect([status, stderr, readdirSync(cwd)]).toEqual([2, expect.stringContaining(advice), []]);
});

test('wildcards that the shell has kept are expanded, with numbers in their order', () => {
  const cwd = scratchFolder();
  for (const name of ['a(10).bit', 'a(2).bit', 'b(1).bit']) copyFileSync(stream, path.join(cwd, name));
  const { files } = cli(['check', 'a(*).bi?', '--json'], { cwd }).json();
  expect(files.map((file) => path.basename(file.path))).toEqual(['a(2).bit', 'a(10).bit']);
  expect(cli(['check', '*.bin'], { cwd })).toMatchObject({ status: 2, stderr: 'No file matches *.bin.\n' });
});
