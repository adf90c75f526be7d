import path from 'node:path';
import { videoNalsIn } from '@shared/author/cut/video-excerpt';
import { InputError } from '@shared/base/errors';
import type { Group } from '@shared/stream/group';
import type { SubBitstream } from '@shared/stream/sub-bitstreams';
import { videoName } from '@shared/syntax/v3c/video-id';
import { START_CODE } from '@shared/video/annexb';
import type { VideoNal } from '@shared/video/types';
import type { ExportRun } from './context';

const EXTENSIONS = { avc: 'h264', hevc: 'hevc', vvc: 'vvc' } as const;

interface Part {
  nals: VideoNal[];
  firstFrame: number;
  lastFrame: number;
}

/** The NAL units that give the frames: all of them, or the segments that hold the frames and decode on their own. */
function partOf(group: Group, video: SubBitstream, frames: readonly number[]): Part {
  const { index } = video;
  const frameOf = (picture: number): number => group.frameOfPicture(video, picture);
  const segments = index.segments.filter(
    ({ firstPicture, pictureCount }) =>
      frameOf(firstPicture) <= frames.at(-1)! && frameOf(firstPicture + pictureCount - 1) >= frames[0]!,
  );
  const { firstPicture = 0, pictureCount = 0, accessUnit = 0, accessUnitCount = 0 } = segments.at(-1) ?? {};
  const isWhole = segments.length === index.segments.length;
  return {
    nals: isWhole
      ? index.nals
      : videoNalsIn(index, { start: segments[0]?.accessUnit ?? 0, end: accessUnit + accessUnitCount }),
    firstFrame: segments[0] ? frameOf(segments[0].firstPicture) : Infinity,
    lastFrame: segments[0] ? frameOf(firstPicture + pictureCount - 1) : -1,
  };
}

/** Each sub-bitstream as an Annex B byte stream, without decoding it. */
export async function exportCodedVideo(run: ExportRun, folder: string): Promise<void> {
  const { frames, stream } = run;
  const videos = new Map<string, Part[]>();
  for (const group of new Set(frames.map((frame) => stream.bitstream.groupOfFrame(frame)))) {
    for (const video of group.videos) {
      const name = `${run.stem}_${videoName(video.id)}.${EXTENSIONS[video.index.codec]}`;
      if (!videos.has(name)) videos.set(name, []);
      videos.get(name)!.push(partOf(group, video, frames));
    }
  }
  if (videos.size === 0) throw new InputError(`${stream.name} carries no coded video.`);
  const total = [...videos.values()].flat().length;
  let done = 0;
  async function* bytesOf(parts: Part[]): AsyncGenerator<Uint8Array> {
    for (const { nals } of parts) {
      for (const { byteOffset, byteLength } of nals)
        yield* [START_CODE, stream.bitstream.source.read(byteOffset, byteLength)];
      await run.advance(++done, total);
    }
  }
  for (const [name, parts] of videos) {
    await run.write(path.join(folder, name), bytesOf(parts));
    const [first, last] = [parts[0]!.firstFrame, parts.at(-1)!.lastFrame];
    if (first < frames[0]! || last > frames.at(-1)!) {
      run.notes.push(`${name} holds frames ${first} to ${last}: coded video can be cut only at random access points.`);
    }
  }
}
