import { writeFileSync } from 'node:fs';
import path from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { writeStream } from '@shared/document/compose';
import { gidr, vpcc } from '@test/check/streams';
import { cli } from '@test/cli';
import { scratchFolder } from '@test/scratch';
import { intra } from '@test/streams';

function check(streams: Record<string, any[]>, ...args: string[]) {
  const cwd = scratchFolder();
  for (const [name, units] of Object.entries(streams)) writeFileSync(path.join(cwd, name), writeStream(units));
  return cli(['check', '--no-decode', ...Object.keys(streams), ...args], { cwd });
}

const stray = vpcc({ nals: [gidr([intra(16, 0, 1, 1)])] });

test('gives a report for each file, and status 1 if any has an error', () => {
  const { status, json } = check({ 'good.bin': vpcc(), 'bad.bin': stray }, '--json');
  expect([status, json().files]).toMatchObject([
    1,
    [
      { path: 'good.bin', findings: [] },
      {
        path: 'bad.bin',
        findings: [{ severity: 'error', rule: 'patch.outside-tile', clause: 'V3C 9.2.5.1', patch: 0 }],
      },
    ],
  ]);
});

test('a known departure fails only a strict check', () => {
  const streams = { 's.bin': vpcc({ afps: { afps_extension_present_flag: 1 } }) };
  const [lenient, strict] = [check(streams), check(streams, '--strict')];
  expect([lenient.status, strict.status]).toEqual([0, 1]);
  expect(lenient.stdout).toMatch(
    /^s\.bin: 0 errors, 0 warnings, 1 note\nnote afps\.empty-extension: .*known behaviour of TMC2/,
  );
  expect(lenient.stdout).toMatch(/Samples in an atlas +32768 +2228224/);
});

test('CSV has a row for each finding, and a file name stays text', () => {
  const { data } = Papa.parse(check({ '=1+1.bin': stray }, '--csv').stdout.trim(), { header: true });
  expect(data).toMatchObject([
    { path: "'=1+1.bin", rule: 'patch.outside-tile', unit: '1', nal: '3', found: '16×16 at (256, 0)' },
  ]);
});

test('HRD parameters come from the command line', () => {
  const { json } = check(
    { 's.bin': vpcc() },
    ...'--json --hrd-bit-rate 1.5k --hrd-cab-size 2M --hrd-delay 1/4 --hrd-mode cbr --hrd-type II'.split(' '),
  );
  expect(json().files[0].profiles[0].hrd).toMatchObject([
    { type: 'II', bitRate: 1500, cabSize: 2e6, initialDelay: 0.25, isCbr: true },
  ]);
  expect(check({ 's.bin': vpcc() }, '--hrd-bit-rate', '0')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('above 0'),
  });
});

test('a file that cannot be read is named, and the others are still checked', () => {
  const { status, stderr, json } = check({ 'good.bin': vpcc() }, 'missing.bin', '--json');
  expect([status, stderr, json().files]).toMatchObject([
    2,
    expect.stringContaining('missing.bin'),
    [{ path: 'good.bin' }],
  ]);
});
