import { requireWithin } from '../base/limits';
import { pictureIn, planeSize, type Picture } from '../video/picture';

/** 23090-5, B.3.3: for each of `to` columns or rows, the one among `from` that it repeats. */
export function nearestIndices(from: number, to: number): Int32Array {
  const indices = new Int32Array(to);
  for (let i = 0; i < to; i++) indices[i] = Math.floor((i * from) / to);
  return indices;
}

/** B.3.3. Gives the picture itself if it has that size. */
export function resizePicture(picture: Picture, width: number, height: number): Picture {
  if (picture.width === width && picture.height === height) return picture;
  requireWithin('samples in an atlas or picture', width * height);
  const resized = pictureIn({ width, height, bitDepth: picture.bitDepth, chroma: picture.chroma });
  resized.planes.forEach((target, plane) => {
    const [source, from, to] = [picture.planes[plane]!, planeSize(picture, plane), planeSize(resized, plane)];
    const [columns, rows] = [nearestIndices(from.width, to.width), nearestIndices(from.height, to.height)];
    for (let y = 0, at = 0; y < to.height; y++) {
      const row = rows[y]! * from.width;
      for (let x = 0; x < to.width; x++) target[at++] = source[row + columns[x]!]!;
    }
  });
  return resized;
}
