import { requireWithin } from '../base/limits';
import { sumOf } from '../base/math';
import { exactScratch } from '../base/scratch';
import type { ReconstructionOptions } from '../cloud/options';
import type { PointCloud, PointOrigins, Reconstruction } from '../cloud/point-cloud';
import { latticeStep } from '../cloud/thinning';
import type { DecodedFrame } from '../nominal/decoded-frame';
import { matrixOf, type Matrix3 } from '../space/rotation';
import type { Vec3 } from '../space/vector';
import { prepareFrame } from './atlases';
import { textureToRgb } from './colour';
import { viewU, viewV } from './patches';
import { raysOf, type Rays } from './rays';
import type { MivSamples } from './samples';
import { atlasPosition, cutSheets, thinSheet, type Sheet } from './sheets';

type Pose = [...rotation: Matrix3, ...position: Vec3];

/** 23090-12, H.2.5 and H.2.6 for row j of a sheet. */
function placeRow(
  { disparity }: MivSamples,
  sheet: Sheet,
  j: number,
  rays: Rays,
  pose: Pose,
  positions: Float32Array,
  first: number,
): number {
  const { forward, left, isParallel } = rays;
  const level = rays.level[j]!;
  const up = rays.up[j]!;
  const [m0, m1, m2, m3, m4, m5, m6, m7, m8, tx, ty, tz] = pose;
  let to = 3 * first;
  for (let i = 0, row = sheet.start + j * sheet.stride; i < forward.length; i++) {
    const value = disparity[row + i]!;
    if (value === 0) continue;
    const depth = 1 / value;
    const spread = isParallel ? 1 : depth;
    const x = depth * level * forward[i]!;
    const y = spread * level * left[i]!;
    const z = spread * up;
    positions[to++] = m0 * x + m1 * y + m2 * z + tx;
    positions[to++] = m3 * x + m4 * y + m5 * z + ty;
    positions[to++] = m6 * x + m7 * y + m8 * z + tz;
  }
  return to / 3 - first;
}

function gatherTexture(
  { disparity, luma, chroma }: MivSamples,
  from: number,
  count: number,
  triples: Uint16Array,
): void {
  for (let at = from, to = 0; at < from + count; at++) {
    if (disparity[at] === 0) continue;
    triples[to++] = luma[at]!;
    triples[to++] = chroma[at]!;
    triples[to++] = chroma[at]! >>> 16;
  }
}

function noteOrigins({ disparity }: MivSamples, sheet: Sheet, j: number, { x, y }: PointOrigins, first: number): void {
  const [left, top] = atlasPosition(sheet, 0, j);
  const { ux, uy } = sheet.axes;
  for (let i = 0, row = sheet.start + j * sheet.stride, to = first; i < sheet.width; i++) {
    if (disparity[row + i] === 0) continue;
    x[to] = left + i * ux;
    y[to++] = top + i * uy;
  }
}

function gatherOpacity(
  { disparity, opacity }: MivSamples,
  from: number,
  count: number,
  values: Uint8Array,
  first: number,
): void {
  for (let at = from, to = first; at < from + count; at++)
    if (disparity[at] !== 0) values[to++] = (opacity![at]! + 128) / 257;
}

const emptyOrigins = (count: number): PointOrigins => ({
  atlas: new Uint8Array(count),
  patch: new Uint32Array(count),
  x: new Uint16Array(count),
  y: new Uint16Array(count),
  map: new Uint8Array(count),
  type: new Uint8Array(count),
});

/** 23090-12, H.2: a point for each occupied sample, patch by patch. An MPI's points carry their opacity, from 0 to 255. */
export function reconstructMiv(decoded: DecodedFrame, options: ReconstructionOptions = {}): Reconstruction {
  const frame = prepareFrame(decoded, options);
  const { texture } = frame;
  const { raster, sheets: all } = cutSheets(frame);
  const sheets = all.filter(({ hasDepth }) => hasDepth);
  const wholeCount = sumOf(sheets, (sheet) => sheet.occupiedCount);
  const step = latticeStep(wholeCount, options.mostPoints);
  if (step > 1) for (const sheet of sheets) thinSheet(raster, sheet, step);
  const count = sumOf(sheets, (sheet) => sheet.occupiedCount);
  requireWithin('points in a frame', count);
  const opacity = raster.opacity && new Uint8Array(count);
  const cloud: PointCloud = {
    count,
    ...(step > 1 && { wholeCount }),
    positions: options.borrow ? exactScratch('miv positions', Float32Array, 3 * count) : new Float32Array(3 * count),
    colours:
      texture && (options.borrow ? exactScratch('miv colours', Uint8Array, 3 * count) : new Uint8Array(3 * count)),
    attributes: opacity ? [{ name: 'transparency', dimension: 1, values: opacity }] : [],
    origins: options.origins ? emptyOrigins(count) : undefined,
  };
  let next = 0;
  for (const sheet of sheets) {
    const { view, patch, width, height } = sheet;
    const rays = raysOf(
      view,
      width,
      (i) => viewU(patch, sheet.firstU + i),
      height,
      (j) => viewV(patch, sheet.firstV + j),
    );
    const pose: Pose = [...matrixOf(view.rotation), ...view.position];
    const triples = exactScratch('miv triples', Uint16Array, 3 * width);
    cloud.origins?.atlas.fill(sheet.atlas.frame.atlasId, next, next + sheet.occupiedCount);
    cloud.origins?.patch.fill(patch.index, next, next + sheet.occupiedCount);
    for (let j = 0, row = sheet.start; j < height; j++, row += sheet.stride) {
      const inRow = placeRow(raster, sheet, j, rays, pose, cloud.positions, next);
      if (inRow === 0) continue;
      if (texture) {
        gatherTexture(raster, row, width, triples);
        textureToRgb(triples, inRow, texture.bitDepth, texture.colour, cloud.colours!.subarray(3 * next));
      }
      if (cloud.origins) noteOrigins(raster, sheet, j, cloud.origins, next);
      if (opacity) gatherOpacity(raster, row, width, opacity, next);
      next += inRow;
    }
  }
  return { cloud, findings: frame.findings };
}
