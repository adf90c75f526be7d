// Shoots the still life with a rig of cameras, and writes it as a TMIV sequence.
import path from 'node:path';
import { formatSequence, type SourceCamera } from '@shared/formats/camera-json';
import { to420 } from '@shared/miv/colour';
import { fromScene, unproject } from '@shared/space/camera';
import { quaternionOf, rotate } from '@shared/space/rotation';
import { add, scale, type Vec3 } from '@shared/space/vector';
import { pictureIn, type Picture } from '@shared/video/picture';
import { viewFileName } from '../../src-main/engine/encode/source-files';
import { writeWhole } from '../../src-main/engine/files/atomic';
import { cast, stillLife } from './miv-scene';

const FRAMES = 8;
const [WIDTH, HEIGHT] = [640, 360];

/** Where in a pixel each of its rays passes, and its lamp. */
const RAYS: { u: number; v: number; lamp: Vec3 }[] = [
  { u: 0.375, v: 0.125, lamp: [0.6, 1.96, 3.5] },
  { u: 0.875, v: 0.375, lamp: [0.64, 2, 3.56] },
  { u: 0.625, v: 0.875, lamp: [0.6, 2.04, 3.5] },
  { u: 0.125, v: 0.625, lamp: [0.56, 2, 3.44] },
];

const RIG = [1.35, 1.05]
  .flatMap((z) => [0.4, 0, -0.4].map((y): Vec3 => [0, y, z]))
  .map((position, i): SourceCamera => ({
    name: `v${i}`,
    camera: {
      projection: 'perspective',
      width: WIDTH,
      height: HEIGHT,
      focal: [540, 540],
      principalPoint: [WIDTH / 2, HEIGHT / 2],
      position,
      rotation: quaternionOf([-12 * position[1], 16 * (position[2] - 0.85), 0]),
    },
    depthRange: [1, 10],
    hasInvalidDepth: false,
    texture: { bitDepth: 10, chroma: '420' },
    depth: { bitDepth: 16, chroma: '400' },
  }));

/** Texture is BT.709 in limited range. */
function shoot({ camera, depthRange: [near, far] }: SourceCamera, time: number): Record<'texture' | 'depth', Picture> {
  const solids = stillLife(time);
  const texture = pictureIn({ width: WIDTH, height: HEIGHT, bitDepth: 10, chroma: '444' });
  const depth = pictureIn({ width: WIDTH, height: HEIGHT, bitDepth: 16, chroma: '400' });
  for (let at = 0; at < WIDTH * HEIGHT; at++) {
    const seen = RAYS.map(({ u, v, lamp }) => {
      const ray = rotate(camera.rotation, unproject(camera, [(at % WIDTH) + u, Math.floor(at / WIDTH) + v, 1]));
      return cast(solids, camera.position, ray, lamp);
    });
    const linear = scale(seen.map(({ colour }) => colour).reduce(add), 1 / RAYS.length);
    const [red, green, blue] = linear.map((value) => Math.min(1, value) ** (1 / 2.2)) as Vec3;
    const luma = 0.2126 * red + 0.7152 * green + 0.0722 * blue;
    [64 + 876 * luma, 512 + (896 * (blue - luma)) / 1.8556, 512 + (896 * (red - luma)) / 1.5748].forEach(
      (value, c) => (texture.planes[c]![at] = Math.round(value)),
    );
    const disparity = seen.map(({ point }) => 1 / fromScene(camera, point)[0]).sort((a, b) => a - b)[2]!;
    depth.planes[0]![at] = Math.round((0xffff * (disparity - 1 / far)) / (1 / near - 1 / far));
  }
  return { texture: to420(texture), depth };
}

/** Gives the path of the sequence file. */
export async function writeStillLife(folder: string): Promise<string> {
  for (const source of RIG) {
    const frames = Array.from({ length: FRAMES }, (_, frame) => shoot(source, frame / FRAMES));
    for (const kind of ['texture', 'depth'] as const)
      await writeWhole(
        path.join(folder, viewFileName(source, kind)),
        frames.map((frame) => new Uint8Array(frame[kind].planes[0]!.buffer)),
      );
  }
  const file = path.join(folder, 'still-life.json');
  await writeWhole(file, formatSequence({ frameRate: 12, frameCount: FRAMES, sources: RIG }, 'still life'));
  return file;
}
