import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { pictureByteLength, pictureIn } from '@shared/video/picture';
import { seededRandom } from '@test/random';
import { scratchFolder } from '@test/scratch';
import { findProgram, programAndArguments, splitCommand, throughCmd } from './command';
import { findDecoder } from './decoder-choice';
import { encodeMp4, encodeVideo } from './encode';

const hasFfmpeg = findProgram('ffmpeg') !== undefined;

function noise(format, seed) {
  const random = seededRandom(seed);
  const picture = pictureIn(format);
  for (const plane of picture.planes) plane.forEach((_, i) => (plane[i] = random() * 2 ** format.bitDepth));
  return picture;
}

async function decodeOne(options, codec, format, bytes) {
  const reader = (await findDecoder(codec, options)).open({
    codec,
    format,
    accessUnits: [{ bytes, label: 0, isOutput: true }],
  });
  const target = new Uint8Array(pictureByteLength(format));
  try {
    return (await reader.next(target)) ? pictureIn(format, target.buffer) : undefined;
  } finally {
    await reader.close();
  }
}

describe.each(hasFfmpeg ? ['node-av', 'ffmpeg'] : ['node-av'])('through %s', (ffmpeg) => {
  test.each([
    ['hevc', 10, '420', {}],
    ['hevc', 8, '444', { matrix: 0, isFullRange: true }],
    ['hevc', 12, '400', {}],
    ['avc', 8, '420', { isFullRange: true }],
    ['avc', 8, '400', {}],
    ['avc', 10, '422', {}],
  ])('lossless %s at %i bits, %s, gives every sample back', async (codec, bitDepth, chroma, colour) => {
    const format = { width: 70, height: 66, bitDepth, chroma };
    const picture = noise(format, bitDepth);
    const bytes = await encodeVideo({
      ffmpeg,
      codec,
      format,
      colour,
      pictures: [picture],
      quality: 'lossless',
      preset: 'ultrafast',
    });
    expect(await decodeOne({ ffmpeg }, codec, format, bytes)).toEqual(picture);
  });

  const format = { width: 64, height: 64, bitDepth: 8, chroma: '420' };
  const video = { ffmpeg, codec: 'avc', format, quality: { crf: 30 }, frameRate: 25 };

  test.skipIf(!findProgram('ffprobe'))('an MP4 file has its pictures and rate', async () => {
    const file = path.join(scratchFolder(), '-a: b.mp4');
    await encodeMp4({ ...video, pictures: [1, 2, 3].map((seed) => noise(format, seed)) }, file);
    const args = [
      '-v',
      'error',
      '-count_frames',
      '-show_entries',
      'stream=r_frame_rate,nb_read_frames',
      '-of',
      'csv=p=0',
      `file:${file}`,
    ];
    expect(spawnSync('ffprobe', args, { encoding: 'utf8' }).stdout.trim()).toBe('25/1,3');
  });

  test('an MP4 file whose pictures fail is not left behind', async () => {
    const folder = scratchFolder();
    function* pictures() {
      yield noise(format, 1);
      throw new Error('no second picture');
    }
    await expect(encodeMp4({ ...video, pictures: pictures() }, path.join(folder, 'a.mp4'))).rejects.toThrow(
      'no second picture',
    );
    expect(readdirSync(folder)).toEqual([]);
  });
});

test.skipIf(!hasFfmpeg)('a temporary folder whose path is too long for a socket does no harm', async () => {
  const folder = path.join(scratchFolder(), 'long'.repeat(30));
  mkdirSync(folder);
  vi.stubEnv('TMPDIR', folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  const format = { width: 400, height: 300, bitDepth: 8, chroma: '420' };
  const pictures = [noise(format, 1)];
  const bytes = await encodeVideo({ codec: 'avc', format, pictures, quality: 'lossless', preset: 'ultrafast' });
  const { planes } = await decodeOne({ ffmpeg: 'ffmpeg' }, 'avc', format, bytes);
  expect(Buffer.concat(planes).equals(Buffer.concat(pictures[0].planes))).toBe(true);
});

test('a program that is no ffmpeg is named', async () => {
  await expect(findDecoder('hevc', { ffmpeg: 'no-such-program' })).rejects.toThrow(
    'no-such-program is not an ffmpeg program',
  );
});

describe("the user's decoder", () => {
  const format = { width: 2, height: 2, bitDepth: 8, chroma: '400' };
  const node = (script) => ({ decoder: { hevc: `"${process.execPath}" -e "${script}" {in} {out}` } });

  test('its command is split at spaces and quotes only', () => {
    expect(splitCommand(`"/my tools/dec" -b={in} 'a b'; $(rm) {out}`)).toEqual([
      '/my tools/dec',
      '-b={in}',
      'a b;',
      '$(rm)',
      '{out}',
    ]);
    expect(() => splitCommand('dec "open')).toThrow('quote is not closed');
    // What cmd.exe leaves of a command in single quotes.
    expect(() => splitCommand("'dec")).toThrow('Put double quotes round the whole');
    expect(splitCommand("C:\\O'Brien\\dec -c C:\\O'Brien\\a.cfg")).toEqual([
      "C:\\O'Brien\\dec",
      '-c',
      "C:\\O'Brien\\a.cfg",
    ]);
  });

  test('a path with spaces needs no quotes', () => {
    const program = path.join(scratchFolder(), 'my tools', 'the decoder');
    mkdirSync(path.dirname(program));
    writeFileSync(program, '');
    expect(programAndArguments(splitCommand(`${program} -b {in}`))).toEqual([program, '-b', '{in}']);
  });

  test('cmd.exe sees no name that it could take for a command', () => {
    const { args, env } = throughCmd('C:\\a b\\dec.bat', ['-b', 'C:\\R&D %PATH%\\in.hevc']);
    expect(args.at(-1)).toBe('""%V3C_WORD_0%" -b "%V3C_WORD_2%""');
    expect(env).toMatchObject({ V3C_WORD_0: 'C:\\a b\\dec.bat', V3C_WORD_2: 'C:\\R&D %PATH%\\in.hevc' });
    expect(() => throughCmd('dec.bat', ['a" & b'])).toThrow('cannot be given a double quote');
  });

  test.runIf(process.platform === 'win32')('it may be a batch file', async () => {
    const program = path.join(scratchFolder(), 'R&D decoder.bat');
    writeFileSync(program, '@copy /b %1 %2\r\n');
    const picture = await decodeOne(
      { decoder: { hevc: `${program} {in} {out}` } },
      'hevc',
      format,
      Uint8Array.of(1, 2, 3, 4),
    );
    expect([...picture.planes[0]]).toEqual([1, 2, 3, 4]);
  });

  test('pictures are not taken from a file that has too many or too few', async () => {
    const script = "fs.writeFileSync(process.argv[2], 'abcdefgh')";
    expect(await decodeOne(node(script), 'hevc', format, Uint8Array.of(1))).toBeUndefined();
  });

  test('it is given the coded bytes, its file is read, and its folder is removed', async () => {
    const note = path.join(scratchFolder(), 'folder');
    const script = `const [, a, b] = process.argv; fs.copyFileSync(a, b); fs.writeFileSync('${note.replaceAll('\\', '/')}', a)`;
    const picture = await decodeOne(node(script), 'hevc', format, Uint8Array.of(1, 2, 3, 4));
    expect([...picture.planes[0]]).toEqual([1, 2, 3, 4]);
    expect(existsSync(path.dirname(readFileSync(note, 'utf8')))).toBe(false);
  });

  test.each([
    ["console.error('no licence'); process.exit(3)", 'ended with status 3: no licence'],
    ["process.kill(process.pid, 'SIGKILL')", process.platform === 'win32' ? 'status 1' : 'was killed by SIGKILL'],
    ['0', 'wrote nothing to {out}'],
    ["fs.writeFileSync(process.argv[2], 'abc')", 'no whole number of planar pictures of 2x2'],
  ])('a failure is named: %s', async (script, message) => {
    await expect(decodeOne(node(script), 'hevc', format, Uint8Array.of(1))).rejects.toThrow(message);
  });
});
