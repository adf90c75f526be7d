// HEVC video, as the payload of a V3C unit, through our decoder and through the reading of its blocks.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { sumOf } from '@shared/base/math';
import { UNIT_HEADER_BYTES } from '@shared/syntax/v3c/unit';
import { videoName } from '@shared/syntax/v3c/video-id';
import { joinLengthPrefixed, splitLengthPrefixed } from '@shared/video/annexb';
import { decodedPictures, hevcStreams, readPictures } from '@test/hevc';
import { bitstreamOf } from '@test/streams';
import { indexNals } from '@test/video';
import { refusable } from './exercise';
import type { Seed } from './seeds';

const KEPT_NALS = 16;

export const hevcSeeds = (): Seed[] =>
  hevcStreams().flatMap((file) => {
    const bitstream = bitstreamOf(new Uint8Array(readFileSync(file)));
    return bitstream.groups[0]!.videos.map(({ id, units }) => {
      const nals = splitLengthPrefixed(bitstream.unitBytes(units[0]!.index).subarray(UNIT_HEADER_BYTES));
      return {
        name: `${videoName(id)} of ${path.basename(file)}`,
        bytes: joinLengthPrefixed(nals.slice(0, KEPT_NALS)),
      };
    });
  });

/** As with made-up pictures, a size that a mutation has blown up is a large picture and no fault. */
const MOST_SAMPLES = 2 ** 23;

export function exerciseHevc(bytes: Uint8Array): string[] {
  const video = indexNals(splitLengthPrefixed(bytes), 'hevc');
  const sizes = video.index.segments.map(({ format }) => format.codedSize ?? format);
  if (sizes.some(({ width, height }) => width * height > MOST_SAMPLES)) return [];
  const steps = new Set<string>();
  refusable(() => {
    for (const { damage } of decodedPictures(video)) steps.add(damage ? 'damaged picture' : 'whole picture');
  });
  refusable(() => {
    for (const { blocks, faults, byteLength } of readPictures(video)) {
      const parts = Object.values(blocks.bits) as number[];
      if (parts.some((bits) => bits < 0) || (faults.length === 0 && sumOf(parts) !== 8 * byteLength))
        throw new Error('the bits of a picture do not add up to its slices');
    }
  });
  return [...steps];
}
