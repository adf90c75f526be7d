import { depthConversion, type DepthConversion } from '../nominal/bit-depth';
import { nearestIndices } from '../nominal/resolution';
import type { Size } from '../space/box';
import type { NominalFormat } from '../syntax/v3c/components';
import { planeSize, type Picture, type Samples } from '../video/picture';

/** A plane of a video in nominal format (23090-5, Annex B), converted only where it is read: see `sampleAt`. */
export interface ScaledPlane extends Size {
  samples: Samples;
  /** Of the coded samples. */
  bitDepth: number;
  /** By atlas column: the column in `samples`. */
  columns: Int32Array;
  /** By atlas row: where the row starts in `samples`. */
  rows: Int32Array;
  conversion: DepthConversion;
}

export const nominalOf = ({ right, left, largest }: DepthConversion, coded: number): number =>
  Math.min(coded >> right, largest >> left) << left;

export const sampleAt = ({ samples, columns, rows, conversion }: ScaledPlane, x: number, y: number): number =>
  nominalOf(conversion, samples[rows[y]! + columns[x]!]!);

function stretch(
  samples: Samples,
  { width, height }: Size,
  bitDepth: number,
  atlas: Size,
  format: NominalFormat,
): ScaledPlane {
  const rows = nearestIndices(height, atlas.height).map((row) => row * width);
  const columns = nearestIndices(width, atlas.width);
  const conversion = depthConversion(bitDepth, { ...format, bitDepth: Math.min(16, format.bitDepth) });
  return { samples, width, height, bitDepth, columns, rows, conversion };
}

/** Samples that are nominal already. */
export const nominalPlane = (samples: Uint16Array, size: Size, bitDepth: number, atlas: Size): ScaledPlane =>
  stretch(samples, size, bitDepth, atlas, { bitDepth, isMsbAligned: false });

export const constantPlane = (value: number, atlas: Size): ScaledPlane =>
  nominalPlane(Uint16Array.of(value), { width: 1, height: 1 }, 32 - Math.clz32(value), atlas);

/** The chroma that 4:0:0 video lacks is neutral. */
export function planeOf(picture: Picture, index: number, format: NominalFormat, atlas: Size): ScaledPlane {
  const samples = picture.planes[index];
  if (!samples) return constantPlane(2 ** (Math.min(16, format.bitDepth) - 1), atlas);
  return stretch(samples, planeSize(picture, index), picture.bitDepth, atlas, format);
}
