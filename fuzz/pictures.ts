import type { DecodedFrame, DecodedVideo } from '@shared/nominal/decoded-frame';
import type { Bitstream } from '@shared/stream/bitstream';
import { FIRST_VIDEO, type VideoId } from '@shared/syntax/v3c/video-id';
import { pictureIn, type Picture, type PictureFormat } from '@shared/video/picture';
import type { Dice } from './mutate';

/** A decoder would not get a larger picture out of the few bytes that a seed has. */
const MOST_SAMPLES = 2 ** 20;

const DEFAULT_FORMAT: PictureFormat = { width: 256, height: 128, bitDepth: 8, chroma: '420' };

/** Ramps with holes and spikes in them. */
function syntheticPicture(format: PictureFormat, dice: Dice): Picture {
  const picture = pictureIn(format);
  const top = 2 ** format.bitDepth - 1;
  const [step, offset] = [1 + dice.below(5), dice.below(top)];
  for (const plane of picture.planes) {
    for (let i = 0; i < plane.length; i++)
      plane[i] = (i >> 3) % 3 === 0 ? 0 : i % 97 === 0 ? top : (offset + (i >> step)) & top;
  }
  return picture;
}

/** A frame with made-up pictures, in the formats that its video has, or in a default one for a stream without video. */
export function syntheticFrame(bitstream: Bitstream, frame: number, dice: Dice): DecodedFrame {
  const video = (id: VideoId, format: PictureFormat, length: number): DecodedVideo => ({
    id,
    colour: {},
    pictures: Array.from({ length }, () => syntheticPicture(format, dice)),
  });
  const coded = bitstream.groupOfFrame(frame).videos.flatMap(({ id, index, picturesPerFrame }) => {
    const format = index.segments[0]?.format;
    return format && format.width * format.height <= MOST_SAMPLES
      ? { ...video(id, format, picturesPerFrame), colour: format.colour }
      : [];
  });
  const standIns = (): DecodedVideo[] =>
    (['occupancy', 'geometry', 'attribute'] as const).map((component) =>
      video({ atlas: 0, component, ...FIRST_VIDEO }, DEFAULT_FORMAT, 1),
    );
  return { metadata: bitstream.frame(frame), videos: coded.length > 0 ? coded : standIns(), findings: [] };
}
