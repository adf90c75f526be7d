import { exactScratch } from '../base/scratch';
import { hasDepth, usedPatches, type MivAtlas, type MivFrame } from './atlases';
import { depthLaw } from './depth';
import type { ViewPatch } from './patches';
import { constantPlane, type ScaledPlane } from './planes';

/** The disparity of a sample that is occupied but has no depth, as in the Geometry Absent profile. */
export const NO_DEPTH = -1;

/** Samples after all of 23090-12, H.2.2 to H.2.4 and H.4. Where the disparity is 0 the other arrays mean nothing. */
export interface MivSamples {
  /** 1 / depth; 0 where unoccupied or fully transparent, or `NO_DEPTH`. */
  disparity: Float32Array;
  luma: Uint16Array;
  /** Cb in the low 16 bits, and Cr in the high. */
  chroma: Int32Array;
  /** From 0 to `OPAQUE`; only with a transparency attribute. */
  opacity?: Uint16Array;
}

/** A raster that is given no texture. */
type DepthRaster = Partial<MivSamples> & Pick<MivSamples, 'disparity'>;

/** In working memory, so it lasts until the thread asks for the next. */
export const emptyDisparity = (length: number): Float32Array =>
  exactScratch('miv disparity', Float32Array, length).fill(0);

export const OPAQUE = 0xffff;

/** The bit depth of the mid grey that stands in for a missing texture. */
export const GREY_BIT_DEPTH = 10;

/** Atlas sample (x, y) goes to `origin + x * stepX + y * stepY` of a raster. */
export interface Placement {
  origin: number;
  stepX: number;
  stepY: number;
}

/** H.2.2: a sample is occupied if its value in `plane` is `least` or more. Nothing if all samples of the patch are. */
export function occupancyTest(
  { frame, occupancy, geometry }: MivAtlas,
  { patch, view }: ViewPatch,
): { plane: ScaledPlane; least: number } | undefined {
  if (occupancy) return { plane: occupancy.plane, least: occupancy.threshold + 1 };
  if (!geometry || !frame.asps.asps_miv_extension?.asme_embedded_occupancy_enabled_flag) return undefined;
  return { plane: geometry.plane, least: patch.miv?.depthOccThreshold ?? view.depth?.occupancyThreshold ?? 0 };
}

/** H.2.3: the highest geometry value that counts in a patch. */
export const depthRangeOf = ({ frame }: MivAtlas, { patch }: ViewPatch): number =>
  frame.asps.asps_miv_extension?.asme_patch_constant_depth_flag ? 0 : Math.max(0, patch.rangeD);

export const levelBitDepth = ({ frame }: MivAtlas): number => frame.asps.asps_geometry_2d_bit_depth_minus1 + 1;

/** H.4 for component c, and then the chroma scaling of the second edition, which TMIV does in whole numbers. */
export function textureValue(
  { textureOffset, chromaScaling: scaling }: ViewPatch,
  c: number,
  nominal: number,
  bitDepth: number,
): number {
  const largest = (1 << bitDepth) - 1;
  const value = Math.max(0, Math.min(largest, nominal + textureOffset[c]!));
  if (!scaling || c === 0) return value;
  const [min, max] = c === 1 ? [scaling.uMin, scaling.uMax] : [scaling.vMin, scaling.vMax];
  return Math.min(largest, min + Math.trunc((value * (max - min)) / largest));
}

/** All that is done to the samples of a plane in one patch, as a table by coded value. */
class Conversion<T extends Float32Array | Int32Array> {
  private key = '';

  constructor(
    readonly plane: ScaledPlane,
    readonly table: T,
  ) {}

  /** Patches that follow each other with the same `key` share the table. */
  prepare(key: string, convert: (nominal: number) => number): void {
    if (key === this.key) return;
    this.key = key;
    for (let coded = 0; coded < this.table.length; coded++) this.table[coded] = convert(this.plane.nominal[coded]!);
  }
}

/** A run of samples in an atlas row, and where they go. */
interface Run {
  y: number;
  from: number;
  to: number;
  at: number;
  step: number;
}

/** Gives how many are occupied. */
function readDepth({ plane, table }: Conversion<Float32Array>, run: Run, disparity: Float32Array): number {
  const { samples, columns, largest } = plane;
  let count = 0;
  for (let { from: x, to, at, step } = run, row = plane.rows[run.y]!; x < to; x++, at += step) {
    const value = table[samples[row + columns[x]!]! & largest]!;
    disparity[at] = value;
    if (value !== 0) count++;
  }
  return count;
}

/** Clears the samples whose value in `plane` is below `least`. Gives how many of them were occupied. */
function clearBelow(plane: ScaledPlane, least: number, run: Run, disparity: Float32Array): number {
  const { samples, columns, nominal } = plane;
  let count = 0;
  for (let { from: x, to, at, step } = run, row = plane.rows[run.y]!; x < to; x++, at += step) {
    if (nominal[samples[row + columns[x]!]!]! >= least || disparity[at] === 0) continue;
    disparity[at] = 0;
    count++;
  }
  return count;
}

function readPlane({ plane, table }: Conversion<Int32Array>, run: Run, values: Uint16Array): void {
  const { samples, columns, largest } = plane;
  for (let { from: x, to, at, step } = run, row = plane.rows[run.y]!; x < to; x++, at += step)
    values[at] = table[samples[row + columns[x]!]! & largest]!;
}

function readChroma(cb: Conversion<Int32Array>, cr: Conversion<Int32Array>, run: Run, chroma: Int32Array): void {
  const { samples: blue, columns, largest } = cb.plane;
  const red = cr.plane.samples;
  const blueTable = cb.table;
  const redTable = cr.table;
  for (let { from: x, to, at, step } = run, row = cb.plane.rows[run.y]!; x < to; x++, at += step) {
    const index = row + columns[x]!;
    chroma[at] = blueTable[blue[index]! & largest]! | (redTable[red[index]! & largest]! << 16);
  }
}

/** Reads the patches of one atlas into rasters. */
export class PatchReader {
  private readonly depth: Conversion<Float32Array>;
  private readonly texture: Conversion<Int32Array>[];
  private readonly opacity: Conversion<Int32Array>;
  private readonly bitDepth: number;

  constructor(
    private readonly atlas: MivAtlas,
    private readonly frame: MivFrame,
  ) {
    const { geometry, texture, transparency } = atlas;
    this.bitDepth = (texture ?? frame.texture)?.bitDepth ?? GREY_BIT_DEPTH;
    const conversionOf = (plane: ScaledPlane) => new Conversion(plane, new Int32Array(plane.largest + 1));
    const depth = geometry?.plane ?? constantPlane(0, atlas.frame);
    this.depth = new Conversion(depth, new Float32Array(depth.largest + 1));
    this.texture = [0, 1, 2].map((c) =>
      conversionOf(texture?.planes[c] ?? constantPlane(2 ** (this.bitDepth - 1), atlas.frame)),
    );
    this.opacity = conversionOf(transparency?.plane ?? constantPlane(1, atlas.frame));
    this.opacity.prepare('all', (value) => Math.round((value * OPAQUE) / (2 ** (transparency?.bitDepth ?? 1) - 1)));
  }

  /** Writes the samples that the patch owns, and no others. Gives how many of them are occupied. */
  read(source: ViewPatch, raster: DepthRaster, { origin, stepX, stepY }: Placement): number {
    const { blockSize, width, patches } = this.atlas.blocks;
    const { used, patch } = source;
    const [right, bottom] = [used.x + used.width, used.y + used.height];
    this.prepare(source);
    let count = 0;
    for (let top = used.y; top < bottom;) {
      const blockRow = Math.floor(top / blockSize);
      const below = Math.min(bottom, (blockRow + 1) * blockSize);
      for (let from = used.x; from < right;) {
        let column = Math.floor(from / blockSize);
        const isOwned = patches[blockRow * width + column] === patch.index;
        while (column * blockSize < right && (patches[blockRow * width + column] === patch.index) === isOwned) column++;
        const to = Math.min(right, column * blockSize);
        const run = {
          y: top | 0,
          from: from | 0,
          to: to | 0,
          at: (origin + from * stepX + top * stepY) | 0,
          step: stepX | 0,
        };
        if (isOwned) count += this.readRows(raster, run, below | 0, stepY | 0);
        from = to;
      }
      top = below;
    }
    return count;
  }

  private prepare(source: ViewPatch): void {
    const { atlas, bitDepth } = this;
    const { view, patch, textureOffset, chromaScaling: scaling } = source;
    const least = atlas.occupancy ? 0 : (occupancyTest(atlas, source)?.least ?? 0);
    const range = depthRangeOf(atlas, source);
    const law = hasDepth(atlas, source) ? depthLaw(view.depth!, levelBitDepth(atlas)) : () => NO_DEPTH;
    this.depth.prepare(`${view.id} ${patch.offsetD} ${range} ${least}`, (value) =>
      value < least ? 0 : law(patch.offsetD + Math.min(value, range)),
    );
    const shift = (this.frame.texture?.bitDepth ?? bitDepth) - bitDepth;
    this.texture.forEach((conversion, c) =>
      conversion.prepare(
        `${textureOffset[c]} ${scaling && view.id}`,
        (value) => textureValue(source, c, value, bitDepth) << shift,
      ),
    );
  }

  private readRows({ disparity, luma, chroma, opacity }: DepthRaster, run: Run, bottom: number, stepY: number): number {
    const { occupancy, transparency } = this.atlas;
    const { texture } = this;
    const chromaRows = texture[1]!.plane.rows;
    let [total, lastRead] = [0, -2];
    for (; run.y < bottom; run.y++, run.at += stepY) {
      let count = readDepth(this.depth, run, disparity);
      if (occupancy) count -= clearBelow(occupancy.plane, occupancy.threshold + 1, run, disparity);
      if (transparency) count -= clearBelow(this.opacity.plane, 1, run, disparity);
      total += count;
      if (count === 0 || !luma || !chroma) continue;
      readPlane(texture[0]!, run, luma);
      if (opacity) readPlane(this.opacity, run, opacity);
      const isRepeated = run.step === 1 && lastRead === run.y - 1 && chromaRows[run.y] === chromaRows[lastRead];
      if (isRepeated) chroma.copyWithin(run.at, run.at - stepY, run.at - stepY + run.to - run.from);
      else readChroma(texture[1]!, texture[2]!, run, chroma);
      lastRead = run.y;
    }
    return total;
  }
}

/** 1 for each occupied sample of an atlas, and 0 for the others. */
export function occupancyOf(frame: MivFrame, atlas: MivAtlas): Uint8Array {
  const { width, height } = atlas.frame;
  const disparity = emptyDisparity(width * height);
  const reader = new PatchReader(atlas, frame);
  for (const patch of usedPatches(atlas)) reader.read(patch, { disparity }, { origin: 0, stepX: 1, stepY: width });
  const occupied = new Uint8Array(disparity.length);
  for (let i = 0; i < occupied.length; i++) if (disparity[i] !== 0) occupied[i] = 1;
  return occupied;
}
