import { colourMatrix, colourRange, IDENTITY_MATRIX, toRgb } from '../nominal/colour';
import { pictureIn, type Picture } from '../video/picture';
import type { VideoColour } from '../video/types';

/** Where the VUI is silent, MIV's texture is BT.709 in limited range, whatever its chroma format. */
export const textureRange = (bitDepth: number, colour: VideoColour) =>
  colourRange(bitDepth, colour.isFullRange ?? false);

export const isGbr = ({ matrix }: VideoColour): boolean => matrix === IDENTITY_MATRIX;

/** Turns `count` triples of texture samples into 8-bit R, G and B. */
export function textureToRgb(
  triples: Uint16Array,
  count: number,
  bitDepth: number,
  colour: VideoColour,
  rgb: Uint8Array,
): void {
  const range = textureRange(bitDepth, colour);
  if (!isGbr(colour)) return toRgb(triples, count, range, colourMatrix(colour), rgb);
  const clamped = new Uint8ClampedArray(rgb.buffer, rgb.byteOffset, rgb.length);
  for (let at = 0; at < 3 * count; at += 3) {
    for (let c = 0; c < 3; c++)
      clamped[at + c] = ((triples[at + ((c + 2) % 3)]! - range.black) * 255) / range.lumaRange;
  }
}

/** Interleaved 8-bit R, G and B from a 4:4:4 picture, such as a viewport. */
export function pictureToRgb({ width, height, bitDepth, planes }: Picture, colour: VideoColour): Uint8Array {
  const rgb = new Uint8Array(3 * width * height);
  const triples = new Uint16Array(3 * width);
  for (let row = 0; row < width * height; row += width) {
    planes.forEach((plane, c) => {
      for (let x = 0; x < width; x++) triples[3 * x + c] = plane[row + x]!;
    });
    textureToRgb(triples, width, bitDepth, colour, rgb.subarray(3 * row));
  }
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
