import { copyFileSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cli } from '@test/cli';
import { fixtureFile } from '@test/corpus';
import { paddedCopy } from '@test/rate-series';
import { scratchFolder } from '@test/scratch';

test('rd gives each stream its rate and the PSNR of metrics, and a series of twice the bytes +100%', () => {
  const cwd = scratchFolder();
  const at = (name: string) => path.join(cwd, name);
  copyFileSync(fixtureFile('files/plain.ply'), at('source.ply'));
  for (const rate of ['r1', 'r5']) {
    cli(['encode', 'source.ply', '--rate', rate, '-o', `a-${rate}.bin`], { cwd });
    paddedCopy(at(`a-${rate}.bin`), at(`b-${rate}.bin`));
  }
  const args = ['rd', 'source.ply', 'plain=a-r5.bin', 'a-r1.bin', '<b>=b-*.bin'];
  const { series, bdRates } = cli([...args, '--json', '--svg', 'rd.svg'], { cwd }).json();

  const bits = 8 * statSync(at('a-r1.bin')).size;
  const { mean } = cli(['metrics', 'source.ply', 'a-r1.bin', '--json'], { cwd }).json().clouds;
  expect(series.map(({ name, points }) => [name, points.length])).toEqual([
    ['plain', 2],
    ['<b>', 2],
  ]);
  expect(series[0].points[0]).toMatchObject({
    file: 'a-r1.bin',
    kbitPerSecond: (30 * bits) / 1000,
    bitsPerPoint: bits / 256,
    psnr: { y: mean.y.psnr },
  });
  expect(bdRates.find(({ measure }) => measure === 'y')).toMatchObject({
    series: '<b>',
    percent: expect.closeTo(100, 6),
  });
  expect(readFileSync(at('rd.svg'), 'utf8')).toContain('>&#60;b&#62;, BD-rate +100.00%<');
  expect(cli(args, { cwd }).stdout).toMatch(/<b> +Y +\+100\.00%/);
  expect(cli([...args, '--csv'], { cwd }).stdout.split('\n')[1]).toMatch(`plain,a-r1.bin,1,${bits / 8},`);
});

test('the source comes first', () => {
  const { status, stderr } = cli(['rd', fixtureFile('files/tiny.bit'), fixtureFile('files/plain.ply')]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('The source comes first')]);
});
