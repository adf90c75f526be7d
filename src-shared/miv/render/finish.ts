import type { VideoColour } from '../../video/types';
import { blackOf, textureRange } from '../colour';
import type { Canvas } from './canvas';

const SIDE_WEIGHT = 0.2;

/** Depth fixes an outline to about a pixel, and a slight blur of luma there hides the rest. */
export function softenOutlines({ outline, luma, width, height }: Canvas): void {
  const softened = Uint16Array.from(outline, (pixel) => {
    const [x, y] = [pixel % width, (pixel / width) | 0];
    if (x === 0 || y === 0 || x === width - 1 || y === height - 1) return luma[pixel]!;
    const row = (at: number): number => luma[at]! + SIDE_WEIGHT * (luma[at - 1]! + luma[at + 1]!);
    return (row(pixel) + SIDE_WEIGHT * (row(pixel - width) + row(pixel + width))) / (1 + 2 * SIDE_WEIGHT) ** 2 + 0.5;
  });
  outline.forEach((pixel, i) => (luma[pixel] = softened[i]!));
}

/** For a stream without texture: near is light and far is dark. */
export function shadeByDepth({ disparity, luma, picture }: Canvas): void {
  const { black, lumaRange } = textureRange(picture.bitDepth, {});
  const nearest = disparity.reduce((most, value) => Math.max(most, value), Number.MIN_VALUE);
  for (let pixel = 0; pixel < luma.length; pixel++)
    luma[pixel] = black + (lumaRange * disparity[pixel]!) / nearest + 0.5;
}

/** Scales the picture towards black. */
export function fade({ picture }: Pick<Canvas, 'picture'>, colour: VideoColour, brightness: number): void {
  picture.planes.forEach((plane, c) => {
    const zero = blackOf(picture.bitDepth, colour)[c]!;
    for (let at = 0; at < plane.length; at++) plane[at] = zero + (plane[at]! - zero) * brightness + 0.5;
  });
}

export function blacken({ picture }: Pick<Canvas, 'picture'>, pixels: Int32Array, colour: VideoColour): void {
  picture.planes.forEach((plane, c) => {
    const zero = blackOf(picture.bitDepth, colour)[c]!;
    for (const pixel of pixels) plane[pixel] = zero;
  });
}
