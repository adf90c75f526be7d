import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { cli } from '@test/cli';
import { corpusFile, expectedOf } from '@test/corpus';
import { scratchFolder } from '@test/scratch';
import { isOnPath, linuxNode, windowsNode, wine, writeIn, type Platform } from './support';

const STREAM = 'vpcc/hash-md5.bin';
const want = expectedOf(STREAM);
const md5sOf = ({ videos }) => videos.map(({ md5 }) => md5);
const hasWine = isOnPath('wine');

function folderWithStream() {
  const folder = scratchFolder();
  writeIn(folder, 'a ü.bin', readFileSync(corpusFile(STREAM)));
  return folder;
}

describe.each([
  ['Node 22', () => linuxNode(22), true],
  ['Node 24', () => linuxNode(24), true],
  ['Node 22 for Windows', windowsNode, hasWine],
] as const)('%s', (name, make, isThere) => {
  let platform: Platform;
  const built = (file: string) => platform.pathOf(path.join(platform.project, 'out/main', file));
  const when = test.skipIf(!isThere);
  beforeAll(() => void (isThere && (platform = make())));

  when("the command line gives the reference's pictures, and the same files as here", () => {
    const cwd = folderWithStream();
    const info = platform.node([built('cli.cjs'), 'info', 'a ü.bin', '--md5', '--json'], cwd);
    expect([info.stderr, md5sOf(JSON.parse(info.stdout))]).toEqual(['', md5sOf(want)]);
    expect(platform.node([built('cli.cjs'), 'export', 'a ü.bin', '--ply', 'there/%d.ply'], cwd).status).toBe(0);
    cli(['export', 'a ü.bin', '--ply', 'here/%d.ply'], { cwd });
    const read = (folder: string) => readFileSync(path.join(cwd, folder, '1.ply'));
    expect(read('there').equals(read('here'))).toBe(true);
  });

  when('the library gives points, and saves over the file that it has open', () => {
    const cwd = folderWithStream();
    const script = `
      const { openStream, extract, saveStream } = require(${JSON.stringify(built('library.cjs'))});
      (async () => {
        const stream = await openStream('a ü.bin');
        await saveStream(extract(stream, { frames: { first: 0, last: 0 } }), 'a ü.bin');
        const saved = await openStream('a ü.bin');
        console.log(JSON.stringify([(await stream.points(1)).cloud.count, saved.frameCount]));
        await Promise.all([stream.close(), saved.close()]);
      })();`;
    writeIn(cwd, 'script.cjs', script);
    const { stdout, stderr } = platform.node(['script.cjs'], cwd);
    expect([stderr, stdout.trim()]).toEqual(['', JSON.stringify([want.frames[1].points, 1])]);
    expect(readdirSync(cwd).sort()).toEqual(['a ü.bin', 'script.cjs']);
  });

  test.skipIf(name.includes('Windows'))('a long TMPDIR does no harm', () => {
    const cwd = folderWithStream();
    writeIn(cwd, `${'long'.repeat(40)}/file`, '');
    const env = { TMPDIR: path.join(cwd, 'long'.repeat(40)) };
    const info = platform.node(
      [built('cli.cjs'), 'info', 'a ü.bin', '--md5', '--json', '--ffmpeg', 'ffmpeg'],
      cwd,
      env,
    );
    expect([info.stderr, md5sOf(JSON.parse(info.stdout))]).toEqual(['', md5sOf(want)]);
  });
});

describe.skipIf(!hasWine)('in cmd.exe', () => {
  let windows: ReturnType<typeof windowsNode>;
  beforeAll(() => void (windows = windowsNode()));

  /** From a batch file, in which a percent sign is written twice. */
  function typed(line: string, cwd: string) {
    const program = [windows.program, path.join(windows.project, 'out/main/cli.cjs')].map(
      (file) => `"${windows.pathOf(file)}"`,
    );
    writeIn(cwd, 'typed.bat', `@${program.join(' ')} ${line.replaceAll('%', '%%')}\r\n@exit %errorlevel%\r\n`);
    return wine(['cmd', '/c', 'typed.bat'], cwd);
  }

  test('double quotes and wildcards work, and single quotes get a message', () => {
    const cwd = scratchFolder();
    writeIn(cwd, 'a.bin', readFileSync(corpusFile(STREAM)));
    expect(typed('export a.bin --ply "f_%04d.ply"', cwd).status).toBe(0);
    expect(typed("export a.bin --ply 'g_%04d.ply'", cwd)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Write "g_%04d.ply"'),
    });
    expect(readdirSync(cwd).sort()).toEqual(['a.bin', 'f_0000.ply', 'f_0001.ply', 'typed.bat']);
    expect(JSON.parse(typed('check *.BIN --json', cwd).stdout).files).toHaveLength(1);
  });

  test('a decoder may be a batch file in a folder with a space', () => {
    const cwd = scratchFolder();
    writeIn(cwd, 'a.bin', readFileSync(corpusFile(STREAM)));
    cli(['export', 'a.bin', '--video', 'coded', '--yuv', 'decoded'], { cwd });
    // It stands in for a decoder: for coded video, it gives the decoded file of the video that is as long.
    const pairs = readdirSync(path.join(cwd, 'coded')).map((name) => [
      readFileSync(path.join(cwd, 'coded', name)).length,
      windows.pathOf(
        path.join(
          cwd,
          'decoded',
          readdirSync(path.join(cwd, 'decoded')).find((each) => each.startsWith(path.parse(name).name))!,
        ),
      ),
    ]);
    const script = `const fs = require('fs'), [input, output] = process.argv.slice(2), size = fs.statSync(input).size;
      fs.copyFileSync(${JSON.stringify(pairs)}.sort((a, b) => Math.abs(a[0] - size) - Math.abs(b[0] - size))[0][1], output);`;
    writeIn(cwd, 'my tools/decode.cjs', script);
    writeIn(cwd, 'my tools/decode.bat', `@"${windows.pathOf(windows.program)}" "%~dp0decode.cjs" %1 %2\r\n`);
    const { stdout, stderr } = typed('info a.bin --md5 --json --decoder "hevc=my tools\\decode.bat {in} {out}"', cwd);
    expect([stderr, md5sOf(JSON.parse(stdout))]).toEqual(['', md5sOf(want)]);
  });
});
