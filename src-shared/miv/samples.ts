import type { ReconstructionOptions } from '../cloud/options';
import type { DecodedFrame } from '../nominal/decoded-frame';
import { hasDepth, prepareFrame, usedPatches, type MivAtlas, type MivFrame } from './atlases';
import { depthLaw } from './depth';
import type { ViewPatch } from './patches';
import { constantPlane, type Plane } from './planes';
import { exactScratch } from '../scratch';

/** The disparity of a sample that is occupied but has no depth, as in the Geometry Absent profile. */
export const NO_DEPTH = -1;

/** Samples after all of 23090-12, H.2.2 to H.2.4 and H.4. Where the disparity is 0 the other arrays mean nothing. */
export interface Raster {
  /** 1 / depth; 0 where unoccupied or fully transparent, or `NO_DEPTH`. */
  disparity: Float32Array;
  luma: Uint16Array;
  /** Cb in the low 16 bits, and Cr in the high. */
  chroma: Int32Array;
  /** From 0 to `OPAQUE`; only with a transparency attribute. */
  opacity?: Uint16Array;
}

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
): { plane: Plane; least: number } | undefined {
  if (occupancy) return { plane: occupancy.plane, least: occupancy.threshold + 1 };
  if (!geometry || !frame.asps.asps_miv_extension?.asme_embedded_occupancy_enabled_flag) return undefined;
  return { plane: geometry.plane, least: patch.miv?.depthOccThreshold ?? view.depth?.occupancyThreshold ?? 0 };
}

/** H.2.3: the highest geometry value that counts in a patch. */
export const depthRangeOf = ({ frame }: MivAtlas, { patch }: ViewPatch): number =>
  frame.asps.asps_miv_extension?.asme_patch_constant_depth_flag ? 0 : Math.max(0, patch.rangeD);

export const levelBitDepth = ({ frame }: MivAtlas): number => frame.asps.asps_geometry_2d_bit_depth_minus1 + 1;

/** The chroma scaling of the second edition, which TMIV does in whole numbers. */
export const scaleChroma = (value: number, min: number, max: number, largest: number): number =>
  Math.min(largest, min + Math.trunc((value * (max - min)) / largest));

/** Reads the patches of one atlas into rasters, a run of a row at a time. */
export class PatchReader {
  private readonly geometry: Plane;
  private readonly texture: readonly [Plane, Plane, Plane];
  private readonly largest: number;
  private readonly shift: number;
  private table = new Float32Array(0);
  private tableKey = '';

  constructor(
    private readonly atlas: MivAtlas,
    { texture: common }: MivFrame,
  ) {
    const { frame, geometry, texture } = atlas;
    const bitDepth = texture?.bitDepth ?? common?.bitDepth ?? GREY_BIT_DEPTH;
    const grey = constantPlane(2 ** (bitDepth - 1), frame);
    this.geometry = geometry?.plane ?? constantPlane(0, frame);
    this.texture = texture?.planes ?? [grey, grey, grey];
    this.largest = 2 ** bitDepth - 1;
    this.shift = (common?.bitDepth ?? bitDepth) - bitDepth;
  }

  /** Writes the samples that the patch owns, and no others. Gives how many of them are occupied. */
  read(source: ViewPatch, raster: Raster, { origin, stepX, stepY }: Placement): number {
    const { blockSize, width, patches } = this.atlas.blocks;
    const { used, patch } = source;
    const test = occupancyTest(this.atlas, source) ?? { plane: this.geometry, least: 0 };
    const [right, bottom] = [used.x + used.width, used.y + used.height];
    this.prepareTable(source);
    let count = 0;
    for (let top = used.y; top < bottom;) {
      const blockRow = Math.floor(top / blockSize);
      const below = Math.min(bottom, (blockRow + 1) * blockSize);
      for (let from = used.x; from < right;) {
        let column = Math.floor(from / blockSize);
        const isOwned = patches[blockRow * width + column] === patch.index;
        while (column * blockSize < right && (patches[blockRow * width + column] === patch.index) === isOwned) column++;
        const to = Math.min(right, column * blockSize);
        for (let y = top; isOwned && y < below; y++) {
          const at = origin + from * stepX + y * stepY;
          count += this.readDepth(test.plane, test.least, raster.disparity, y, from, to, at, stepX);
          this.readTexture(source, raster, y, from, to, at, stepX);
          if (raster.opacity) count -= this.readOpacity(raster.opacity, raster.disparity, y, from, to, at, stepX);
        }
        from = to;
      }
      top = below;
    }
    return count;
  }

  /** The disparity of each geometry value, up to the patch's range. */
  private prepareTable(source: ViewPatch): void {
    const { view, patch } = source;
    const range = Math.min(0xffff, depthRangeOf(this.atlas, source));
    const key = `${view.id} ${patch.offsetD} ${range}`;
    if (key === this.tableKey) return;
    this.tableKey = key;
    this.table = exactScratch(`miv disparities ${this.atlas.frame.atlasId}`, Float32Array, range + 1);
    const law = hasDepth(this.atlas, source) ? depthLaw(view.depth!, levelBitDepth(this.atlas)) : () => NO_DEPTH;
    for (let value = 0; value <= range; value++) this.table[value] = law(patch.offsetD + value);
  }

  private readDepth(
    gate: Plane,
    least: number,
    disparity: Float32Array,
    y: number,
    from: number,
    to: number,
    at: number,
    step: number,
  ): number {
    const { table, geometry } = this;
    const { samples, columns, nominal } = geometry;
    const row = geometry.rows[y]!;
    const gateRow = gate.rows[y]!;
    const isEmbedded = gate === geometry;
    const range = table.length - 1;
    let count = 0;
    for (let x = from; x < to; x++, at += step) {
      const value = nominal[samples[row + columns[x]!]!]!;
      if ((isEmbedded ? value : gate.nominal[gate.samples[gateRow + gate.columns[x]!]!]!) >= least) {
        disparity[at] = table[value < range ? value : range]!;
        count++;
      }
    }
    return count;
  }

  private readTexture(
    { textureOffset, chromaScaling }: ViewPatch,
    { luma, chroma }: Raster,
    y: number,
    from: number,
    to: number,
    start: number,
    step: number,
  ): void {
    const { largest, shift, texture } = this;
    const { samples, columns, nominal, rows } = texture[0];
    for (let x = from, at = start, row = rows[y]!, offset = textureOffset[0] | 0; x < to; x++, at += step) {
      const value = nominal[samples[row + columns[x]!]!]! + offset;
      luma[at] = (value < 0 ? 0 : value > largest ? largest : value) << shift;
    }
    const { samples: blue, columns: chromaColumns, nominal: chromaNominal, rows: chromaRows } = texture[1];
    const red = texture[2].samples;
    for (let x = from, at = start, row = chromaRows[y]!, last = -1, both = 0; x < to; x++, at += step) {
      const index = row + chromaColumns[x]!;
      if (index !== last) {
        last = index;
        let cb = Math.max(0, Math.min(largest, chromaNominal[blue[index]!]! + (textureOffset[1] | 0)));
        let cr = Math.max(0, Math.min(largest, chromaNominal[red[index]!]! + (textureOffset[2] | 0)));
        if (chromaScaling) {
          cb = scaleChroma(cb, chromaScaling.uMin, chromaScaling.uMax, largest);
          cr = scaleChroma(cr, chromaScaling.vMin, chromaScaling.vMax, largest);
        }
        both = (cb | (cr << 16)) << shift;
      }
      chroma[at] = both;
    }
  }

  /** Gives how many occupied samples turned out to be fully transparent. */
  private readOpacity(
    opacity: Uint16Array,
    disparity: Float32Array,
    y: number,
    from: number,
    to: number,
    at: number,
    step: number,
  ): number {
    const { transparency } = this.atlas;
    const scale = OPAQUE / (2 ** (transparency?.bitDepth ?? 1) - 1);
    const plane = transparency?.plane;
    let cleared = 0;
    for (let x = from; x < to; x++, at += step) {
      const value = plane ? plane.nominal[plane.samples[plane.rows[y]! + plane.columns[x]!]!]! : 1;
      opacity[at] = value * scale + 0.5;
      if (value > 0 || disparity[at] === 0) continue;
      disparity[at] = 0;
      cleared++;
    }
    return cleared;
  }
}

export interface AtlasSamples extends Raster {
  atlasId: number;
  width: number;
  height: number;
  /** The patches that gave the samples. */
  patches: ViewPatch[];
}

/** Each atlas as a raster of its own size, in new arrays. */
export function atlasSamples(
  decoded: DecodedFrame,
  options: ReconstructionOptions = {},
): Omit<MivFrame, 'atlases'> & { atlases: AtlasSamples[] } {
  const prepared = prepareFrame(decoded, options);
  const atlases = prepared.atlases.map((atlas): AtlasSamples => {
    const { atlasId, width, height } = atlas.frame;
    const length = width * height;
    const raster: Raster = {
      disparity: new Float32Array(length),
      luma: new Uint16Array(length),
      chroma: new Int32Array(length),
      opacity: atlas.transparency && new Uint16Array(length),
    };
    const [reader, patches] = [new PatchReader(atlas, prepared), usedPatches(atlas)];
    for (const patch of patches) reader.read(patch, raster, { origin: 0, stepX: 1, stepY: width });
    return { atlasId, width, height, patches, ...raster };
  });
  return { ...prepared, atlases };
}
