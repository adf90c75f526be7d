import { pictureIn, type Picture, type PictureFormat } from '../../video/picture';

/** 4:2:0 needs even sides, so an odd one gains a row or column. */
export const movieFormat = (width: number, height: number): PictureFormat => ({
  width: width + (width % 2),
  height: height + (height % 2),
  bitDepth: 8,
  chroma: '420',
});

/** In BT.709 and limited range. */
export function moviePicture(rgb: Uint8Array, width: number, height: number): Picture {
  const picture = pictureIn(movieFormat(width, height));
  const [luma, cb, cr] = picture.planes;
  for (let top = 0, block = 0; top < picture.height; top += 2) {
    for (let left = 0; left < picture.width; left += 2, block++) {
      let blue = 0;
      let red = 0;
      for (let corner = 0; corner < 4; corner++) {
        const x = left + (corner & 1);
        const y = top + (corner >> 1);
        const at = 3 * (Math.min(y, height - 1) * width + Math.min(x, width - 1));
        const value = 0.2126 * rgb[at]! + 0.7152 * rgb[at + 1]! + 0.0722 * rgb[at + 2]!;
        luma![y * picture.width + x] = 16.5 + (value * 219) / 255;
        red += rgb[at]! - value;
        blue += rgb[at + 2]! - value;
      }
      cb![block] = 128.5 + (blue / 4 / 1.8556) * (224 / 255);
      cr![block] = 128.5 + (red / 4 / 1.5748) * (224 / 255);
    }
  }
  return picture;
}
