import { pictureIn, type Picture, type Samples } from '../../video/picture';
import { fillHoles } from '../padding';
import type { AtlasSizes, PackedFrame } from './layout';
import { depthIn } from './projection';
import { BLOCK_SIZE, DEPTH_LEVELS, type Rate } from './settings';

/** The pictures that one frame adds to each video. */
export type FramePictures = Record<
  'occupancy' | 'geometry' | 'attribute' | 'auxiliaryGeometry' | 'auxiliaryAttribute',
  Picture[]
>;

/** Which point each sample of a picture shows, or -1. */
interface PointMap {
  width: number;
  height: number;
  points: Int32Array;
}

const emptyMap = (width: number, height: number): PointMap => ({
  width,
  height,
  points: new Int32Array(width * height).fill(-1),
});

function greyPicture(width: number, height: number): Picture {
  const picture = pictureIn({ width, height, bitDepth: 8, chroma: '420' });
  for (const plane of picture.planes.slice(1)) plane.fill(128);
  return picture;
}

function store(values: Float32Array, plane: Samples): void {
  new Uint8ClampedArray(plane.buffer, plane.byteOffset, plane.length).set(values);
}

/** One plane for each map, padded. The second map takes the first's padding, which then costs nothing. */
function planesOf(
  maps: readonly PointMap[],
  valueAt: (point: number, sample: number, map: number) => number,
): Float32Array[] {
  const { width, height, points: first } = maps[0]!;
  const planes: Float32Array[] = [];
  for (const [map, { points }] of maps.entries()) {
    const values = planes[0]?.slice() ?? new Float32Array(points.length);
    const isKnown = new Uint8Array(map === 0 ? points.length : 0);
    for (let at = 0; at < points.length; at++) {
      if (first[at]! < 0) continue;
      values[at] = valueAt(points[at]!, at, map);
      if (map === 0) isKnown[at] = 1;
    }
    if (map === 0) fillHoles(values, isKnown, width, height);
    planes.push(values);
  }
  return planes;
}

/** To where decoders put 4:2:0 chroma: on the even columns, and between the rows. */
function halved(values: Float32Array, width: number, height: number): Float32Array {
  const half = new Float32Array((width * height) / 4);
  for (let y = 0, to = 0; y < height; y += 2) {
    for (let x = 0, at = y * width; x < width; x += 2, at += 2) {
      const left = x > 0 ? at - 1 : at;
      half[to++] =
        (values[left]! +
          values[left + width]! +
          2 * (values[at]! + values[at + width]!) +
          values[at + 1]! +
          values[at + 1 + width]!) /
        8;
    }
  }
  return half;
}

/** The weights of red, green and blue in each plane, and a constant: G, B and R as they are, or full-range BT.709. */
const GBR = [
  [0, 1, 0, 0],
  [0, 0, 1, 0],
  [1, 0, 0, 0],
] as const;
const BT_709 = [
  [0.2126, 0.7152, 0.0722, 0],
  [-0.114572, -0.385428, 0.5, 128],
  [0.5, -0.454153, -0.045847, 128],
] as const;

function colourPictures(maps: readonly PointMap[], colours: Uint8Array, isLossless: boolean): Picture[] {
  const { width, height } = maps[0]!;
  const pictures = maps.map(() => pictureIn({ width, height, bitDepth: 8, chroma: isLossless ? '444' : '420' }));
  for (const [plane, [red, green, blue, constant]] of (isLossless ? GBR : BT_709).entries()) {
    const planes = planesOf(
      maps,
      (point) =>
        red * colours[3 * point]! + green * colours[3 * point + 1]! + blue * colours[3 * point + 2]! + constant,
    );
    for (const [map, values] of planes.entries())
      store(plane > 0 && !isLossless ? halved(values, width, height) : values, pictures[map]!.planes[plane]!);
  }
  return pictures;
}

/** All the x of a patch come first, then the y, then the z. A point's colour lies where its x does. */
function rawPictures({ cloud, rawPatches }: PackedFrame, width: number, height: number, isLossless: boolean) {
  const geometry = greyPicture(width, height);
  const map = emptyMap(width, height);
  for (const { points, y } of rawPatches) {
    const start = y * BLOCK_SIZE * width;
    map.points.set(points, start);
    for (let axis = 0; axis < 3; axis++) {
      geometry.planes[0]!.set(
        points.map((point) => cloud.positions[3 * point + axis]! % DEPTH_LEVELS),
        start + axis * points.length,
      );
    }
  }
  return {
    auxiliaryGeometry: [geometry],
    auxiliaryAttribute: cloud.colours ? colourPictures([map], cloud.colours, isLossless) : [],
  };
}

export function paint(frame: PackedFrame, sizes: AtlasSizes, { qp, occupancyPrecision }: Rate): FramePictures {
  const { width, height, auxiliaryWidth, auxiliaryHeight } = sizes;
  const { positions, colours } = frame.cloud;
  const maps = [emptyMap(width, height), emptyMap(width, height)];
  const depths = maps.map(() => new Uint8Array(width * height));
  const occupancy = greyPicture(width / occupancyPrecision, height / occupancyPrecision);
  for (const { patch, place } of frame.patches) {
    for (let sample = 0; sample < patch.width * patch.height; sample++) {
      if (patch.maps[0][sample]! < 0) continue;
      const u = sample % patch.width;
      const v = (sample - u) / patch.width;
      const x = place.x * BLOCK_SIZE + (place.isTransposed ? v : u);
      const y = place.y * BLOCK_SIZE + (place.isTransposed ? u : v);
      occupancy.planes[0]![Math.floor(y / occupancyPrecision) * occupancy.width + Math.floor(x / occupancyPrecision)] =
        1;
      for (let map = 0; map < 2; map++) {
        const point = patch.maps[map]![sample]!;
        maps[map]!.points[y * width + x] = point;
        depths[map]![y * width + x] = depthIn(patch, positions, point);
      }
    }
  }
  const geometry = planesOf(maps, (_, sample, map) => depths[map]![sample]!).map((values) => {
    const picture = greyPicture(width, height);
    store(values, picture.planes[0]!);
    return picture;
  });
  return {
    occupancy: [occupancy],
    geometry,
    attribute: colours ? colourPictures(maps, colours, !qp) : [],
    ...(auxiliaryHeight > 0
      ? rawPictures(frame, auxiliaryWidth, auxiliaryHeight, !qp)
      : { auxiliaryGeometry: [], auxiliaryAttribute: [] }),
  };
}
