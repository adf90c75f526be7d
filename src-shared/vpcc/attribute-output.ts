import type { PointAttribute } from '../cloud/point-cloud';
import { kernelArray, kernels } from '../kernels';
import { WIDE_MAX, WIDE_ZERO } from '../nominal/attribute-frame';
import { colourMatrix, colourRange, isFullRangeVpcc, type ColourMatrix, type ColourRange } from '../nominal/colour';
import type { Attribute } from './attributes';
import type { AttributeTransform } from './sei-parameters';

export const isTexture = ({ type, dimension }: Attribute): boolean =>
  type === 'texture' && (dimension === 1 || dimension === 3);

/** 16-bit steps in one nominal step. */
const wideStep = ({ bitDepth }: Attribute): number => WIDE_MAX / (2 ** bitDepth - 1);

function rangeOf(attribute: Attribute): ColourRange {
  const { black, lumaRange, chromaRange } = colourRange(attribute.bitDepth, isFullRangeVpcc(attribute.colour));
  const step = attribute.form === 'ycbcr' ? wideStep(attribute) : 1;
  return { black: black * step, lumaRange: lumaRange * step, chromaZero: WIDE_ZERO, chromaRange: chromaRange * step };
}

/** 23090-5, H.20.3.18 for a texture, whose values stay within their range. */
export function transformTexture(attribute: Attribute, count: number, { scales, offsets }: AttributeTransform): void {
  const { values, dimension, form, bitDepth } = attribute;
  const [step, largest] = form === 'ycbcr' ? [wideStep(attribute), WIDE_MAX] : [1, 2 ** bitDepth - 1];
  for (let c = 0; c < dimension; c++) {
    const coded = form === 'rgb' ? (c + 2) % 3 : c;
    const [scale, offset] = [scales[coded] ?? 1, (offsets[coded] ?? 0) * step];
    const zero = form === 'ycbcr' && c > 0 ? WIDE_ZERO - 2 ** (bitDepth - 1) * step : 0;
    for (let at = c; at < count * dimension; at += dimension)
      values[at] = Math.max(0, Math.min(largest, Math.round(scale * (values[at]! - zero) + offset + zero)));
  }
}

/** As `toRgb`, for arrays in the kernels' memory. */
export function kernelToRgb(
  triples: Uint16Array,
  count: number,
  range: ColourRange,
  matrix: ColourMatrix,
  rgb: Uint8Array,
): void {
  const scales = [range.black, 255 / range.lumaRange, range.chromaZero, 255 / range.chromaRange];
  const { redCr, greenCb, greenCr, blueCb } = matrix;
  kernels().convertToRgb(triples.byteOffset, count, rgb.byteOffset, ...scales, redCr, greenCb, greenCr, blueCb);
}

/** A texture as 8-bit R, G and B, in working memory. */
export function coloursOf(attribute: Attribute, count: number): Uint8Array {
  const { values, dimension, form, colour, index } = attribute;
  const rgb = kernelArray(`colours ${index}`, Uint8Array, 3 * count).subarray(0, 3 * count);
  const range = rangeOf(attribute);
  if (form === 'ycbcr') kernelToRgb(values, count, range, colourMatrix(colour), rgb);
  else {
    const levels = Uint8ClampedArray.from(
      { length: 2 ** attribute.bitDepth },
      (_, value) => ((value - range.black) * 255) / range.lumaRange,
    );
    for (let at = 0; at < rgb.length; at++) rgb[at] = levels[values[dimension === 3 ? at : Math.floor(at / 3)]!]!;
  }
  return rgb;
}

/**
 * Any other attribute, in new memory. The text does not say how samples stand for a normal: without a transformation,
 * their range is taken for -1 to 1. Normals are then brought to unit length.
 */
export function valuesOf(
  attribute: Attribute,
  count: number,
  transform: AttributeTransform | undefined,
): PointAttribute['values'] {
  const { dimension, bitDepth, type } = attribute;
  const values = attribute.values.subarray(0, count * dimension);
  const isNormal = type === 'normal' && dimension === 3;
  if (!transform && !isNormal) return bitDepth > 8 ? values.slice() : new Uint8Array(values);
  const result = new Float32Array(values.length);
  for (let c = 0; c < dimension; c++) {
    const [scale, offset] = transform ? [transform.scales[c] ?? 1, transform.offsets[c] ?? 0] : [2, 1 - 2 ** bitDepth];
    for (let at = c; at < result.length; at += dimension) result[at] = scale * values[at]! + offset;
  }
  for (let at = 0; isNormal && at < result.length; at += 3) {
    const length = Math.hypot(result[at]!, result[at + 1]!, result[at + 2]!) || 1;
    for (let c = 0; c < 3; c++) result[at + c]! /= length;
  }
  return result;
}
