import type { FrameMetadata } from '../../atlas/frame';
import type { Bitmap } from '../../formats/png';
import { pictureToRgb } from '../../miv/colour';
import { leastOccupiedSample } from '../../nominal/bit-depth';
import { IDENTITY_MATRIX, isFullRangeVpcc, isRgbVideo } from '../../nominal/colour';
import type { DecodedVideo } from '../../nominal/decoded-frame';
import { nearestIndices } from '../../nominal/resolution';
import { describeAtlas } from '../../syntax/v3c/components';
import { traitsOf } from '../../toolsets';
import { planeSize, type Picture } from '../../video/picture';
import type { VideoColour } from '../../video/types';

/** Each chroma sample is repeated, so that the picture shows the samples as they were decoded. */
function withFullChroma(picture: Picture): Picture {
  const { width, height } = picture;
  const planes = picture.planes.map((plane, index) => {
    const size = planeSize(picture, index);
    if (size.width === width && size.height === height) return plane;
    const shiftY = Number(size.height < height);
    const full = new Uint16Array(width * height);
    for (let y = 0, at = 0; y < height; y++)
      for (let x = 0; x < width; x++) full[at++] = plane[(y >> shiftY) * size.width + (x >> 1)]!;
    return full;
  });
  return { ...picture, chroma: '444', planes };
}

const vpccColour = ({ chroma }: Picture, colour: VideoColour): VideoColour => ({
  isFullRange: isFullRangeVpcc(colour),
  matrix: isRgbVideo(chroma, colour) ? IDENTITY_MATRIX : colour.matrix,
});

/** Occupancy in black and white; texture in 8-bit RGB; depth and the rest in 16-bit grey, shifted to the top bits. */
export function videoBitmap(
  { toolset, vps, atlases }: FrameMetadata,
  { id, colour }: DecodedVideo,
  picture: Picture,
): Bitmap {
  const { width, height, bitDepth, chroma } = picture;
  const luma = picture.planes[0]!;
  const { occupancy, attributes } = describeAtlas(vps, id.atlas);
  if (id.component === 'occupancy' && occupancy) {
    const least = leastOccupiedSample(bitDepth, occupancy, atlases[0]?.readings);
    const data = new Uint8Array(luma.length).map((_, at) => (luma[at]! >= least ? 255 : 0));
    return { width, height, channels: 1, data };
  }
  const hasChannels = id.component === 'attribute' && attributes[id.attribute]?.partitions[id.partition] !== 1;
  if (chroma !== '400' && (hasChannels || id.component === 'packed')) {
    const data = pictureToRgb(
      withFullChroma(picture),
      traitsOf(toolset).hasFullRangeColour ? vpccColour(picture, colour) : colour,
    );
    return { width, height, channels: 3, data };
  }
  return { width, height, channels: 1, data: new Uint16Array(luma).map((sample) => sample << (16 - bitDepth)) };
}

/** In 8-bit RGB at another size, to be drawn on. */
export function toCanvas(bitmap: Bitmap, width: number, height: number): Bitmap {
  const [columns, rows] = [nearestIndices(bitmap.width, width), nearestIndices(bitmap.height, height)];
  const shift = bitmap.data instanceof Uint16Array ? 8 : 0;
  const data = new Uint8Array(3 * width * height);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const from = (rows[y]! * bitmap.width + columns[x]!) * bitmap.channels;
      for (let c = 0; c < 3; c++) data[at++] = bitmap.data[from + (c % bitmap.channels)]! >> shift;
    }
  }
  return { width, height, channels: 3, data };
}
