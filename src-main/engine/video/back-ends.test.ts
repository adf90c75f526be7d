import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { pictureByteLength, pictureIn } from '@shared/video/picture';
import { seededRandom } from '@test/random';
import { scratchFolder } from '@test/scratch';
import { findDecoder } from './back-ends';
import { encodeMp4, encodeVideo } from './encode';
import { findProgram } from './executable';
import { splitCommand } from './user-decoder';

const hasFfmpeg = findProgram('ffmpeg') !== undefined;

function noise(format, seed) {
  const random = seededRandom(seed);
  const picture = pictureIn(format);
  for (const plane of picture.planes) plane.forEach((_, i) => (plane[i] = random() * 2 ** format.bitDepth));
  return picture;
}

async function decodeOne(options, codec, format, bytes) {
  const reader = (await findDecoder(codec, options)).open({ codec, format, accessUnits: [bytes] });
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
  });

  test('it is given the coded bytes, its file is read, and its folder is removed', async () => {
    const note = path.join(scratchFolder(), 'folder');
    const script = `const [, a, b] = process.argv; fs.copyFileSync(a, b); fs.symlinkSync(path.dirname(a), '${note}')`;
    const picture = await decodeOne(node(script), 'hevc', format, Uint8Array.of(1, 2, 3, 4));
    expect([...picture.planes[0]]).toEqual([1, 2, 3, 4]);
    expect([readdirSync(path.dirname(note)), existsSync(note)]).toEqual([['folder'], false]);
  });

  test.each([
    ["console.error('no licence'); process.exit(3)", 'ended with status 3: no licence'],
    ["process.kill(process.pid, 'SIGKILL')", 'was killed by SIGKILL'],
    ['0', 'wrote nothing to {out}'],
    ["fs.writeFileSync(process.argv[2], 'abc')", 'no whole number of planar pictures of 2x2'],
  ])('a failure is named: %s', async (script, message) => {
    await expect(decodeOne(node(script), 'hevc', format, Uint8Array.of(1))).rejects.toThrow(message);
  });
});
