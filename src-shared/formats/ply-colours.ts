import { InputError } from '../base/errors';
import { clamp, largestOf, sumOf } from '../base/math';
import type { PlyColumns } from './ply-values';

/** Tools that blend or light colours overshoot here and there. Among bytes, hardly any value would be as small. */
const LEAST_SHARE_OF_FRACTIONS = 0.9;

function areFractions(values: PlyColumns['values']): boolean {
  if (largestOf(values) < 2) return true;
  const share = sumOf(values, (value) => Number(value <= 1)) / values.length;
  return share >= LEAST_SHARE_OF_FRACTIONS && !values.every(Number.isInteger);
}

/** Wider types often hold 8-bit values, so the values decide: floats up to 1, or 16 bits if any is above 255. */
export function colourBytes({ properties, values }: PlyColumns, file: string, notes: string[]): Uint8Array {
  const { type } = properties[0]!;
  const isFloat = type === 'float' || type === 'double';
  const full = isFloat && areFractions(values) ? 1 : type === 'ushort' && largestOf(values) > 255 ? 65_535 : 255;
  const [least, most] = isFloat
    ? [-full, full === 1 ? Number.MAX_VALUE : 2 * full]
    : [type === 'char' ? -128 : 0, full];
  const bytes = new Uint8Array(values.length);
  let clamped = 0;
  for (let at = 0; at < values.length; at++) {
    const value = values[at]!;
    if (!(value >= least && value <= most)) {
      const place = `${properties[at % 3]!.name} of point ${Math.floor(at / 3)}`;
      throw new InputError(`${file}: ${place} is ${value}, not a colour from 0 to ${full}.`);
    }
    const kept = isFloat ? clamp(value, 0, full) : value;
    if (kept !== value) clamped++;
    bytes[at] = Math.round((kept * 255) / full);
  }
  if (clamped > 0) notes.push(`${file}: ${clamped} colour value(s) lie outside 0 to ${full}, and are clamped.`);
  return bytes;
}

/** The Point Cloud Library packs a colour as 0xAARRGGBB, into an integer or into the bits of a float. */
export function unpackedColours({ values }: PlyColumns): Uint8Array {
  const float = new Float32Array(1);
  const bits = new Uint32Array(float.buffer);
  const bytes = new Uint8Array(3 * values.length);
  values.forEach((value, point) => {
    float[0] = value;
    const packed = Number.isInteger(value) && Math.abs(value) < 2 ** 32 ? value : bits[0]!;
    for (let c = 0; c < 3; c++) bytes[3 * point + c] = packed >>> (16 - 8 * c);
  });
  return bytes;
}
