import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeStream } from '@shared/document/compose';
import { cli } from '@test/cli';
import { corpusFile, hasCorpus } from '@test/corpus';
import { scratchFolder } from '@test/scratch';
import { vpccUnits } from '@test/streams';

function workspace() {
  const cwd = scratchFolder();
  const run = (...args: string[]) => cli(args, { cwd });
  return {
    cwd,
    run,
    ok: (...args: string[]) => expect(run(...args)).toMatchObject({ status: 0 }),
    read: (name: string) => readFileSync(path.join(cwd, name)),
  };
}

test('a document saved as UTF-16 with CRLF builds the same stream, and no input is overwritten', () => {
  const { cwd, run, ok, read } = workspace();
  writeFileSync(path.join(cwd, 'a.bin'), writeStream(vpccUnits()));
  writeFileSync(path.join(cwd, 'a.json'), `\ufeff${run('dump', 'a.bin').stdout.replaceAll('\n', '\r\n')}`, 'utf16le');
  ok('build', 'a.json', '-o', 'b.bin');
  expect(read('b.bin')).toEqual(read('a.bin'));
  expect(run('join', 'b.bin', 'a.bin', '-o', 'a.bin')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/is an input/),
  });
});

describe.skipIf(!hasCorpus)('reference streams', () => {
  const stream = corpusFile('vpcc/ld-inter-3gof.bin');

  test('parts that are split, cut short and joined in another order decode to the same points', () => {
    const { ok, read } = workspace();
    ok('split', stream, '-o', 'p%d.bin');
    ok('extract', 'p0.bin', '--frames', '0-1', '-o', 'short.bin');
    ok('join', 'p1.bin', 'short.bin', 'p2.bin', '-o', 'joined.bin');
    ok('export', stream, '--ply', 'a%d.ply');
    ok('export', 'joined.bin', '--ply', 'b%d.ply');
    const points = (name: string) => read(name).subarray(read(name).indexOf('end_header'));
    expect([3, 4, 5, 0, 1, 6].map((frame, i) => points(`a${frame}.ply`).equals(points(`b${i}.ply`)))).toEqual(
      Array(6).fill(true),
    );
  }, 60_000);

  test('exported video muxes back by its file names', () => {
    const { cwd, ok, read } = workspace();
    ok('export', stream, '--video', 'v');
    ok('mux', stream, ...readdirSync(path.join(cwd, 'v')).map((name) => `v/${name}`), '-o', 'again.bin');
    expect(read('again.bin').equals(readFileSync(stream))).toBe(true);
  }, 60_000);
});
