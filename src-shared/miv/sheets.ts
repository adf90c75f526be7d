import { toPatchPosition } from '../atlas/orientation';
import { requireWithin } from '../base/limits';
import { sumOf } from '../base/math';
import { latticeStep } from '../cloud/thinning';
import { briefly } from '../kernels/miv';
import type { MivAtlas, MivFrame } from './atlases';
import { conversionOf, type TextureFormat } from './colour';
import { loadAtlas, type LoadedAtlas } from './loaded-atlas';
import { hasDepth, usedPatches, type ViewPatch } from './patches';
import {
  countOccupied,
  latticeOf,
  levelBitDepth,
  newRaster,
  PatchReader,
  type Lattice,
  type MivSamples,
} from './samples';

/** Unoccupied samples on each side of a sheet, so that filters need not mind its edges. */
const BORDER = 2;

/** The used part of a patch, turned upright: its rows and columns are those of its view. */
export interface Sheet extends ViewPatch {
  atlas: MivAtlas;
  /** The atlas samples that it holds. */
  lattice: Lattice;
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

/** All sheets of a frame in one raster, which lasts until the thread prepares another frame. */
export interface Sheets {
  raster: MivSamples;
  sheets: Sheet[];
  /** The occupied samples before thinning, if any were left out. */
  wholeCount?: number;
}

function outline(atlas: MivAtlas, source: ViewPatch, lattice: Lattice, offset: number): Sheet {
  const { x, y, columns, rows, step } = lattice;
  const [u0, v0] = toPatchPosition(source.axes, x, y);
  const [u1, v1] = toPatchPosition(source.axes, x + (columns - 1) * step, y + (rows - 1) * step);
  const [width, height] = source.axes.ux === 0 ? [rows, columns] : [columns, rows];
  const stride = width + 2 * BORDER;
  return {
    ...source,
    atlas,
    lattice,
    width,
    height,
    firstU: Math.min(u0, u1) | 0,
    firstV: Math.min(v0, v1) | 0,
    start: offset + BORDER * stride + BORDER,
    stride,
    occupiedCount: 0,
    hasDepth: hasDepth(atlas, source),
    levelBitDepth: levelBitDepth(atlas),
  };
}

/** The atlas sample behind column i and row j of a sheet. */
export function atlasPosition({ axes, firstU, firstV, lattice }: Sheet, i: number, j: number): [x: number, y: number] {
  const [u, v] = [firstU + i * lattice.step, firstV + j * lattice.step];
  return [axes.x + u * axes.ux + v * axes.vx, axes.y + u * axes.uy + v * axes.vy];
}

function readSheets(atlas: LoadedAtlas, sheets: Sheet[]): void {
  const reader = new PatchReader(atlas);
  for (const sheet of sheets) {
    const { axes, stride, lattice } = sheet;
    const [stepX, stepY] = [axes.ux + axes.vx * stride, axes.uy + axes.vy * stride];
    const [x, y] = atlasPosition(sheet, 0, 0);
    const origin = sheet.start + ((lattice.x - x) * stepX + (lattice.y - y) * stepY) / lattice.step;
    sheet.occupiedCount = reader.read(sheet, lattice, { origin, stepX, stepY });
  }
}

interface Choice {
  isWanted?(patch: ViewPatch, atlas: MivAtlas): boolean;
  /** Above this, only the samples on a lattice are read. */
  mostSamples?: number | undefined;
}

/** Cuts the patches out of the atlases, in atlas order. Those without an occupied sample are left out. */
export function cutSheets(frame: MivFrame, { isWanted = () => true, mostSamples = Infinity }: Choice = {}): Sheets {
  const parts = frame.atlases
    .map((atlas) => ({ atlas, sources: usedPatches(atlas).filter((source) => isWanted(source, atlas)) }))
    .filter(({ sources }) => sources.length > 0);
  // Counting needs all atlases at once. Otherwise each takes the memory of the one before.
  const loaded = mostSamples < Infinity ? parts.map(({ atlas }) => loadAtlas(atlas)) : [];
  const wholeCount = sumOf(loaded.flatMap((atlas, i) => parts[i]!.sources.map((each) => countOccupied(atlas, each))));
  const step = latticeStep(wholeCount, mostSamples);

  let length = 0;
  const byAtlas = parts.map(({ atlas, sources }) =>
    sources.flatMap((source) => {
      const lattice = latticeOf(source, step);
      if (lattice.columns <= 0 || lattice.rows <= 0) return [];
      const sheet = outline(atlas, source, lattice, length);
      length += sheet.stride * (sheet.height + 2 * BORDER);
      return sheet;
    }),
  );
  requireWithin('samples in an atlas or picture', length);
  const hasOpacity = frame.atlases.some(({ transparency }) => transparency);
  const raster = newRaster(length, hasOpacity);
  parts.forEach(({ atlas }, i) => briefly(() => readSheets(loaded[i] ?? loadAtlas(atlas), byAtlas[i]!)));
  const sheets = byAtlas.flat().filter(({ occupiedCount }) => occupiedCount > 0);
  return { raster, sheets, ...(step > 1 && { wholeCount }) };
}

/** Brings the texture of a sheet into another format, so that it can share a picture with those of other atlases. */
export function convertTexture({ luma, chroma }: MivSamples, sheet: Sheet, format: TextureFormat): void {
  const conversion = conversionOf(sheet.atlas.format, format);
  if (!conversion) return;
  const [origin, ofLuma, ofCb, ofCr] = conversion;
  const largest = 2 ** format.bitDepth - 1;
  const component = (c: 0 | 1 | 2, y: number, pair: number): number => {
    const value = origin[c] + y * ofLuma[c] + (pair & 0xffff) * ofCb[c] + (pair >>> 16) * ofCr[c];
    return Math.max(0, Math.min(largest, Math.round(value)));
  };
  for (let at = sheet.start, end = at + sheet.height * sheet.stride; at < end; at++) {
    const y = luma[at]!;
    const pair = chroma[at]!;
    luma[at] = component(0, y, pair);
    chroma[at] = component(1, y, pair) | (component(2, y, pair) << 16);
  }
}
