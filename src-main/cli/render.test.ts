import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { cli } from '@test/cli';
import { corpusFile, expectedOf, hasCorpus } from '@test/corpus';
import { scratchFolder } from '@test/scratch';

const SAMPLE = path.resolve('resources/sample-miv.bit');
const CAMERA = {
  Position: [0, 0, 1.2],
  Rotation: [0, 5, 0],
  Resolution: [64, 36],
  Projection: 'Perspective',
  Focal: [60, 60],
  Principle_point: [32, 18],
};

function folderWith(camera: object, poses = '') {
  const cwd = scratchFolder();
  writeFileSync(path.join(cwd, 'cam.json'), JSON.stringify(camera));
  writeFileSync(path.join(cwd, 'poses.csv'), `X,Y,Z,Yaw,Pitch,Roll\n${poses}`);
  return { cwd, read: (name: string) => readFileSync(path.join(cwd, name)) };
}

test('a pose trace moves the camera, plays the stream back again, and fills one YUV file', () => {
  const { cwd, read } = folderWith(CAMERA, '0,0.25,0,2,5,0\n'.repeat(10));
  expect(
    cli(['render', SAMPLE, '--camera', 'cam.json', '--pose-trace', 'poses.csv', '--frames', '8-', '-o', 'trace.yuv'], {
      cwd,
    }).status,
  ).toBe(0);
  writeFileSync(
    path.join(cwd, 'cam.json'),
    JSON.stringify({ ...CAMERA, Position: [0, 0.25, 1.2], Rotation: [2, 5, 0] }),
  );
  const { json } = cli(['render', SAMPLE, '--camera', 'cam.json', '--frames', '6-7', '-o', 'f%02d.yuv', '--json'], {
    cwd,
  });
  expect(json()).toEqual({ files: ['f06.yuv', 'f07.yuv'] });
  expect(statSync(path.join(cwd, 'f06.yuv')).size).toBe(64 * 36 * 3);
  expect(read('f06.yuv').equals(read('f07.yuv'))).toBe(false);
  expect(read('trace.yuv').equals(Buffer.concat([read('f07.yuv'), read('f06.yuv')]))).toBe(true);
});

test.each([
  [['-o', 'a.png'], '--camera with a JSON file'],
  [['--view', '9', '-o', 'a.png'], 'has no view 9'],
  [['--view', '0', '-o', 'a.jpg'], 'must end in .png or .yuv'],
  [['--view', '0', '--frames', '0-1', '-o', 'a.png'], 'need a number in the file name'],
  [['--view', '0', '--pose-trace', 'poses.csv', '--frame', '1', '-o', 'a.png'], 'has no pose 1'],
])('render %j is wrong usage, and writes nothing', (args, message) => {
  const { cwd } = folderWith(CAMERA, '0,0,0,0,0,0');
  expect(cli(['render', SAMPLE, ...args], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(readdirSync(cwd)).toEqual(['cam.json', 'poses.csv']);
});

describe.skipIf(!hasCorpus)('against TMIV', () => {
  function lumaOf(png: Uint8Array): number[] {
    const { data, channels } = decode(png);
    return Array.from(
      { length: data.length / channels },
      (_, i) => 0.2126 * data[channels * i] + 0.7152 * data[channels * i + 1] + 0.0722 * data[channels * i + 2],
    );
  }

  test.each(['edition2-anchor', 'erp', 'ortho', 'mpi', 'packed'])(
    "the viewport of %s is at least as near the truth as TMIV's",
    (name) => {
      const { frame, camera, file, truth } = expectedOf(`miv/${name}.bit`).viewports[0];
      const { cwd, read } = folderWith(camera);
      cli(['render', corpusFile(`miv/${name}.bit`), '--frame', `${frame}`, '--camera', 'cam.json', '-o', 'a.png'], {
        cwd,
      });
      const wanted = lumaOf(readFileSync(corpusFile(`miv/${truth}`)));
      const errorOf = (png: Uint8Array) => lumaOf(png).reduce((sum, value, i) => sum + (value - wanted[i]) ** 2, 0);
      expect(errorOf(read('a.png'))).toBeLessThan(errorOf(readFileSync(corpusFile(`miv/${file}`))));
    },
  );

  test('Geometry Absent gives its views, but no viewport', () => {
    const { cwd, read } = folderWith(CAMERA);
    const file = corpusFile('miv/geometry-absent.bit');
    expect(cli(['render', file, '--view', '0', '-o', 'a.png'], { cwd })).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('no depth'),
    });
    expect(Math.max(...lumaOf(read('a.png')))).toBeGreaterThan(200);
    expect(cli(['render', file, '--camera', 'cam.json', '-o', 'b.png'], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no depth'),
    });
  });
});
