// Warps sheets to the viewport, and has the kernels colour each of its tiles from the sheets that reach it.
import { briefly, mivKernels, structure, take, takeZeros, type Address } from '../../kernels/miv';
import type { Camera } from '../../space/camera';
import { viewU, viewV } from '../patches';
import { kernelRays, raysOf } from '../rays';
import type { Source } from './sources';

const TILE_SHIFT = 4;
const TILE = 1 << TILE_SHIFT;
const LARGEST_BLOCK = 16;
/** The part of a full turn that one straight edge may stand for in a panorama. */
const LONGEST_ARC = 4 / 360;
/** By how many levels video coding may move a depth. */
const NOISY_LEVELS = 4;

/** The width in samples of a full turn; 0 if the camera is not a panorama. */
const periodOf = (camera: Camera): number =>
  camera.projection === 'equirectangular' ? Math.abs((360 * camera.width) / (camera.phiMax - camera.phiMin)) : 0;

/** Gives the number of tiles that it reaches. */
function warp({ sheet, address }: Source): number {
  const { view, patch, width, height, firstU, firstV } = sheet;
  const corners = raysOf(
    view,
    width + 1,
    (i) => viewU(patch, firstU + i - 0.5),
    height + 1,
    (j) => viewV(patch, firstV + j - 0.5),
  );
  const longest = (periodOf(view) * LONGEST_ARC) / Math.max(patch.lodX, patch.lodY) || LARGEST_BLOCK;
  let size = LARGEST_BLOCK;
  while (size > 1 && size > longest) size >>= 1;
  return briefly(() => mivKernels().warpSheet(address, kernelRays(corners), size));
}

function fillTiles(sources: readonly Source[], camera: Camera, kernel: 'blendTile' | 'compositeTile'): void {
  const [width, height] = [camera.width | 0, camera.height | 0];
  const columns = Math.ceil(width / TILE);
  const lists = Array.from({ length: columns * Math.ceil(height / TILE) }, (): Address[] => []);
  const [lastSources, reached] = [takeZeros(Int32Array, lists.length), take(Int32Array, lists.length)];
  const period = periodOf(camera);
  mivKernels().setTiles(TILE_SHIFT, lastSources.byteOffset, reached.byteOffset, period, period * LONGEST_ARC);
  for (const source of sources) for (const tile of reached.subarray(0, warp(source))) lists[tile]!.push(source.address);

  const own = take(Int32Array, sources.length);
  const fill = mivKernels()[kernel];
  lists.forEach((list, i) => {
    if (list.length === 0) return;
    const [left, top] = [(i % columns) * TILE, Math.floor(i / columns) * TILE];
    own.set(list);
    fill(own.byteOffset, list.length, left, top, Math.min(width, left + TILE), Math.min(height, top + TILE));
  });
}

/** Estimated depth, which the stream marks as of low quality, differs more from view to view than rendered depth. */
function toleranceOf(sources: readonly Source[], isLowQuality: boolean): [relative: number, absolute: number] {
  const weightiest = sources.reduce((best, source) => (source.weight > best.weight ? source : best));
  return [isLowQuality ? 0.1 : 0.05, NOISY_LEVELS * weightiest.step];
}

/** Fills the holes of the canvas for which the sources have something. */
export function blendSurfaces(sources: readonly Source[], camera: Camera, isLowQuality: boolean): void {
  briefly(() => {
    const planes = [0, 1, 2].map(() => takeZeros(Float32Array, camera.width * camera.height).byteOffset);
    mivKernels().setLayers(structure(toleranceOf(sources, isLowQuality), planes));
    fillTiles(sources, camera, 'blendTile');
  });
}

/** 23090-12, H.9 and H.1.4: composites the layers of a multi-plane image from near to far. */
export function compositeLayers(sources: readonly Source[], camera: Camera): void {
  briefly(() => {
    mivKernels().setLayers(structure(toleranceOf(sources, false), [0, 0, 0]));
    const nearToFar = [...sources].sort((a, b) => b.layer - a.layer);
    fillTiles(nearToFar, camera, 'compositeTile');
  });
}
