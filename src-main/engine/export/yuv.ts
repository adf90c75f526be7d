import path from 'node:path';
import { InputError } from '@shared/base/errors';
import { sumOf } from '@shared/base/math';
import { yuvFileName } from '@shared/formats/yuv';
import { videoName } from '@shared/syntax/v3c/video-id';
import { mapInOrder } from '../abort';
import { faultOf, type Track } from '../frame-source';
import { THREAD_COUNT } from '../pool';
import type { ExportRun } from './context';

interface Wanted {
  track: Track;
  picture: number;
  frame: number;
}

/** The pictures of the frames, video by video. */
function picturesOf(run: ExportRun): Map<string, Wanted[]> {
  const { stream, frames } = run;
  const gaps = new Set<string>();
  const videos = new Map<string, Wanted[]>();
  for (const group of new Set(frames.map((frame) => stream.bitstream.groupOfFrame(frame)))) {
    const first = Math.max(frames[0]! - group.firstFrame, 0);
    const end = Math.min(frames.at(-1)! + 1 - group.firstFrame, group.frameCount);
    for (const track of stream.tracksOf(group)) {
      const wanted = videos.get(videoName(track.id)) ?? [];
      videos.set(videoName(track.id), wanted);
      for (let frame = group.firstFrame + first; frame < group.firstFrame + end; frame++) {
        for (let map = 0; map < track.picturesPerFrame; map++) {
          const { picture, isHeld } = track.pictureAt(frame, map);
          if (isHeld) gaps.add(videoName(track.id));
          else if (picture < track.pictureCount) wanted.push({ track, picture, frame });
        }
      }
    }
  }
  for (const name of gaps)
    run.notes.push(`Video ${name} has no picture for some frames, so its file has fewer pictures.`);
  return videos;
}

/** A planar file for each video, and a new one wherever its format changes or it has had a gap. */
export async function exportYuv(run: ExportRun, folder: string): Promise<void> {
  const videos = picturesOf(run);
  if (videos.size === 0) throw new InputError(`${run.stream.name} carries no video.`);
  const total = sumOf([...videos.values()], ({ length }) => length);
  let done = 0;

  async function exportVideo([name, wanted]: [string, Wanted[]]): Promise<void> {
    let next = 0;
    const take = () => wanted[next]?.track.take(wanted[next]!.picture, run.signal);
    let held = await take();
    async function* whileFormatIs(format: string): AsyncGenerator<Uint8Array> {
      const start = next;
      const isNextInLine = (): boolean =>
        next === start ||
        wanted[next]!.frame <= wanted[next - 1]!.frame + 1 ||
        wanted[next]!.track === wanted[next - 1]!.track;
      while (held && yuvFileName('', held.picture) === format && isNextInLine()) {
        const { track, frame } = wanted[next++]!;
        const fault = faultOf(track, held);
        if (fault) run.findings.push({ ...fault, frame });
        yield held.bytes;
        held.release();
        held = undefined;
        await run.advance(++done, total);
        held = await take();
      }
    }
    try {
      while (held) {
        const { frame } = wanted[next]!;
        const file = yuvFileName(`${run.stem}_${name}${frame > 0 ? `_from${frame}` : ''}`, held.picture);
        await run.write(path.join(folder, file), whileFormatIs(yuvFileName('', held.picture)));
      }
    } finally {
      held?.release();
    }
  }

  for await (const _ of mapInOrder(videos, THREAD_COUNT + 1, exportVideo, run.signal));
}
