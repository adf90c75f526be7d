import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { writeStream } from '@shared/document/compose';
import { vpcc } from '@test/check/streams';
import { cli } from '@test/cli';
import { fixtureFile } from '@test/corpus';
import { scratchFolder } from '@test/scratch';
import { openStream } from '../stream';
import { checkStream, type StreamCheckOptions } from './check-stream';

async function check(file: string, options: StreamCheckOptions = {}) {
  const stream = await openStream(file);
  try {
    return await checkStream(stream, options);
  } finally {
    await stream.close();
  }
}

/** A stream and its reference logs in a folder of their own, as a conformance package has them. */
function unpacked(name: string, change = (_log: string, text: string) => text) {
  const [folder, { dir: kind, name: stem, base }] = [scratchFolder(), path.parse(name)];
  copyFileSync(fixtureFile(`corpus/${name}`), path.join(folder, base));
  const logs = readdirSync(fixtureFile(`logs/${kind}`)).filter((log) => log.startsWith(stem));
  for (const log of logs)
    writeFileSync(path.join(folder, log), change(log, readFileSync(fixtureFile(`logs/${kind}/${log}`), 'utf8')));
  return { folder, file: path.join(folder, base), logs };
}

/** Changes the `nth` value of a name in one log. */
const spoiling = (kind: string, name: string, nth: number) => (log: string, text: string) => {
  let seen = 0;
  const spoil = (whole: string) => (seen++ === nth ? `${name} = 0123` : whole);
  return log.endsWith(`_dec_${kind}.txt`) ? text.replaceAll(new RegExp(`${name} = \\w+`, 'g'), spoil) : text;
};

const ofLogs = ({ findings }: any) => findings.filter(({ rule }: any) => rule.startsWith('log.'));

describe('log', () => {
  test.each(['vpcc/hash-crc.bin', 'vpcc/lossless-aux.bin', 'miv/erp.bit'])(
    "writes the reference's very files for %s",
    (name) => {
      const [{ folder, file, logs }, output] = [unpacked(name), path.join(scratchFolder(), 'logs')];
      expect(cli(['log', file, '-o', output])).toMatchObject({ status: 0, stderr: '' });
      expect(readdirSync(output).sort()).toEqual(logs.sort());
      for (const log of logs)
        expect(readFileSync(path.join(output, log), 'utf8')).toBe(readFileSync(path.join(folder, log), 'utf8'));
    },
  );

  test('leaves out the logs that need video which is not there, and says so', () => {
    const cwd = scratchFolder();
    writeFileSync(path.join(cwd, 's.bin'), writeStream(vpcc({ videos: [] })));
    const { status, stderr } = cli(['log', 's.bin', '-o', 'logs'], { cwd });
    expect([status, stderr]).toEqual([1, expect.stringContaining('s_dec_picture_log.txt is not written')]);
    expect(readdirSync(path.join(cwd, 'logs')).join()).toBe(
      's_dec_atlas_log.txt,s_dec_bitstream_md5.txt,s_dec_hls_md5.txt,s_dec_tile_log.txt',
    );
  });
});

describe("every value equals that in TMC2's logs", () => {
  const expectEqual = async (file: string) => {
    const { logs } = await check(file);
    expect(logs!.logs.map(({ matched, failed, unchecked }) => [matched > 0, failed, unchecked])).toEqual(
      Array(7).fill([true, 0, 0]),
    );
  };
  test.each(['attr-smoothing', 'hash-md5', 'pixel-interleave', 'rec2-pbf'])('%s', (name) =>
    expectEqual(unpacked(`vpcc/${name}.bin`).file),
  );

  test.each([
    ['plr-intra', 'intra'],
    ['plr-inter', 'inter'],
  ])('%s, which has PLR by patch and by block', async (name, wanted) => {
    const file = `test-support/check/plr/${name}.bin`;
    const stream = await openStream(file);
    const { patches } = stream.metadata(stream.frameCount - 1).atlases[0]!;
    await stream.close();
    const kinds = patches.flatMap(({ mode, plr }) => {
      const [map] = plr!;
      return (map!.level === 'patch' ? map!.mode > 0 : map!.modes.some(Boolean)) ? `${mode} ${map!.level}` : [];
    });
    expect(kinds).toEqual(expect.arrayContaining([`${wanted} block`, `${wanted} patch`]));
    await expectEqual(file);
  });
});

describe('one changed value is traced to its frame and stage', () => {
  test.each([
    ['hls_md5', 'SEI19MD5', 1, { frame: 1, stage: 'parameter sets' }],
    ['tile_log', 'TileWidth', 1, { frame: 1, stage: 'tiles', subject: 'tile 0', decoded: '320' }],
    ['atlas_log', 'Atlas MD5', 1, { frame: 1, stage: 'patches' }],
    ['atlas_log', 'Atlas B2P MD5', 0, { frame: 0, stage: 'block to patch map' }],
    // Two pictures of occupancy come first, and geometry has two for each frame.
    ['picture_log', 'MD5checksumChan0', 4, { frame: 1, stage: 'geometry video', subject: 'picture 2' }],
    ['pcframe_log', 'MD5 checksum', 1, { frame: 1, stage: 'points before smoothing' }],
    ['rec_pcframe_log', 'MD5 checksum', 0, { frame: 0, stage: 'final points' }],
    ['bitstream_md5', 'BITSTRMD5', 0, { frame: undefined, stage: 'bitstream' }],
  ])('%s: %s', async (kind, name, nth, expected) => {
    const report = await check(unpacked('vpcc/hash-md5.bin', spoiling(kind, name, nth)).file);
    expect(report.logs!.first).toMatchObject({ ...expected, logged: '0123', file: `hash-md5_dec_${kind}.txt` });
    expect(report.logs!.logs.reduce((sum, { failed }) => sum + failed, 0)).toBe(1);
    expect(ofLogs(report)).toMatchObject([{ rule: 'log.differs', severity: 'error', frame: expected.frame }]);
  });

  test("in TMIV's log", async () => {
    const { logs } = await check(unpacked('miv/erp.bit', (_, text) => text.replace('4adb0279', '4adb0278')).file);
    expect(logs!.first).toMatchObject({
      frame: 1,
      stage: 'attribute video',
      subject: 'atlas 0',
      line: 3,
      decoded: '4adb0279',
    });
  });

  test('an earlier frame comes before an earlier stage, and the exit status is 1', () => {
    const [late, early] = [spoiling('atlas_log', 'Atlas MD5', 1), spoiling('rec_pcframe_log', 'MD5 checksum', 0)];
    const { file } = unpacked('vpcc/hash-md5.bin', (log, text) => late(log, early(log, text)));
    expect(cli(['check', file])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('first differ at frame 0, final points'),
    });
    expect(cli(['check', file, '--no-decode']).stdout).toContain('first differ at frame 1, patches');
    expect(cli(['check', file, '--no-decode', '--no-logs']).status).toBe(0);
  });

  test('a log that ends early, or goes on, differs where it does so', async () => {
    const firstOf = async (change: (text: string) => string) => {
      const { file } = unpacked('vpcc/hash-md5.bin', (log, text) => (log.includes('atlas_log') ? change(text) : text));
      return (await check(file, { decode: false })).logs!.first;
    };
    expect(await firstOf((text) => text.split('AtlasFrameIndex = 1')[0]!)).toMatchObject({
      frame: 1,
      logged: undefined,
    });
    expect(await firstOf((text) => text + text)).toMatchObject({ frame: 2, decoded: undefined });
  });
});

describe('logs are found', () => {
  const spoilt = () => unpacked('vpcc/hash-md5.bin', spoiling('atlas_log', 'Atlas MD5', 1));
  const found = { first: { frame: 1, stage: 'patches' } };

  test('in a zip, under a folder and the names of an encoder', async () => {
    const { folder } = spoilt();
    const entries = readdirSync(folder).map((name) => [
      `package/${name.replace('_dec_', '_enc_')}`,
      readFileSync(path.join(folder, name)),
    ]);
    const zip = path.join(scratchFolder(), 'other.zip');
    writeFileSync(zip, zipSync(Object.fromEntries(entries)));
    expect((await check(zip, { decode: false })).logs).toMatchObject(found);
  });

  test('in a given folder under any one name, and nowhere else under another name', async () => {
    const { folder, file } = spoilt();
    const renamed = path.join(folder, 'renamed.bin');
    copyFileSync(file, renamed);
    expect((await check(renamed, { decode: false })).logs).toBeUndefined();
    expect((await check(renamed, { decode: false, logs: folder })).logs).toMatchObject(found);
    await expect(check(renamed, { logs: scratchFolder() })).rejects.toThrow('holds no logs of renamed.bin');
  });

  test('in UTF-16, with Windows line ends and capital hashes', async () => {
    const { folder, file, logs } = unpacked('vpcc/hash-md5.bin');
    for (const log of logs.map((name) => path.join(folder, name))) {
      const text = readFileSync(log, 'utf8')
        .replaceAll('\n', '\r\n')
        .replaceAll(/\w{32}/g, (hash) => hash.toUpperCase());
      writeFileSync(log, `\ufeff${text}`, 'utf16le');
    }
    const report = await check(file, { decode: false });
    expect([ofLogs(report), report.logs!.logs[3]]).toMatchObject([[], { matched: 30, failed: 0, unchecked: 0 }]);
  });
});

test("a file that is no log, and TMC2's wrong colours of RAW points, are named and not counted", async () => {
  const { file } = unpacked('vpcc/lossy-raw.bin', (log, text) =>
    log.includes('tile_log') ? 'Segmentation fault' : text,
  );
  const said = ['tile_log.txt has no value', 'RAW points', 'RAW points'];
  expect(ofLogs(await check(file))).toMatchObject(
    said.map((part) => ({ rule: 'log.unused', severity: 'warning', message: expect.stringContaining(part) })),
  );
});
