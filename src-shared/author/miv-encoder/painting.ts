import type { Size } from '../../space/box';
import { pictureIn, planeSize, type Picture, type Samples } from '../../video/picture';
import type { PlacedPatch, Quantization } from './layout';
import { BLOCK_SIZE } from './settings';

/** A 4:2:0 picture in which nothing is occupied yet: geometry is 0 and texture is grey. */
export function blankAtlas(size: Size, bitDepth: number, component: 'geometry' | 'attribute'): Picture {
  const picture = pictureIn({ ...size, bitDepth, chroma: '420' });
  for (const plane of picture.planes.slice(component === 'geometry' ? 1 : 0)) plane.fill(2 ** (bitDepth - 1));
  return picture;
}

/**
 * Fills the used blocks of a patch in one plane, whose samples are 2^shift luma samples wide. `read` takes a position
 * in the view, in luma samples. A block that reaches out of the view repeats its edge.
 */
function paintPlane(
  { cluster, place, size }: PlacedPatch,
  plane: Samples,
  stride: number,
  shift: number,
  read: (u: number, v: number) => number,
): void {
  const side = BLOCK_SIZE >> shift;
  const [stepU, stepV] = place.isTransposed ? [stride, 1] : [1, stride];
  const corner = side * (place.y * stride + place.x);
  cluster.used.forEach((isUsed, block) => {
    const [left, top] = [side * (block % cluster.width), side * Math.floor(block / cluster.width)];
    for (let v = top; isUsed && v < top + side; v++) {
      const row = BLOCK_SIZE * cluster.y + Math.min(size.height - 1, v << shift);
      for (let u = left; u < left + side; u++)
        plane[corner + u * stepU + v * stepV] = read(
          BLOCK_SIZE * cluster.x + Math.min(size.width - 1, u << shift),
          row,
        );
    }
  });
}

export function paintTexture(atlas: Picture, patch: PlacedPatch, texture: Picture): void {
  const [scale, largest] = [2 ** (atlas.bitDepth - texture.bitDepth), 2 ** atlas.bitDepth - 1];
  texture.planes.forEach((samples, c) => {
    const { width } = planeSize(texture, c);
    const shift = Number(width < texture.width);
    const sample = (u: number, v: number): number =>
      samples[(Math.min(v, texture.height - 1) >> shift) * width + (Math.min(u, texture.width - 1) >> shift)]!;
    const mean = (u: number, v: number): number =>
      (sample(u, v) + sample(u + 1, v) + sample(u, v + 1) + sample(u + 1, v + 1)) / 4;
    const read = c > 0 && texture.chroma === '444' ? mean : sample;
    paintPlane(patch, atlas.planes[c]!, planeSize(atlas, c).width, Number(c > 0), (u, v) =>
      Math.min(largest, Math.round(scale * read(u, v))),
    );
  });
}

export function paintGeometry(
  atlas: Picture,
  patch: PlacedPatch,
  disparity: Float32Array,
  viewWidth: number,
  { low, high }: Quantization,
): void {
  const largest = 2 ** atlas.bitDepth - 1;
  paintPlane(patch, atlas.planes[0]!, atlas.width, 0, (u, v) => {
    const value = disparity[v * viewWidth + u]!;
    return value === 0 ? 0 : Math.max(0, Math.min(largest, Math.round((largest * (value - low)) / (high - low))));
  });
}
