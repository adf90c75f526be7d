import path from 'node:path';
import { sumOf } from '@shared/base/math';
import type { Bitstream } from '@shared/stream/bitstream';
import { videoName } from '@shared/syntax/v3c/video-id';
import type { Codec } from '@shared/syntax/video/codec';
import { START_CODE } from '@shared/video/annexb';
import { writeWhole } from '../src-main/engine/files/atomic';
import { FFMPEG_NAMES } from '../src-main/engine/video/decoder';
import { measure, type Measurement } from './measure';

/** Writes each video sub-bitstream out, and gives a function that times FFmpeg decoding them in turn, to nowhere. */
export async function prepareFloor(
  bitstream: Bitstream,
  ffmpeg: string,
  folder: string,
): Promise<() => Promise<Measurement>> {
  const videos = new Map<string, { codec: Codec; parts: Uint8Array[] }>();
  for (const { id, index } of bitstream.groups.flatMap((group) => group.videos)) {
    const file = path.join(folder, `${videoName(id)}.bit`);
    const video = videos.get(file) ?? { codec: index.codec, parts: [] };
    for (const { byteOffset, byteLength } of index.nals)
      video.parts.push(START_CODE, bitstream.source.read(byteOffset, byteLength));
    videos.set(file, video);
  }
  for (const [file, { parts }] of videos) await writeWhole(file, parts);
  return async () => {
    const parts: Measurement[] = [];
    for (const [file, { codec }] of videos)
      parts.push(await measure(ffmpeg, ['-v', 'error', '-f', FFMPEG_NAMES[codec], '-i', file, '-f', 'null', '-']));
    return {
      seconds: sumOf(parts, ({ seconds }) => seconds),
      cpuSeconds: sumOf(parts, ({ cpuSeconds }) => cpuSeconds),
      peakBytes: Math.max(...parts.map(({ peakBytes }) => peakBytes)),
    };
  };
}
