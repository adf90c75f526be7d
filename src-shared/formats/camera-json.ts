import type { View } from '../atlas/view';
import { InputError } from '../base/errors';
import { sumOf, toDigits } from '../base/math';
import { parseJson } from '../base/text';
import type { Camera, Intrinsics } from '../space/camera';
import { anglesOf, quaternionOf } from '../space/rotation';
import type { Vec3 } from '../space/vector';
import type { Chroma } from '../video/picture';
import { JsonFields, numberOf } from './json-fields';

type Pair = [number, number];

const MAX_SIDE = 16_384;
const DEFAULT_DEPTH_RANGE: Pair = [0.1, 1000];

/** A camera of a sequence, with the form of its texture and depth files. */
export interface SourceCamera {
  name: string;
  camera: Camera;
  /** The depths of the highest and of the lowest sample value. */
  depthRange: [near: number, far: number];
  /** Whether a depth sample of 0 means that nothing is there. */
  hasInvalidDepth: boolean;
  texture: { bitDepth: number; chroma: Chroma };
  depth: { bitDepth: number; chroma: Chroma };
}

export interface Sequence {
  frameRate: number;
  frameCount: number;
  /** The cameras that have pictures. */
  sources: SourceCamera[];
}

function intrinsicsOf(fields: JsonFields): Intrinsics {
  const isSide = (side: number): boolean => Number.isInteger(side) && side >= 1 && side <= MAX_SIDE;
  const [width, height] = fields.numbers<Pair>(
    'Resolution',
    2,
    `[width, height], whole numbers from 1 to ${MAX_SIDE}`,
    (size) => size.every(isSide),
  );
  const range = (key: string, span: number): Pair =>
    fields.numbers<Pair>(
      key,
      2,
      `[min, max] in degrees, within ±${span / 2}`,
      ([min, max]) => min < max && min >= -span / 2 && max <= span / 2,
    );
  const length = (key: string): number => fields.number(key, 'a length above 0', (value) => value > 0);
  switch (fields.choice('Projection', ['Perspective', 'Equirectangular', 'Orthographic'])) {
    case 'Perspective': {
      const focal = fields.numbers<Pair>(
        'Focal',
        2,
        '[horizontal, vertical] in samples, not 0',
        (pair) => !pair.includes(0),
      );
      // TMIV spells it so.
      const key = fields.has('Principal_point') ? 'Principal_point' : 'Principle_point';
      return {
        projection: 'perspective',
        width,
        height,
        focal,
        principalPoint: fields.numbers<Pair>(key, 2, '[u, v] in samples'),
      };
    }
    case 'Equirectangular': {
      const [[phiMin, phiMax], [thetaMin, thetaMax]] = [range('Hor_range', 360), range('Ver_range', 180)];
      return { projection: 'equirectangular', width, height, phiMin, phiMax, thetaMin, thetaMax };
    }
    case 'Orthographic':
      return {
        projection: 'orthographic',
        width,
        height,
        orthoWidth: length('OrthoWidth'),
        orthoHeight: length('OrthoHeight'),
      };
  }
}

const cameraOf = (fields: JsonFields): Camera => ({
  ...intrinsicsOf(fields),
  position: fields.numbers<Vec3>('Position', 3, '[x, y, z]'),
  rotation: quaternionOf(fields.numbers<Vec3>('Rotation', 3, '[yaw, pitch, roll] in degrees')),
});

function camerasOf(list: unknown[], file: string): Map<string, JsonFields> {
  const cameras = new Map<string, JsonFields>();
  list.forEach((entry, i) => {
    const fields = new JsonFields(entry, `${file}, camera ${i}`);
    const name = fields.has('Name') ? fields.text('Name') : `v${i}`;
    if (cameras.has(name)) throw new InputError(`${file} has two cameras named ${name}.`);
    cameras.set(name, fields);
  });
  if (cameras.size === 0) throw new InputError(`${file} has no cameras.`);
  return cameras;
}

function named(cameras: Map<string, JsonFields>, name: string, file: string): JsonFields {
  const fields = cameras.get(name) ?? [...cameras].find(([other]) => other.toLowerCase() === name.toLowerCase())?.[1];
  if (!fields)
    throw new InputError(`${file} has no camera named ${name}. Its cameras are ${[...cameras.keys()].join(', ')}.`);
  return fields;
}

/** One camera in TMIV's form. From a sequence file: the one that is named, by default `viewport` or the only one. */
export function parseCamera(source: Uint8Array | string, file: string, name?: string): Camera {
  const json = parseJson(source, file);
  const root = Array.isArray(json) ? undefined : new JsonFields(json, file);
  const isSingle = root && !root.has('cameras');
  if (isSingle && name === undefined) return cameraOf(root);
  const cameras = camerasOf(
    isSingle ? [json] : (root?.list('cameras', 'a list of cameras') ?? (json as unknown[])),
    file,
  );
  return cameraOf(named(cameras, name ?? (cameras.size === 1 ? [...cameras.keys()][0]! : 'viewport'), file));
}

const isBitDepth = (bits: number): boolean => bits === 0 || (Number.isInteger(bits) && bits >= 8 && bits <= 16);

function depthRangeIn(fields: JsonFields): Pair {
  const expected = '[near, far], with 0 < near < far; far may be "inf"';
  const range = fields.list('Depth_range', expected).map(numberOf);
  if (range.length !== 2 || !(range[0]! > 0 && range[0]! < range[1]!)) throw fields.fault('Depth_range', expected);
  return range as Pair;
}

function sourceOf(name: string, fields: JsonFields): SourceCamera {
  const format = (depthKey: string, usualDepth: number, spaceKey: string): SourceCamera['texture'] => ({
    // TMIV writes 0 for a camera that has no such file.
    bitDepth: (fields.has(depthKey) && fields.number(depthKey, 'a bit depth from 8 to 16', isBitDepth)) || usualDepth,
    chroma: fields.has(spaceKey) ? (fields.choice(spaceKey, ['YUV400', 'YUV420', 'YUV444']).slice(3) as Chroma) : '420',
  });
  return {
    name,
    camera: cameraOf(fields),
    depthRange: depthRangeIn(fields),
    hasInvalidDepth:
      fields.has('HasInvalidDepth') &&
      ['true', '1'].includes(fields.choice('HasInvalidDepth', ['true', 'false', '1', '0'])),
    texture: format('BitDepthColor', 10, 'ColorSpace'),
    depth: format('BitDepthDepth', 16, 'DepthColorSpace'),
  };
}

/** A TMIV sequence file. Without `sourceCameraNames`, every camera but `viewport` is a source. */
export function parseSequence(source: Uint8Array | string, file: string): Sequence {
  const root = new JsonFields(parseJson(source, file), file);
  if (root.has('Version') && Number.parseInt(root.text('Version')) > 4) throw root.fault('Version', '4.x or older');
  const cameras = camerasOf(root.list('cameras', 'a list of cameras'), file);
  const names = root.has('sourceCameraNames')
    ? root.list('sourceCameraNames', 'a list of names').map((name) => String(name).trim())
    : [...cameras.keys()].filter((name) => name.toLowerCase() !== 'viewport');
  if (names.length === 0) throw new InputError(`${file} names no source cameras.`);
  return {
    frameRate: root.has('Fps') ? root.number('Fps', 'a frame rate above 0', (rate) => rate > 0) : 30,
    frameCount: root.number('Frames_number', 'a whole number above 0', (count) => Number.isInteger(count) && count > 0),
    sources: [...new Set(names)].map((name) => sourceOf(name, named(cameras, name, file))),
  };
}

/** Seven digits are all that the bitstream's single precision holds. */
const tidy = (values: number[]): number[] => values.map((value) => toDigits(Number(value.toFixed(9)), 7));

function intrinsicsJson(camera: Intrinsics): object {
  switch (camera.projection) {
    case 'perspective':
      return { Projection: 'Perspective', Focal: tidy(camera.focal), Principle_point: tidy(camera.principalPoint) };
    case 'equirectangular':
      return {
        Projection: 'Equirectangular',
        Hor_range: tidy([camera.phiMin, camera.phiMax]),
        Ver_range: tidy([camera.thetaMin, camera.thetaMax]),
      };
    case 'orthographic':
      return { Projection: 'Orthographic', OrthoWidth: camera.orthoWidth, OrthoHeight: camera.orthoHeight };
  }
}

const cameraJson = (name: string, camera: Camera, depthRange: Pair): object => ({
  Name: name,
  Position: tidy(camera.position),
  Rotation: tidy(anglesOf(camera.rotation)),
  Resolution: [camera.width, camera.height],
  ...intrinsicsJson(camera),
  Depth_range: tidy(depthRange).map((depth) => (depth === Infinity ? 'inf' : depth)),
});

const jsonText = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

export const formatCamera = (camera: Camera): string => jsonText(cameraJson('viewport', camera, DEFAULT_DEPTH_RANGE));

export function formatSequence({ frameRate, frameCount, sources }: Sequence, contentName: string): string {
  const centre = [0, 1, 2].map((axis) => sumOf(sources, ({ camera }) => camera.position[axis]! / sources.length));
  return jsonText({
    Version: '4.0',
    Content_name: contentName,
    Fps: frameRate,
    Frames_number: frameCount,
    BoundingBox_center: tidy(centre),
    lengthsInMeters: true,
    sourceCameraNames: sources.map(({ name }) => name),
    cameras: sources.map(({ name, camera, depthRange, hasInvalidDepth, texture, depth }) => ({
      ...cameraJson(name, camera, depthRange),
      HasInvalidDepth: hasInvalidDepth,
      BitDepthColor: texture.bitDepth,
      ColorSpace: `YUV${texture.chroma}`,
      BitDepthDepth: depth.bitDepth,
      DepthColorSpace: `YUV${depth.chroma}`,
    })),
  });
}

function depthRangeOf({ depth }: View): Pair {
  if (!depth) return DEFAULT_DEPTH_RANGE;
  if (depth.law === 'linear') return [depth.near, depth.far];
  const [near, far] = DEFAULT_DEPTH_RANGE;
  return [depth.normDispHigh > 0 ? 1 / depth.normDispHigh : near, depth.normDispLow > 0 ? 1 / depth.normDispLow : far];
}

/** A view of a stream as a camera for `formatSequence`, named after its ID. */
export const sourceCameraOf = (view: View): SourceCamera => ({
  name: `v${view.id}`,
  camera: view,
  depthRange: depthRangeOf(view),
  hasInvalidDepth: true,
  texture: { bitDepth: 10, chroma: '420' },
  depth: { bitDepth: 16, chroma: '420' },
});
