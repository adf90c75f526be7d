// 23090-5, B.3.6, with TMC2's filter in place of the text's example: chroma lies on even columns and between rows.
import type { Samples } from './picture';

/** Attributes are converted in squares of this side, and only where there are points. */
export const SQUARE = 16;

/** Y'CbCr is carried at 16 bits, as in TMC2: this is the largest luma, and `WIDE_ZERO` is chroma without colour. */
export const WIDE_MAX = 65_535;
export const WIDE_ZERO = 32_768;

export interface ChromaPlane {
  samples: Samples;
  width: number;
  height: number;
  /** From coded to nominal samples. */
  table: Uint16Array;
  bitDepth: number;
  /** 4:2:0, not 4:2:2. */
  isHalfHeight: boolean;
}

const { fround } = Math;
const clamp = (value: number, last: number): number => (value < 0 ? 0 : value > last ? last : value);

/** From -0.5 to 0.5, in single precision. */
export const unitChroma = (sample: number, bitDepth: number): number =>
  Math.max(-0.5, fround((sample - (1 << (bitDepth - 1))) / ((1 << bitDepth) - 1)));

export const widen = (unit: number, zero: number): number =>
  clamp(Math.round(fround(WIDE_MAX * unit + zero)), WIDE_MAX);

/** The square's chroma with the one column before and two after it, and two rows above and below, that the taps reach. */
const COLUMNS = SQUARE / 2 + 3;
const MOST_ROWS = SQUARE / 2 + 4;
const coded = new Float32Array(COLUMNS * MOST_ROWS);
const tall = new Float32Array(COLUMNS * SQUARE);

const unitTables = new Map<number, Float32Array>();

function unitTable(bitDepth: number): Float32Array {
  let table = unitTables.get(bitDepth);
  if (!table) {
    table = Float32Array.from({ length: 2 ** bitDepth }, (_, sample) => unitChroma(sample, bitDepth));
    unitTables.set(bitDepth, table);
  }
  return table;
}

function load(plane: ChromaPlane, left: number, top: number, rows: number, into: Float32Array): void {
  const { samples, width, height, table } = plane;
  const units = unitTable(plane.bitDepth);
  for (let j = 0, at = 0; j < rows; j++) {
    const row = clamp(top + j, height - 1) * width;
    for (let i = 0; i < COLUMNS; i++) into[at++] = units[table[samples[row + clamp(left + i, width - 1)]!]!]!;
  }
}

/** Each sum is rounded to single precision, in TMC2's order: half-way values are common, and that decides them. */
export function upsampleChroma(plane: ChromaPlane, x: number, y: number, out: Uint16Array, at: number): void {
  if (plane.isHalfHeight) {
    load(plane, (x >> 1) - 1, (y >> 1) - 2, MOST_ROWS, coded);
    for (let i = 0; i < COLUMNS; i++) {
      let [a, b, c, d] = [coded[i]!, coded[i + COLUMNS]!, coded[i + 2 * COLUMNS]!, coded[i + 3 * COLUMNS]!];
      for (let j = 0, to = i; j < SQUARE / 2; j++, to += 2 * COLUMNS) {
        const e = coded[i + (j + 4) * COLUMNS]!;
        const centre = fround(0.84375 * c);
        tall[to] = fround(fround(0.25 * b - 0.03125 * a) + centre) - 0.0625 * d;
        tall[to + COLUMNS] = fround(fround(centre - 0.0625 * b) + 0.25 * d) - 0.03125 * e;
        a = b;
        b = c;
        c = d;
        d = e;
      }
    }
  } else load(plane, (x >> 1) - 1, y, SQUARE, tall);
  for (let j = 0; j < SQUARE; j++) {
    for (let i = j * COLUMNS, end = i + SQUARE / 2; i < end; i++) {
      const b = tall[i + 1]!;
      const between = fround(
        fround(fround(fround(0.5625 * b) - 0.0625 * tall[i]!) + fround(0.5625 * tall[i + 2]!)) - 0.0625 * tall[i + 3]!,
      );
      out[at++] = clamp((fround(WIDE_MAX * b + WIDE_ZERO) + 0.5) | 0, WIDE_MAX);
      out[at++] = clamp((fround(WIDE_MAX * between + WIDE_ZERO) + 0.5) | 0, WIDE_MAX);
    }
  }
}
