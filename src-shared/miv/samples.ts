import type { View } from '../atlas/view';
import { briefly, mivKernels, structure, take, takeZeros, type Address } from '../kernels/miv';
import type { MivAtlas } from './atlases';
import { depthLaw } from './depth';
import { loadAtlas, maskOf, type LoadedAtlas } from './loaded-atlas';
import { hasDepth, usedPatches, type ViewPatch } from './patches';

/** The disparity of a sample that is occupied but has no depth, as in the Geometry Absent profile. */
export const NO_DEPTH = -1;

/** Samples after all of 23090-12, H.2.2 to H.2.4 and H.4. Where the disparity is 0 the other arrays mean nothing. */
export interface MivSamples {
  /** 1 / depth; 0 where unoccupied or fully transparent, or `NO_DEPTH`. */
  disparity: Float32Array;
  /** In the format of their atlas. */
  luma: Uint16Array;
  /** Cb in the low 16 bits, and Cr in the high. */
  chroma: Int32Array;
  /** From 0 to `OPAQUE`; only with a transparency attribute. */
  opacity?: Uint16Array;
}

/** An empty raster in the kernels' memory, and from now on the one that they work on. */
export function newRaster(length: number, hasOpacity: boolean): MivSamples {
  const [disparity, luma, chroma] = [
    takeZeros(Float32Array, length),
    take(Uint16Array, length),
    take(Int32Array, length),
  ];
  const opacity = hasOpacity ? takeZeros(Uint16Array, length) : undefined;
  mivKernels().setRaster(disparity.byteOffset, luma.byteOffset, chroma.byteOffset, opacity?.byteOffset ?? 0);
  return { disparity, luma, chroma, opacity };
}

/** So many columns and rows of an atlas's samples from (x, y), `step` apart. */
export interface Lattice {
  x: number;
  y: number;
  columns: number;
  rows: number;
  step: number;
}

/** The samples of a patch whose coordinates in the atlas are both multiples of `step`. */
export function latticeOf({ used }: ViewPatch, step = 1): Lattice {
  const [left, top] = [Math.ceil(used.x / step), Math.ceil(used.y / step)];
  const [right, bottom] = [Math.ceil((used.x + used.width) / step), Math.ceil((used.y + used.height) / step)];
  return { x: left * step, y: top * step, columns: right - left, rows: bottom - top, step };
}

/** Column i and row j of a lattice go to `origin + i * stepX + j * stepY` of the raster. */
export interface Placement {
  origin: number;
  stepX: number;
  stepY: number;
}

/** H.2.2: the least geometry value that is occupied in a patch. */
export const leastGeometryOf = ({ geometry }: MivAtlas, { patch, view }: ViewPatch): number =>
  geometry?.holdsOccupancy ? (patch.miv?.depthOccThreshold ?? view.depth?.occupancyThreshold ?? 0) : 0;

/** H.2.3: the highest geometry value that counts in a patch. */
export const depthRangeOf = ({ frame }: MivAtlas, { patch }: ViewPatch): number =>
  frame.asps.asps_miv_extension?.asme_patch_constant_depth_flag ? 0 : Math.max(0, patch.rangeD);

export const levelBitDepth = ({ frame }: MivAtlas): number => frame.asps.asps_geometry_2d_bit_depth_minus1 + 1;

/** The chroma scaling of the second edition for component 1 or 2, which TMIV does in whole numbers. */
export function scaledChroma(
  scaling: NonNullable<View['chromaScaling']>,
  c: number,
  value: number,
  bitDepth: number,
): number {
  const largest = 2 ** bitDepth - 1;
  const [min, max] = c === 1 ? [scaling.uMin, scaling.uMax] : [scaling.vMin, scaling.vMax];
  return Math.min(largest, min + Math.trunc((value * (max - min)) / largest));
}

/** A table in the kernels' memory. Patches that follow each other with the same key share its content. */
class Table {
  private key = '';

  constructor(private readonly values: Float32Array | Uint16Array) {}

  of(key: string, convert: (index: number) => number): Address {
    if (key !== this.key) for (let i = 0; i < this.values.length; i++) this.values[i] = convert(i);
    this.key = key;
    return this.values.byteOffset;
  }
}

/** `more` are the fields of the kernels' `Patch` that only reading needs. */
function describePatch(atlas: MivAtlas, source: ViewPatch, lattice: Lattice, more: number[] = []): Address {
  const { x, y, columns, rows, step } = lattice;
  return structure([], [source.patch.index, x, y, columns, rows, step, leastGeometryOf(atlas, source), ...more]);
}

/** Reads the patches of one atlas into the raster. */
export class PatchReader {
  private readonly disparities: Table;
  private readonly chromas: Table[];

  constructor(private readonly atlas: LoadedAtlas) {
    this.disparities = new Table(take(Float32Array, maskOf(atlas.levels) + 1));
    this.chromas = [1, 2].map(() => new Table(take(Uint16Array, 2 ** atlas.format.bitDepth)));
  }

  /** Gives how many of the samples are occupied. Those that another patch owns are not. */
  read(source: ViewPatch, lattice: Lattice, { origin, stepX, stepY }: Placement): number {
    const { atlas } = this;
    const { view, patch, chromaScaling: scaling } = source;
    const range = depthRangeOf(atlas, source);
    const law = hasDepth(atlas, source) ? depthLaw(view.depth!, levelBitDepth(atlas)) : () => NO_DEPTH;
    const disparities = this.disparities.of(`${view.id} ${patch.offsetD} ${range}`, (value) =>
      law(patch.offsetD + Math.min(value, range)),
    );
    const chromas = this.chromas.map((table, i) =>
      scaling ? table.of(`${view.id}`, (value) => scaledChroma(scaling, i + 1, value, atlas.format.bitDepth)) : 0,
    );
    const more = [origin, stepX, stepY, disparities, ...chromas];
    return briefly(() => mivKernels().readPatch(atlas.address, describePatch(atlas, source, lattice, more)));
  }
}

/** The number of a patch's occupied samples. It sets them to 1 in `marks`, an array of the kernels as large as the atlas. */
export const countOccupied = (atlas: LoadedAtlas, source: ViewPatch, marks?: Uint8Array): number =>
  briefly(() =>
    mivKernels().markPatch(atlas.address, describePatch(atlas, source, latticeOf(source)), marks?.byteOffset ?? 0),
  );

/** 1 for each occupied sample of an atlas, and 0 for the others. */
export const occupancyOf = (atlas: MivAtlas): Uint8Array =>
  briefly(() => {
    const loaded = loadAtlas(atlas);
    const marks = takeZeros(Uint8Array, atlas.frame.width * atlas.frame.height);
    for (const source of usedPatches(atlas)) countOccupied(loaded, source, marks);
    return marks.slice();
  });
