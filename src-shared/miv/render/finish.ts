import { briefly, mivKernels, take } from '../../kernels/miv';
import type { VideoColour } from '../../video/types';
import { blackOf, textureRange } from '../colour';
import type { Canvas } from './canvas';

/** Depth fixes an outline to about a pixel, and a slight blur of luma there hides the rest. */
export function softenOutlines({ disparity }: Canvas): void {
  briefly(() => mivKernels().softenOutlines(take(Uint16Array, disparity.length).byteOffset));
}

/** For a stream without texture: near is light and far is dark. */
export function shadeByDepth({ disparity, picture }: Canvas): void {
  const [luma] = picture.planes;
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
