import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import type { ByteSource } from '@shared/base/byte-source';
import { codedUnitsOf } from '@shared/video/feed';
import { readPicture, type ReadPicture } from '@shared/video/hevc/block-records';
import { HevcDecoder, type DecodedLabel } from '@shared/video/hevc/decoder';
import { SegmentPlans } from '@shared/video/hevc/segment-plans';
import { pictureByteLength } from '@shared/video/picture';
import type { VideoIndex } from '@shared/video/types';
import { corpusFile, fixtureFile } from './corpus';

interface Video {
  source: ByteSource;
  index: VideoIndex;
}

/** The streams with HM's rarer tools: all of them beside the corpus, or else those among the fixtures. */
export function hevcStreams(): string[] {
  const folder = [corpusFile('../hevc/vpcc'), fixtureFile('hevc/vpcc')].find((each) => existsSync(each))!;
  return readdirSync(folder).flatMap((name) => (name.endsWith('.bin') ? path.join(folder, name) : []));
}

/** What our decoder gives, in output order. */
export function* decodedPictures({ source, index }: Video): Generator<DecodedLabel & { bytes: Uint8Array }> {
  const decoder = new HevcDecoder();
  for (const segment of index.segments) {
    for (const unit of [...codedUnitsOf(source, index, [segment]), undefined]) {
      if (unit) decoder.decode(unit.bytes, unit.label);
      else decoder.end();
      while (decoder.hasPicture) {
        const bytes = new Uint8Array(pictureByteLength(segment.format));
        yield { ...decoder.takeInto(bytes, segment.format), bytes };
      }
    }
  }
}

/** The blocks of each picture in decoding order, with the bytes in its slices. */
export function* readPictures({ source, index }: Video): Generator<ReadPicture & { byteLength: number }> {
  for (const segment of index.segments) {
    const [plans, motions] = [new SegmentPlans(source, index, segment), new Map<number, Uint8Array>()];
    for (let number = segment.accessUnit; number < segment.accessUnit + segment.accessUnitCount; number++) {
      const placed = plans.planOf(number);
      if (!placed) continue;
      const result = readPicture(plans.workOf(placed, motions));
      motions.set(placed.plan.number, result.motion);
      const byteLength = index.accessUnits[number]!.slices.reduce((sum, nal) => sum + index.nals[nal]!.byteLength, 0);
      yield { ...result, byteLength };
    }
  }
}
