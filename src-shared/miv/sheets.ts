import { toPatchPosition } from '../atlas/orientation';
import { requireWithin } from '../base/limits';
import { exactScratch } from '../base/scratch';
import { hasDepth, usedPatches, type MivAtlas, type MivFrame } from './atlases';
import type { ViewPatch } from './patches';
import { emptyDisparity, levelBitDepth, PatchReader, type MivSamples } from './samples';

/** Unoccupied samples on each side of a sheet, so that filters need not mind its edges. */
const BORDER = 2;

/** The used part of a patch, turned upright: its rows and columns are those of its view. */
export interface Sheet extends ViewPatch {
  atlas: MivAtlas;
  width: number;
  height: number;
  /** The patch position of its first sample. */
  firstU: number;
  firstV: number;
  /** Where its first sample lies in the raster, and how far apart its rows are. */
  start: number;
  stride: number;
  occupiedCount: number;
  hasDepth: boolean;
  /** The bits of its depth levels. */
  levelBitDepth: number;
}

/** All sheets of a frame in one raster, which lasts until the thread cuts sheets again. */
export interface Sheets {
  raster: MivSamples;
  sheets: Sheet[];
}

function outline(atlas: MivAtlas, source: ViewPatch, offset: number): Sheet {
  const { axes, used } = source;
  const [u0, v0] = toPatchPosition(axes, used.x, used.y);
  const [u1, v1] = toPatchPosition(axes, used.x + used.width - 1, used.y + used.height - 1);
  const [width, height] = [(Math.abs(u1 - u0) + 1) | 0, (Math.abs(v1 - v0) + 1) | 0];
  const stride = width + 2 * BORDER;
  return {
    ...source,
    atlas,
    width,
    height,
    firstU: Math.min(u0, u1) | 0,
    firstV: Math.min(v0, v1) | 0,
    start: (offset + BORDER * stride + BORDER) | 0,
    stride,
    occupiedCount: 0,
    hasDepth: hasDepth(atlas, source),
    levelBitDepth: levelBitDepth(atlas),
  };
}

/** The atlas sample behind column i and row j of a sheet. */
export function atlasPosition({ axes, firstU, firstV }: Sheet, i: number, j: number): [x: number, y: number] {
  const [u, v] = [firstU + i, firstV + j];
  return [axes.x + u * axes.ux + v * axes.vx, axes.y + u * axes.uy + v * axes.vy];
}

/** Cuts the patches out of the atlases, in atlas order. Those without an occupied sample are left out. */
export function cutSheets(frame: MivFrame, isWanted: (patch: ViewPatch) => boolean = () => true): Sheets {
  const sheets: Sheet[] = [];
  let length = 0;
  for (const atlas of frame.atlases) {
    for (const source of usedPatches(atlas).filter(
      (patch) => patch.used.width > 0 && patch.used.height > 0 && isWanted(patch),
    )) {
      const sheet = outline(atlas, source, length);
      length += sheet.stride * (sheet.height + 2 * BORDER);
      sheets.push(sheet);
    }
  }
  requireWithin('samples in an atlas or picture', length);
  const raster: MivSamples = {
    disparity: emptyDisparity(length),
    luma: exactScratch('miv sheet luma', Uint16Array, length),
    chroma: exactScratch('miv sheet chroma', Int32Array, length),
    opacity: frame.atlases.some(({ transparency }) => transparency)
      ? exactScratch('miv sheet opacity', Uint16Array, length).fill(0)
      : undefined,
  };
  const readers = new Map(frame.atlases.map((atlas) => [atlas, new PatchReader(atlas, frame)]));
  for (const sheet of sheets) {
    const { axes, stride } = sheet;
    const [stepX, stepY] = [(axes.ux + axes.vx * stride) | 0, (axes.uy + axes.vy * stride) | 0];
    const [x, y] = atlasPosition(sheet, 0, 0);
    sheet.occupiedCount = readers
      .get(sheet.atlas)!
      .read(sheet, raster, { origin: sheet.start - x * stepX - y * stepY, stepX, stepY });
  }
  return { raster, sheets: sheets.filter(({ occupiedCount }) => occupiedCount > 0) };
}

/** Empties the samples whose place in the atlas is no multiple of `step`, and counts the others. */
export function thinSheet({ disparity }: MivSamples, sheet: Sheet, step: number): void {
  const { ux, uy } = sheet.axes;
  let count = 0;
  for (let j = 0, row = sheet.start; j < sheet.height; j++, row += sheet.stride) {
    const [x, y] = atlasPosition(sheet, 0, j);
    let first = 0;
    while (first < step && ((x + first * ux) % step || (y + first * uy) % step)) first++;
    if (first === step) disparity.fill(0, row, row + sheet.width);
    else
      for (let i = 0, next = first; i < sheet.width; i++) {
        if (i === next) next += step;
        else disparity[row + i] = 0;
        if (disparity[row + i] !== 0) count++;
      }
  }
  sheet.occupiedCount = count;
}
