import { pictureIn, planeSize, type Picture, type PictureFormat } from '../nominal/picture';

/** A rendered 4:4:4 picture in another format of the same size: chroma is averaged, and depth changes by shifting. */
export function inFormatOf(format: PictureFormat, rendered: Picture): Picture {
  if (format.bitDepth === rendered.bitDepth && format.chroma === rendered.chroma) return rendered;
  const { width, height } = rendered;
  const converted = pictureIn(format);
  const scale = 2 ** (format.bitDepth - rendered.bitDepth) / 4;
  const largest = 2 ** format.bitDepth - 1;
  converted.planes.forEach((target, plane) => {
    const source = rendered.planes[plane]!;
    const size = planeSize(format, plane);
    const [shiftX, shiftY] = [Number(size.width < width), Number(size.height < height)];
    for (let y = 0, at = 0; y < size.height; y++) {
      const top = (y << shiftY) * width;
      const bottom = Math.min((y << shiftY) + shiftY, height - 1) * width;
      for (let x = 0; x < size.width; x++) {
        const left = x << shiftX;
        const right = Math.min(left + shiftX, width - 1);
        const sum = source[top + left]! + source[top + right]! + source[bottom + left]! + source[bottom + right]!;
        target[at++] = Math.min(largest, sum * scale + 0.5);
      }
    }
  });
  return converted;
}
