import { to420 } from '../../miv/colour';
import { pictureIn, type Picture, type PictureFormat } from '../../video/picture';

/** A rendered 4:4:4 picture as 4:2:0 if the format is that, and shifted to the format's bit depth. */
export function inFormatOf({ chroma, bitDepth }: PictureFormat, rendered: Picture): Picture {
  const sampled = chroma === '420' ? to420(rendered) : rendered;
  if (bitDepth === sampled.bitDepth) return sampled;
  const converted = pictureIn({ ...sampled, bitDepth });
  const [scale, largest] = [2 ** (bitDepth - sampled.bitDepth), 2 ** bitDepth - 1];
  converted.planes.forEach((target, plane) => {
    const source = sampled.planes[plane]!;
    for (let at = 0; at < source.length; at++) target[at] = Math.min(largest, source[at]! * scale + 0.5);
  });
  return converted;
}
