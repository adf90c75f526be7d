import { sumOf } from '../base/math';

export type Samples = Uint8Array | Uint16Array;
export type Chroma = '400' | '420' | '422' | '444';

export interface PictureFormat {
  width: number;
  height: number;
  bitDepth: number;
  chroma: Chroma;
}

/** Exact samples: a byte each up to 8 bits, else two. Pictures are shared between threads and caches: never write to one. */
export interface Picture extends PictureFormat {
  /** In coded order (G, B, R for RGB video), rows without padding; one plane for 4:0:0. */
  planes: Samples[];
}

export function planeSize({ width, height, chroma }: PictureFormat, plane: number): { width: number; height: number } {
  if (plane === 0 || chroma === '444') return { width, height };
  return { width: Math.ceil(width / 2), height: chroma === '420' ? Math.ceil(height / 2) : height };
}

/** 1 for an axis along which a plane has half the samples. */
export const subsamplingOf = ({ chroma }: PictureFormat, plane: number): [x: number, y: number] =>
  plane === 0 || chroma === '444' ? [0, 0] : [1, chroma === '420' ? 1 : 0];

const planeLengths = (format: PictureFormat): number[] =>
  (format.chroma === '400' ? [0] : [0, 1, 2]).map((plane) => {
    const { width, height } = planeSize(format, plane);
    return width * height;
  });

/** Its size in a planar YUV file. */
export const pictureByteLength = (format: PictureFormat): number =>
  sumOf(planeLengths(format)) * (format.bitDepth > 8 ? 2 : 1);

/** A picture whose planes lie in `buffer` as they do in a planar YUV file; by default a new one, all zeros. */
export function pictureIn(
  format: PictureFormat,
  buffer: ArrayBufferLike = new ArrayBuffer(pictureByteLength(format)),
): Picture {
  const { width, height, bitDepth, chroma } = format;
  let byteOffset = 0;
  const planes = planeLengths(format).map((length) => {
    const plane =
      bitDepth > 8 ? new Uint16Array(buffer, byteOffset, length) : new Uint8Array(buffer, byteOffset, length);
    byteOffset += plane.byteLength;
    return plane;
  });
  return { width, height, bitDepth, chroma, planes };
}

export const copyPicture = (picture: Picture): Picture => ({
  ...picture,
  planes: picture.planes.map((plane) => plane.slice()),
});

/** Fills `target` with the part of `whole` that begins at a luma position. */
export function cropInto(target: Picture, whole: Picture, { x, y }: { x: number; y: number }): void {
  target.planes.forEach((plane, i) => {
    const [across, down] = subsamplingOf(whole, i);
    const [{ width, height }, stride] = [planeSize(target, i), planeSize(whole, i).width];
    for (let row = 0, at = (y >> down) * stride + (x >> across); row < height; row++, at += stride)
      plane.set(whole.planes[i]!.subarray(at, at + width), row * width);
  });
}
