import { pictureIn, type Picture } from '../../video/picture';
import { fillHoles, storeBytes } from '../padding';
import type { PackedFrame } from './layout';
import { samplesOf, type Canvas, type PatchSamples } from './samples';
import { BLOCK_SIZE, DEPTH_LEVELS } from './settings';

/** The pictures that one frame adds to each video. */
export type GeometryPictures = Record<'geometry' | 'auxiliaryGeometry', Picture[]>;

function greyPicture(width: number, height: number): Picture {
  const picture = pictureIn({ width, height, bitDepth: 8, chroma: '420' });
  for (const plane of picture.planes.slice(1)) plane.fill(128);
  return picture;
}

/** Any depth from the front to the back of a thick surface lies on it, so a single map takes the smoothest. */
function smoothWithin(
  depths: Float32Array,
  isKnown: Uint8Array,
  width: number,
  { places, fronts, backs }: PatchSamples,
): void {
  for (let i = 0; i < places.length; i++) {
    const at = places[i]!;
    if (fronts[i] === backs[i] || !(isKnown[at - 1] && isKnown[at + 1] && isKnown[at - width] && isKnown[at + width]))
      continue;
    const mean = (depths[at - 1]! + depths[at + 1]! + depths[at - width]! + depths[at + width]!) / 4;
    // The very front or back of a thicker one would leave the other far from any point.
    const slack = backs[i]! - fronts[i]! > 1 ? 0.5 : 0;
    depths[at] = Math.max(fronts[i]! + slack, Math.min(backs[i]! - slack, mean));
  }
}

/** All the x of a patch come first, then the y, then the z. */
function rawGeometry({ rawPatches }: PackedFrame, width: number, height: number): Picture {
  const picture = greyPicture(width, height);
  for (const { points, y } of rawPatches) {
    for (let axis = 0; axis < 3; axis++) {
      const values = points.map((point) => point[axis]! % DEPTH_LEVELS);
      picture.planes[0]!.set(values, y * BLOCK_SIZE * width + axis * points.length);
    }
  }
  return picture;
}

export function paintGeometry({ frame, canvas }: { frame: PackedFrame; canvas: Canvas }): GeometryPictures {
  const { sizes, rate } = canvas;
  const { width, height } = sizes;
  const patches = frame.patches.map((patch) => samplesOf(patch, canvas));
  const [depths, isKnown] = [new Float32Array(width * height), new Uint8Array(width * height)];
  for (const { places, fronts, backs } of patches) {
    const others = rate.mapCount === 1 ? backs : fronts;
    for (let i = 0; i < places.length; i++) {
      depths[places[i]!] = (fronts[i]! + others[i]!) / 2;
      isKnown[places[i]!] = 1;
    }
  }
  if (rate.mapCount === 1) for (const samples of patches) smoothWithin(depths, isKnown, width, samples);

  fillHoles(depths, isKnown, width, rate.qp ? 'smooth' : 'stepped');
  const geometry = [greyPicture(width, height)];
  storeBytes(depths, geometry[0]!.planes[0]!);
  if (rate.mapCount === 2) {
    // The second map takes the first's padding, which then costs nothing.
    geometry.push(greyPicture(width, height));
    const plane = geometry[1]!.planes[0]!;
    plane.set(geometry[0]!.planes[0]!);
    for (const { places, backs } of patches) for (let i = 0; i < places.length; i++) plane[places[i]!] = backs[i]!;
  }
  const auxiliaryGeometry =
    sizes.auxiliaryHeight > 0 ? [rawGeometry(frame, sizes.auxiliaryWidth, sizes.auxiliaryHeight)] : [];
  return { geometry, auxiliaryGeometry };
}

export function paintOccupancy({ patches }: PackedFrame, canvas: Canvas): Picture {
  const { sizes, precision } = canvas;
  const picture = greyPicture(sizes.width / precision, sizes.height / precision);
  const [plane, shift] = [picture.planes[0]!, Math.log2(precision)];
  for (const patch of patches) {
    const { places } = samplesOf(patch, canvas);
    for (let i = 0; i < places.length; i++) {
      const y = (places[i]! / sizes.width) | 0;
      plane[(y >> shift) * picture.width + ((places[i]! - y * sizes.width) >> shift)] = 1;
    }
  }
  return picture;
}
