import { briefly, mivKernels, take } from '../kernels/miv';
import { colourMatrix, colourRange, IDENTITY_MATRIX } from '../nominal/colour';
import { along, distance, subtract, type Vec3 } from '../space/vector';
import { pictureIn, type Picture } from '../video/picture';
import type { VideoColour } from '../video/types';

export interface TextureFormat {
  bitDepth: number;
  colour: VideoColour;
}

/** That of the mid grey that stands in for a missing texture. */
export const GREY: TextureFormat = { bitDepth: 10, colour: {} };

/** Where the VUI is silent, MIV's texture is BT.709 in limited range, whatever its chroma format. */
export const textureRange = (bitDepth: number, colour: VideoColour) =>
  colourRange(bitDepth, colour.isFullRange ?? false);

export const isGbr = ({ matrix }: VideoColour): boolean => matrix === IDENTITY_MATRIX;

/** Three components in a format as R, G and B from 0 to 1, unclipped. */
function decoded({ bitDepth, colour }: TextureFormat, [a, b, c]: Vec3): Vec3 {
  const { black, lumaRange, chromaZero, chromaRange } = textureRange(bitDepth, colour);
  const y = (a - black) / lumaRange;
  if (isGbr(colour)) return [(c - black) / lumaRange, y, (b - black) / lumaRange];
  const [cb, cr] = [(b - chromaZero) / chromaRange, (c - chromaZero) / chromaRange];
  const { redCr, greenCb, greenCr, blueCb } = colourMatrix(colour);
  return [y + redCr * cr, y - greenCb * cb - greenCr * cr, y + blueCb * cb];
}

/** The inverse of `decoded`. */
function encoded({ bitDepth, colour }: TextureFormat, [red, green, blue]: Vec3): Vec3 {
  const { black, lumaRange, chromaZero, chromaRange } = textureRange(bitDepth, colour);
  if (isGbr(colour)) return [black + green * lumaRange, black + blue * lumaRange, black + red * lumaRange];
  const { redCr, greenCb, greenCr, blueCb } = colourMatrix(colour);
  const [ofRed, ofBlue] = [greenCr / redCr, greenCb / blueCb];
  const y = (green + ofRed * red + ofBlue * blue) / (1 + ofRed + ofBlue);
  const chroma = (difference: number): number => chromaZero + chromaRange * difference;
  return [black + y * lumaRange, chroma((blue - y) / blueCb), chroma((red - y) / redCr)];
}

/** What (0, 0, 0) of one format is in another, and what a step of each component adds. Nothing if the two are alike. */
export function conversionOf(from: TextureFormat, to: TextureFormat): [origin: Vec3, Vec3, Vec3, Vec3] | undefined {
  const convert = (components: Vec3): Vec3 => encoded(to, decoded(from, components));
  const origin = convert([0, 0, 0]);
  const stepOf = (c: number): Vec3 => subtract(convert(along(c, 1)), origin);
  const isAlike = distance(origin, [0, 0, 0]) < 1e-9 && [0, 1, 2].every((c) => distance(stepOf(c), along(c, 1)) < 1e-9);
  return isAlike ? undefined : [origin, stepOf(0), stepOf(1), stepOf(2)];
}

/** Turns triples of texture samples into 8-bit R, G and B. Both arrays lie in the kernels' memory. */
export function rgbConverter({
  bitDepth,
  colour,
}: TextureFormat): (triples: Uint16Array, count: number, rgb: Uint8Array) => void {
  const { black, lumaRange, chromaZero, chromaRange } = textureRange(bitDepth, colour);
  if (isGbr(colour))
    return (triples, count, rgb) => {
      const clamped = new Uint8ClampedArray(rgb.buffer, rgb.byteOffset, rgb.length);
      for (let at = 0; at < 3 * count; at += 3)
        for (let c = 0; c < 3; c++) clamped[at + c] = ((triples[at + ((c + 2) % 3)]! - black) * 255) / lumaRange;
    };
  const { redCr, greenCb, greenCr, blueCb } = colourMatrix(colour);
  const factors = [black, 255 / lumaRange, chromaZero, 255 / chromaRange, redCr, greenCb, greenCr, blueCb];
  return (triples, count, rgb) => mivKernels().convertToRgb(triples.byteOffset, count, rgb.byteOffset, ...factors);
}

/** So many pixels are converted at a time, which stay in the processor's cache. */
const STRIP = 8192;

/** Interleaved 8-bit R, G and B from a 4:4:4 picture, such as a viewport. */
export function pictureToRgb(
  { width, height, bitDepth, planes }: Picture,
  colour: VideoColour,
  rgb: Uint8Array = new Uint8Array(3 * width * height),
): Uint8Array {
  const toRgb = rgbConverter({ bitDepth, colour });
  briefly(() => {
    const [a, b, c] = [take(Uint16Array, STRIP), take(Uint16Array, STRIP), take(Uint16Array, STRIP)];
    const [triples, strip] = [take(Uint16Array, 3 * STRIP), take(Uint8Array, 3 * STRIP)];
    for (let first = 0; first < width * height; first += STRIP) {
      const count = Math.min(STRIP, width * height - first);
      [a, b, c].forEach((own, i) => own.set(planes[i]!.subarray(first, first + count)));
      mivKernels().interleave(a.byteOffset, b.byteOffset, c.byteOffset, count, triples.byteOffset);
      toRgb(triples, count, strip);
      rgb.set(strip.subarray(0, 3 * count), 3 * first);
    }
  });
  return rgb;
}

/** The three components of black. */
export function blackOf(bitDepth: number, colour: VideoColour): [number, number, number] {
  const { black, chromaZero } = textureRange(bitDepth, colour);
  return isGbr(colour) ? [black, black, black] : [black, chromaZero, chromaZero];
}

/** Pictures of up to 8 bits have a byte a sample. */
export const narrowed = (picture: Picture): Picture =>
  picture.bitDepth > 8 ? picture : { ...picture, planes: picture.planes.map((plane) => new Uint8Array(plane)) };

/** A 4:4:4 picture with each four chroma samples averaged, in one buffer as in a planar YUV file. */
export function to420(picture: Picture): Picture {
  const { width, height } = picture;
  const halved = pictureIn({ ...picture, chroma: '420' });
  halved.planes[0]!.set(picture.planes[0]!);
  for (const c of [1, 2]) {
    const [from, to] = [picture.planes[c]!, halved.planes[c]!];
    for (let y = 0, at = 0; y < height; y += 2) {
      const [top, bottom] = [y * width, Math.min(y + 1, height - 1) * width];
      for (let x = 0; x < width; x += 2) {
        const right = Math.min(x + 1, width - 1);
        to[at++] = (from[top + x]! + from[top + right]! + from[bottom + x]! + from[bottom + right]! + 2) >> 2;
      }
    }
  }
  return halved;
}
