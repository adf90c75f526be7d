import { requireWithin } from '../base/limits';
import { sumOf } from '../base/math';
import type { ReconstructionOptions } from '../cloud/options';
import type { PointCloud, PointOrigins, Reconstruction } from '../cloud/point-cloud';
import { briefly, mivKernels, take, takeCopy, type Address } from '../kernels/miv';
import type { DecodedFrame } from '../nominal/decoded-frame';
import { alongAxes, type Axes } from '../space/axes';
import type { Camera } from '../space/camera';
import { rotate } from '../space/rotation';
import { along } from '../space/vector';
import { prepareFrame } from './atlases';
import { pointAxesOf } from './axes';
import { rgbConverter } from './colour';
import { hasDepth, viewU, viewV } from './patches';
import { raysOf } from './rays';
import type { MivSamples } from './samples';
import { atlasPosition, cutSheets, type Sheet } from './sheets';

/** H.2.6, and then the change of axes of H.2.1, as `placeRow` takes them. */
function poseOf({ rotation, position }: Camera, axes: Axes): Address {
  const columns = [...[0, 1, 2].map((axis) => rotate(rotation, along(axis, 1))), position];
  const values = columns.flatMap((column) => [...alongAxes(axes, column), 0]);
  return takeCopy(Float64Array, values).byteOffset;
}

/** `columns` are those of the points of row j. */
function noteOrigins(sheet: Sheet, j: number, columns: Uint16Array, { x, y }: PointOrigins, first: number): void {
  const [left, top] = atlasPosition(sheet, 0, j);
  const stepX = (sheet.axes.ux * sheet.lattice.step) | 0;
  const stepY = (sheet.axes.uy * sheet.lattice.step) | 0;
  for (let i = 0; i < columns.length; i++) {
    x[first + i] = left + columns[i]! * stepX;
    y[first + i] = top + columns[i]! * stepY;
  }
}

/** Writes the points of a sheet from `first` on. The cloud's positions and colours lie in the kernels' memory. */
function placeSheet({ opacity }: MivSamples, sheet: Sheet, axes: Axes, cloud: PointCloud, first: number): void {
  const { view, patch, width, height, lattice } = sheet;
  const { positions, colours, origins, attributes } = cloud;
  const rays = raysOf(
    view,
    width,
    (i) => viewU(patch, sheet.firstU + i * lattice.step),
    height,
    (j) => viewV(patch, sheet.firstV + j * lattice.step),
  );
  const [forward, left] = [takeCopy(Float64Array, rays.forward), takeCopy(Float64Array, rays.left)];
  const [triples, columns] = [take(Uint16Array, 3 * width), take(Uint16Array, width)];
  const [pose, toRgb] = [poseOf(view, axes), rgbConverter(sheet.atlas.format)];
  origins?.atlas.fill(sheet.atlas.frame.atlasId, first, first + sheet.occupiedCount);
  origins?.patch.fill(patch.index, first, first + sheet.occupiedCount);
  for (let j = 0, row = sheet.start, next = first; j < height; j++, row += sheet.stride) {
    const count = mivKernels().placeRow(
      row,
      width,
      forward.byteOffset,
      left.byteOffset,
      rays.level[j]!,
      rays.up[j]!,
      rays.isParallel,
      pose,
      positions.byteOffset + 12 * next,
      triples.byteOffset,
      columns.byteOffset,
    );
    if (colours) toRgb(triples, count, colours.subarray(3 * next));
    if (origins) noteOrigins(sheet, j, columns.subarray(0, count), origins, next);
    if (opacity)
      for (let i = 0; i < count; i++) attributes[0]!.values[next + i] = (opacity[row + columns[i]!]! + 128) / 257;
    next += count;
  }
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
  const { raster, sheets, wholeCount } = cutSheets(frame, {
    isWanted: (source, atlas) => hasDepth(atlas, source),
    mostSamples: options.mostPoints,
  });
  const count = sumOf(sheets, (sheet) => sheet.occupiedCount);
  requireWithin('points in a frame', count);
  const cloud: PointCloud = {
    count,
    ...(wholeCount !== undefined && { wholeCount }),
    positions: take(Float32Array, 3 * count),
    colours: frame.texture && take(Uint8Array, 3 * count),
    attributes: raster.opacity ? [{ name: 'transparency', dimension: 1, values: new Uint8Array(count) }] : [],
    origins: options.origins ? emptyOrigins(count) : undefined,
  };
  const axes = pointAxesOf(decoded.metadata);
  let next = 0;
  for (const sheet of sheets) {
    briefly(() => placeSheet(raster, sheet, axes, cloud, next));
    next += sheet.occupiedCount;
  }
  const own = options.borrow ? {} : { positions: cloud.positions.slice(), colours: cloud.colours?.slice() };
  return { cloud: { ...cloud, ...own }, findings: frame.findings };
}
