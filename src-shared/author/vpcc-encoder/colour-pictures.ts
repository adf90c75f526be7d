import { sumOf } from '../../base/math';
import { pictureIn, planeSize, type Picture, type PictureFormat, type Samples } from '../../video/picture';
import { fillHoles, storeBytes, takeMeans } from '../padding';
import type { PackedFrame, PlacedPatch } from './layout';
import { recolour, type PointColours } from './recolouring';
import { samplesOf, type Canvas } from './samples';
import { BLOCK_SIZE, type Rate } from './settings';
import { PLANE_AXES } from './views';
import type { VoxelCloud } from './voxels';

/** The pictures that one frame adds to each video. */
export type ColourPictures = Record<'attribute' | 'auxiliaryAttribute', Picture[]>;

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

type Weights = readonly [red: number, green: number, blue: number, constant: number];

/** A plane in the making: for each sample a sum of values, and their number. */
interface Sums {
  values: Float32Array;
  counts: Uint8Array;
}

function sumWhole(
  { values, counts }: Sums,
  places: Int32Array,
  { voxelOf, sums }: PointColours,
  [red, green, blue, constant]: Weights,
): void {
  for (let i = 0; i < places.length; i++) {
    const at = 4 * voxelOf[i]!;
    if (sums[at + 3] === 0) continue;
    values[places[i]!] = (red * sums[at]! + green * sums[at + 1]! + blue * sums[at + 2]!) / sums[at + 3]! + constant;
    counts[places[i]!] = 1;
  }
}

/** `width` is that of the picture. Decoders put 4:2:0 chroma on the even columns, and between the rows. */
function sumHalved(
  { values, counts }: Sums,
  places: Int32Array,
  { voxelOf, sums }: PointColours,
  [red, green, blue, constant]: Weights,
  width: number,
): void {
  for (let i = 0; i < places.length; i++) {
    const at = 4 * voxelOf[i]!;
    if (sums[at + 3] === 0) continue;
    const value = (red * sums[at]! + green * sums[at + 1]! + blue * sums[at + 2]!) / sums[at + 3]! + constant;
    const y = (places[i]! / width) | 0;
    const x = places[i]! - y * width;
    const left = (y >> 1) * (width >> 1) + (x >> 1);
    const right = x < width - 1 ? left + (x & 1) : left;
    values[left]! += value;
    values[right]! += value;
    counts[left]!++;
    counts[right]!++;
  }
  takeMeans(values, counts);
}

function copyHoles({ counts }: Sums, from: Samples, to: Samples): void {
  for (let at = 0; at < counts.length; at++) if (counts[at] === 0) to[at] = from[at]!;
}

const colourFormat = (width: number, height: number, { qp }: Rate): PictureFormat => ({
  width,
  height,
  bitDepth: 8,
  chroma: qp ? '420' : '444',
});

/** One picture for each map's colours. The second takes the first's padding, which then costs nothing. */
function picturesOf(format: PictureFormat, places: Int32Array, maps: readonly PointColours[]): Picture[] {
  const pictures = maps.map(() => pictureIn(format));
  const isLossless = format.chroma === '444';
  for (const [component, weights] of (isLossless ? GBR : BT_709).entries()) {
    const { width, height } = planeSize(format, component);
    for (const [map, colours] of maps.entries()) {
      const sums = { values: new Float32Array(width * height), counts: new Uint8Array(width * height) };
      if (width === format.width) sumWhole(sums, places, colours, weights);
      else sumHalved(sums, places, colours, weights, format.width);
      const plane = pictures[map]!.planes[component]!;
      if (map === 0) fillHoles(sums.values, sums.counts, width, isLossless ? 'stepped' : 'smooth');
      storeBytes(sums.values, plane);
      if (map > 0) copyHoles(sums, pictures[0]!.planes[component]!, plane);
    }
  }
  return pictures;
}

/** The occupied samples, and the positions that they decode to, map after map. */
function decodedPoints(
  patches: readonly PlacedPatch[],
  canvas: Canvas,
  maps: readonly Samples[],
): { places: Int32Array; positions: Uint16Array } {
  const { width } = canvas.sizes;
  const lists = patches.map((patch) => samplesOf(patch, canvas).places);
  const places = new Int32Array(sumOf(lists, ({ length }) => length));
  const positions = new Uint16Array(3 * places.length * maps.length);
  let start = 0;
  for (const [index, { pieces, box, offsetU, offsetV, offsetD }] of patches.entries()) {
    const { axis } = pieces[0]!;
    const [axisU, axisV] = PLANE_AXES[axis]!;
    const list = lists[index]!;
    places.set(list, start);
    for (const [map, depths] of maps.entries()) {
      for (let i = 0, to = 3 * (map * places.length + start); i < list.length; i++, to += 3) {
        const y = (list[i]! / width) | 0;
        positions[to + axisU] = offsetU + list[i]! - y * width - BLOCK_SIZE * box.x;
        positions[to + axisV] = offsetV + y - BLOCK_SIZE * box.y;
        positions[to + axis] = offsetD + depths[list[i]!]!;
      }
    }
    start += list.length;
  }
  return { places, positions };
}

/** A RAW point's colour lies where its x does. */
function rawColours({ rawPatches }: PackedFrame, { sizes, rate }: Canvas): Picture[] {
  const { auxiliaryWidth: width, auxiliaryHeight: height } = sizes;
  if (height === 0) return [];
  const places = Int32Array.from(
    rawPatches.flatMap(({ points, y }) => points.map((_, i) => y * BLOCK_SIZE * width + i)),
  );
  const sums = new Float32Array(4 * places.length);
  rawPatches.flatMap(({ points }) => points).forEach((point, i) => sums.set([point[3], point[4], point[5], 1], 4 * i));
  return picturesOf(colourFormat(width, height, rate), places, [{ voxelOf: places.map((_, i) => i), sums }]);
}

/** `maps` are the geometry pictures as they decode. */
export function paintColours(
  frame: PackedFrame,
  canvas: Canvas,
  source: VoxelCloud,
  maps: readonly Samples[],
): ColourPictures {
  const { sizes, rate } = canvas;
  const { places, positions } = decodedPoints(frame.patches, canvas, maps);
  // An empty file need not say that it has colours.
  const { voxelOf, sums } = recolour(
    source.cells,
    source.colours ?? new Uint8Array(),
    positions,
    rate.qp !== undefined,
  );
  const colours = maps.map((_, map) => ({ voxelOf: voxelOf.subarray(map * places.length), sums }));
  return {
    attribute: picturesOf(colourFormat(sizes.width, sizes.height, rate), places, colours),
    auxiliaryAttribute: rawColours(frame, canvas),
  };
}
