import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { decode } from 'fast-png';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { seiNal, writeStream } from '@shared/document/compose';
import { gidr, vpcc } from '@test/check/streams';
import { cli } from '@test/cli';
import { fixtureFile } from '@test/corpus';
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

test('in the HTML report, text from a stream and its name stay text', () => {
  const hostile = vpcc({
    nals: [seiNal('component_codec_mapping', { ccm_codec_4cc: ['<script>alert(1)</script>'] }), gidr()],
  });
  const { stdout } = check({ 'a&lt;b.bin': hostile }, '--html');
  expect(stdout).toContain('<h1>a&#38;lt;b.bin</h1>');
  expect(stdout).toContain('&#60;script&#62;alert(1)');
  expect(stdout).not.toContain('<script');
});

test('the HTML report has the summary, findings, levels and a picture, and the text is still printed', () => {
  const page = path.join(scratchFolder(), 'report.html');
  const { status, stdout } = cli(['check', '--html', page, fixtureFile('corpus/vpcc/hash-md5.bin')]);
  expect([status, stdout]).toEqual([0, expect.stringContaining('0 errors')]);
  const html = readFileSync(page, 'utf8');
  for (const part of ['2 frame(s) in 1 group(s)', '320×256, 10 bits', 'hash.form', 'Samples in an atlas'])
    expect(html).toContain(part);
  const picture = decode(Buffer.from(/base64,([^"]+)/.exec(html)![1]!, 'base64'));
  expect([picture.width, new Set(picture.data).size > 100]).toEqual([480, true]);
});

test('a level excess counts in the table as it does among the findings', () => {
  const large = { vps: { vps_frame_width: [16_384], vps_frame_height: [256] } };
  const asps = { asps_frame_width: 16_384, asps_frame_height: 256 };
  const severities = (afps: any, ...flags: string[]) => {
    const [file] = check({ 's.bin': vpcc({ ...large, asps, afps }) }, '--json', ...flags).json().files;
    const row = file.profiles[0].limits.find(({ name }: any) => name === 'Samples in an atlas');
    return [row.excess.severity, file.findings.find(({ message }: any) => message.startsWith(row.name)).severity];
  };
  const ofTmc2 = { afps_extension_present_flag: 1 };
  expect([severities({}), severities(ofTmc2), severities(ofTmc2, '--strict')].flat().join()).toBe(
    'error,error,note,note,error,error',
  );
});
