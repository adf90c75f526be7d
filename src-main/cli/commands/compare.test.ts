import { spawnSync } from 'node:child_process';
import { appendFileSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { writeStream } from '@shared/document/compose';
import { cli } from '@test/cli';
import { corpusFile, hasCorpus } from '@test/corpus';
import { scratchFolder } from '@test/scratch';
import { idrTile, intra, vpccUnits } from '@test/streams';

function filesOf(contents: Record<string, string | Uint8Array>) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(contents)) writeFileSync(path.join(cwd, name), content);
  return (...args: string[]) => cli(args, { cwd });
}

const ply = (...rows: string[]) =>
  `ply\nformat ascii 1.0\nelement vertex ${rows.length}\nproperty float x\nproperty float y\nproperty float z\nend_header\n${rows.join('\n')}\n`;

test('two series that start at other numbers are measured frame by frame, in text, JSON and CSV', () => {
  const run = filesOf({
    's_1051.ply': ply('0 0 0'),
    's_1052.ply': ply('9 9 9'),
    'd_0000.ply': ply('0 3 4'),
    'd_0001.ply': ply('9 9 9'),
  });
  const args = ['metrics', 's_%i.ply', 'd_%04d.ply', '--peak', '1023'];

  // 10 log10(3 * 1023^2 / 25)
  const psnr = expect.closeTo(50.9893, 3);
  expect(
    run(...args, '--json')
      .json()
      .clouds.frames.map(({ symmetric }) => symmetric.d1),
  ).toEqual([
    { mse: 25, psnr },
    { mse: 0, psnr: 'Infinity' },
  ]);
  const rows = Papa.parse(run(...args, '--csv').stdout, { header: true, dynamicTyping: true }).data;
  expect(rows).toContainEqual({ frame: 0, item: 'cloud', direction: 'bToA', measure: 'd1', peak: 1023, mse: 25, psnr });
  expect(run(...args).stdout).toMatch(
    /0 +symmetric +25\.0000 +50\.9893[^]*10 log10\(3 p\^2 \/ MSE\), with the peak p = 1023[^]*s_1051\.ply is taken as frame 0/,
  );
});

test('an empty cloud is explained and fails; a missing file is wrong usage', () => {
  const run = filesOf({ 'a.ply': ply('1 2 3'), 'b.ply': ply() });
  expect(run('metrics', 'a.ply', 'b.ply')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('B has no points'),
  });
  expect(run('diff', 'a.ply', 'c.ply')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Cannot read c.ply'),
  });
});

test('diff gives settings first, then the frame that only one stream has', () => {
  const tile = idrTile([intra(0, 0, 2, 1)]);
  const run = filesOf({
    'a.bin': writeStream(vpccUnits({ ptl: { ptl_level_idc: 30 }, nals: [tile] })),
    'b.bin': writeStream(vpccUnits({ ptl: { ptl_level_idc: 60 }, nals: [tile, tile] })),
  });
  const { status, stdout } = run('diff', 'a.bin', 'b.bin', '--csv');
  expect(status).toBe(1);
  expect(Papa.parse(stdout.trim()).data.map((row) => row.slice(0, 5).join('|'))).toEqual([
    'frame|stage|subject|a|b',
    '0|setting|VPS: ptl_level_idc|30|60',
    '0|syntax|unit 0 (V3C_VPS): ptl_level_idc|30|60',
    '1|syntax|the frame|absent|present',
  ]);
});

describe.skipIf(!hasCorpus)('real streams', () => {
  const stream = corpusFile('vpcc/ai-rec0-plain.bin');

  test("a stream is identical with TMC2's points, and parts from them under other stages", () => {
    expect(cli(['diff', stream, corpusFile('vpcc/ai-rec0-plain.f%d.ply.gz')])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Identical'),
    });
    const other = cli([
      'diff',
      corpusFile('vpcc/ai-rec1-ctc.bin'),
      corpusFile('vpcc/ai-rec1-ctc.f2.ply.gz'),
      '--frames',
      '2',
      '--rec',
      '0',
      '--json',
    ]);
    expect([other.status, other.json().differences[0]]).toMatchObject([1, { frame: 2, stage: 'points' }]);
  });

  test('one 10-bit value off by 1 in the last chroma column of the last picture is found', () => {
    const folder = scratchFolder();
    cli(['export', stream, '--yuv', folder]);
    const file = path.join(
      folder,
      readdirSync(folder).find((name) => name.includes('attribute'))!,
    );
    const bytes = readFileSync(file);
    expect(cli(['diff', stream, folder]).status).toBe(0);

    appendFileSync(file, bytes.subarray(0, bytes.length / 4));
    expect(cli(['diff', stream, folder]).stdout).toContain('more pictures than the stream');

    bytes[bytes.length - 2] ^= 1;
    writeFileSync(file, bytes);
    const sample = { video: 'atlas0_attribute0', map: 1, plane: 2, x: 159, y: 127 };
    expect(cli(['diff', folder, stream, '--json']).json().differences).toMatchObject([
      { frame: 1, stage: 'video', sample },
    ]);

    const bare = path.join(folder, 'out.yuv');
    copyFileSync(file, bare);
    rmSync(file);
    expect(cli(['metrics', stream, bare])).toMatchObject({ status: 2, stderr: expect.stringContaining('--video') });
    const { videos } = cli(['metrics', stream, bare, '--video', 'atlas0_attribute0', '--json']).json();
    expect(videos[1].frames[1].planes.map(({ mse }) => mse)).toEqual([0, 0, 1 / (160 * 128)]);
  });

  test.skipIf(['xz', 'ffmpeg'].some((program) => spawnSync(program, ['-h']).error))(
    'a MIV view is measured against its source as FFmpeg measures it',
    () => {
      const [cwd, miv] = [scratchFolder(), corpusFile('miv/main-hevc.bit')];
      const source = 'v4_texture_384x256_yuv420p10le.yuv';
      const unpacked = spawnSync('xz', ['-dc', corpusFile(`miv/source/${source}.xz`)]);
      writeFileSync(path.join(cwd, source), unpacked.stdout);
      cli(['render', miv, '--frame', '0', '--view', '4', '-o', 'ours.yuv'], { cwd });
      const inputs = ['ours.yuv', source].flatMap((name) => ['-s', '384x256', '-pix_fmt', 'yuv420p10le', '-i', name]);
      const { stderr } = spawnSync('ffmpeg', [...inputs, '-lavfi', 'psnr=shortest=1', '-f', 'null', '-'], {
        cwd,
        encoding: 'utf8',
      });
      const expected = /PSNR y:(\S+) u:(\S+) v:(\S+)/
        .exec(stderr)!
        .slice(1)
        .map((psnr) => expect.closeTo(Number(psnr), 4));

      const [view] = cli(['metrics', miv, source, '--frames', '0', '--json'], { cwd }).json().views;
      expect([view.name, view.mean.map(({ psnr }) => psnr), view.mean.map(({ weighted }) => weighted.psnr)]).toEqual([
        'v4',
        expected,
        expected,
      ]);
    },
  );

  test('video that cannot be decoded is never called identical with a file', () => {
    const { status, json } = cli([
      'diff',
      corpusFile('vpcc/lossless-ctc-eom-raw.bin'),
      corpusFile('vpcc/lossless-ctc-eom-raw.f0.ply.gz'),
      '--decoder',
      'hevc=no-such-decoder {in} {out}',
      '--json',
    ]);
    expect([status, json()]).toMatchObject([
      1,
      { identical: false, stages: { points: 'incomplete' }, differences: [] },
    ]);
  });
});
