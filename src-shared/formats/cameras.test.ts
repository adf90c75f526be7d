import { describe, expect, test } from 'vitest';
import { formatCamera, formatSequence, parseCamera, parseSequence } from './camera-json';
import { applyPose, formatPoseTrace, frameOfPose, parsePoseTrace, poseOf } from './pose-trace';

const json = {
  Position: [1, 2, 3],
  Rotation: [90, 0, 0],
  Resolution: [64, 32],
  Projection: 'Perspective',
  Focal: [50, 40],
  Principle_point: [32, 16],
};
const half = expect.closeTo(Math.SQRT1_2, 9);
const camera = {
  projection: 'perspective',
  width: 64,
  height: 32,
  focal: [50, 40],
  principalPoint: [32, 16],
  position: [1, 2, 3],
  rotation: [0, 0, half, half],
};
const parse = (value: unknown, name?: string) => parseCamera(JSON.stringify(value), 'cam.json', name);

describe('camera JSON', () => {
  test('reads the same in UTF-16, in lower case and with numbers as text', () => {
    expect(parse(json)).toEqual(camera);
    expect(parseCamera(Buffer.from(`\ufeff${JSON.stringify(json).toLowerCase()}`, 'utf16le'), 'cam.json')).toEqual(
      camera,
    );
    expect(parse({ ...json, Focal: ['50', '40'] })).toEqual(camera);
  });

  test('takes the viewport camera of a sequence, or the one that is named', () => {
    const cameras = [
      { ...json, Name: 'v3', Position: [7, 7, 7] },
      { ...json, Name: 'viewport' },
    ];
    expect(parse({ cameras })).toEqual(camera);
    expect(parse({ cameras }, 'v3').position).toEqual([7, 7, 7]);
    expect(() => parse({ cameras }, 'v4')).toThrow('no camera named v4. Its cameras are v3, viewport');
  });

  test.each([
    [{ ...json, Focal: undefined }, 'cam.json lacks "Focal"'],
    [{ ...json, Resolution: [64, 0] }, '"Resolution" is [64,0]'],
    [{ ...json, Position: [1, 2] }, 'must be [x, y, z]'],
    [{ ...json, Projection: 'Fisheye' }, 'one of Perspective, Equirectangular, Orthographic'],
    [7, 'must be a JSON object'],
  ])('names what is wrong: %#', (value, message) => expect(() => parse(value)).toThrow(message));

  test.each([
    json,
    {
      ...json,
      Focal: undefined,
      Principle_point: undefined,
      Projection: 'Equirectangular',
      Hor_range: [-90, 45],
      Ver_range: [-30, 60],
    },
    {
      ...json,
      Focal: undefined,
      Principle_point: undefined,
      Projection: 'Orthographic',
      OrthoWidth: 4,
      OrthoHeight: 2,
    },
  ])('writes a $Projection camera as it was read', (value) => {
    expect(JSON.parse(formatCamera(parse(value)))).toMatchObject(JSON.parse(JSON.stringify(value)));
  });

  test('a sequence gives its source cameras, and is written back', () => {
    const source = {
      ...json,
      Name: 'v0',
      Depth_range: [1, 8],
      HasInvalidDepth: true,
      BitDepthColor: 8,
      DepthColorSpace: 'YUV400',
    };
    const sequence = parseSequence(
      JSON.stringify({ Fps: 25, Frames_number: 3, cameras: [source, { ...json, Name: 'viewport' }] }),
      's.json',
    );
    const formats = { texture: { bitDepth: 8, chroma: '420' }, depth: { bitDepth: 16, chroma: '400' } };
    expect(sequence).toEqual({
      frameRate: 25,
      frameCount: 3,
      sources: [{ name: 'v0', camera, depthRange: [1, 8], hasInvalidDepth: true, ...formats }],
    });
    expect(parseSequence(formatSequence(sequence, 'room'), 's.json')).toEqual(sequence);
  });
});

describe('pose traces', () => {
  const poses = [{ offset: [0.5, -1, 0], angles: [10, 20.25, -30] }];

  test.each([
    'X,Y,Z,Yaw,Pitch,Roll\n0.5,-1,0,10,20.25,-30\n',
    'My trace\r\n\r\nx;y;z;YAW;pitch;roll\r\n0,5;-1;0;10;20,25;-30\r\n;;;;;\r\n',
    'Frame\tRoll\tPitch\tYaw\tZ\tY\tX\n0\t-30\t20.25\t1e1\t0\t-1\t.5',
    ' X  Y Z Yaw Pitch Roll\n 0.5  -1 0 10 20.25 -30',
  ])('reads %j', (text) => expect(parsePoseTrace(text, 'p.csv')).toEqual(poses));

  test.each([
    ['1,2,3,4,5,6', 'no header line'],
    ['X,Y,Z,Yaw,Pitch,Roll\n# a remark', 'no poses'],
    ['X,Y,Z,Yaw,Pitch,Roll\n#DIV/0!,2,3,4,5,6', 'X is "#DIV/0!"'],
    ['X,Y,Z,Yaw,Pitch,Roll\n1,2,3,4,5', 'line 2: Roll is missing'],
    ['X,Y,Z,Yaw,Pitch,Roll\n1,2,3,4,5,6,5', 'line 2 has 7 values'],
    ['X,Y,Z,Yaw,Pitch,Roll\n1,2,abc,4,5,6', 'Z is "abc"'],
  ])('refuses %j', (text, message) => expect(() => parsePoseTrace(text, 'p.csv')).toThrow(message));

  test('a pose adds to the position and replaces the rotation', () => {
    const base = parse(json);
    const posed = applyPose(base, { offset: [0.5, -1, 0], angles: [0, 90, 0] });
    expect(posed).toMatchObject({ position: [1.5, 1, 3], rotation: [0, half, 0, half] });
    expect(formatPoseTrace([poseOf(base, posed)])).toBe('X,Y,Z,Yaw,Pitch,Roll\n0.5,-1,0,0,90,0\n');
  });

  test('a long trace plays the stream forwards and backwards', () => {
    expect([0, 1, 2, 3, 4, 5, 6, 7].map((pose) => frameOfPose(pose, 3))).toEqual([0, 1, 2, 2, 1, 0, 0, 1]);
  });
});

test('a far depth of "inf" is read and written, and a bit depth of 0 is the usual one', () => {
  const camera = { Projection: 'Orthographic', Resolution: [8, 8], OrthoWidth: 1, OrthoHeight: 1 };
  const cameras = [
    { ...camera, Position: [0, 0, 0], Rotation: [0, 0, 0], Depth_range: [0.8, 'inf'], BitDepthDepth: 0 },
  ];
  const sequence = parseSequence(JSON.stringify({ Frames_number: 1, cameras }), 's.json');
  expect(sequence.sources[0]).toMatchObject({ depthRange: [0.8, Infinity], depth: { bitDepth: 16 } });
  expect(JSON.parse(formatSequence(sequence, 's')).cameras[0].Depth_range).toEqual([0.8, 'inf']);
});
