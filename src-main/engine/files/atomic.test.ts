import { execFileSync, spawnSync } from 'node:child_process';
import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI } from '@test/cli';
import { scratchFolder } from '@test/scratch';
import { writeWhole } from './atomic';

test('a write that fails leaves the old file, and nothing else', async () => {
  const file = path.join(scratchFolder(), 'a');
  writeFileSync(file, 'old');
  function* failing() {
    yield 'new';
    throw new Error('half way');
  }
  await expect(writeWhole(file, failing())).rejects.toThrow('half way');
  expect([readdirSync(path.dirname(file)), readFileSync(file, 'utf8')]).toEqual([['a'], 'old']);
});

describe.skipIf(process.platform === 'win32')('on Unix', () => {
  test('a pipe or a folder is refused, not replaced', async () => {
    const pipe = path.join(scratchFolder(), 'pipe');
    execFileSync('mkfifo', [pipe]);
    await expect(writeWhole(pipe, 'new')).rejects.toThrow('it is a device or a pipe');
    await expect(writeWhole(path.dirname(pipe), 'new')).rejects.toThrow('it is a folder');
    expect(statSync(pipe).isFIFO()).toBe(true);
  });

  test('a link stays a link, and its file keeps its permissions', async () => {
    const folder = scratchFolder();
    const [file, link] = [path.join(folder, 'file'), path.join(folder, 'link')];
    writeFileSync(file, 'old', { mode: 0o600 });
    symlinkSync(file, link);
    await writeWhole(link, 'new');
    expect([lstatSync(link).isSymbolicLink(), readFileSync(file, 'utf8'), statSync(file).mode & 0o777]).toEqual([
      true,
      'new',
      0o600,
    ]);
  });

  test('an export that runs out of room says so, and leaves no file', () => {
    const folder = scratchFolder();
    const args = [process.execPath, CLI, 'export', 'resources/sample-vpcc.bin', '--ply', path.join(folder, '%d.ply')];
    const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 200 && exec "$@"', 'sh', ...args], {
      encoding: 'utf8',
    });
    expect([status, stderr, readdirSync(folder)]).toEqual([
      2,
      expect.stringContaining('larger than the system allows'),
      [],
    ]);
  });
});
