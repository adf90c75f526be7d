import { bitDepthTable } from '../nominal/bit-depth';
import { nearestIndices } from '../nominal/resolution';
import type { Size } from '../space/box';
import type { NominalFormat } from '../syntax/v3c/components';
import { planeSize, type Picture, type Samples } from '../video/picture';

/** A plane of a video in nominal format (23090-5, Annex B), converted only where it is read: see `sampleAt`. */
export interface ScaledPlane extends Size {
  samples: Samples;
  /** The highest coded value, all ones. */
  largest: number;
  /** By atlas column: the column in `samples`. */
  columns: Int32Array;
  /** By atlas row: where the row starts in `samples`. */
  rows: Int32Array;
  /** By coded value: the nominal one. */
  nominal: Uint16Array;
}

export const sampleAt = ({ samples, columns, rows, nominal }: ScaledPlane, x: number, y: number): number =>
  nominal[samples[rows[y]! + columns[x]!]!]!;

function stretch(
  samples: Samples,
  { width, height }: Size,
  bitDepth: number,
  atlas: Size,
  nominal: Uint16Array,
): ScaledPlane {
  const rows = nearestIndices(height, atlas.height).map((row) => row * width);
  const columns = nearestIndices(width, atlas.width);
  return { samples, width: width | 0, height: height | 0, largest: (1 << bitDepth) - 1, columns, rows, nominal };
}

/** Samples that are nominal already. */
export const nominalPlane = (samples: Uint16Array, size: Size, bitDepth: number, atlas: Size): ScaledPlane =>
  stretch(samples, size, bitDepth, atlas, bitDepthTable(bitDepth, { bitDepth, isMsbAligned: false }));

export const constantPlane = (value: number, atlas: Size): ScaledPlane =>
  nominalPlane(Uint16Array.of(value), { width: 1, height: 1 }, 32 - Math.clz32(value), atlas);

/** The chroma that 4:0:0 video lacks is neutral. */
export function planeOf(picture: Picture, index: number, format: NominalFormat, atlas: Size): ScaledPlane {
  const samples = picture.planes[index];
  if (!samples) return constantPlane(2 ** (Math.min(16, format.bitDepth) - 1), atlas);
  return stretch(samples, planeSize(picture, index), picture.bitDepth, atlas, bitDepthTable(picture.bitDepth, format));
}
