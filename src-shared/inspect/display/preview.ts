import { pictureIn, planeSize } from '../../video/picture';
import type { ChosenPicture } from './pictures';

/** Leaves out rows and columns at an even step, as long as `leastWidth` columns stay. */
export function previewOf(chosen: ChosenPicture, leastWidth = Infinity): ChosenPicture {
  const { picture } = chosen;
  const step = Math.floor((picture?.width ?? 0) / leastWidth);
  if (!picture || step < 2) return chosen;
  const { width, height } = picture;
  const chroma = picture.planes.length === 1 ? '400' : picture.chroma;
  const small = pictureIn({ ...picture, chroma, width: Math.ceil(width / step), height: Math.ceil(height / step) });
  small.planes.forEach((kept, plane) => {
    const [from, to, samples] = [planeSize(picture, plane), planeSize(small, plane), picture.planes[plane]!];
    for (let row = 0, at = 0; row < to.height; row++)
      for (let column = 0, start = row * step * from.width; column < to.width; column++)
        kept[at++] = samples[start + column * step]!;
  });
  return { ...chosen, picture: small, wholeSize: { width, height } };
}
