import { countFrom } from '@shared/base/math';
import { plyChunks } from '@shared/formats/ply-writer';
import { pictureToRgb } from '@shared/miv/colour';
import { renderViewport } from '@shared/miv/render';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import { reconstruct } from '@shared/reconstruction';
import type { Camera } from '@shared/space/camera';
import { traitsOf } from '@shared/toolsets';
import { frameBlocks } from '../src-main/engine/blocks';
import { encodePng } from '../src-main/engine/export/png';
import { openStream, type Stream, type StreamOptions } from '../src-main/engine/stream';
import { median, secondsOf } from './measure';

/** A 1080p viewport that is no source view: amid the cameras, and turned as the first of them is. */
export function viewportOf(stream: Stream): Camera {
  const views = stream.metadata(0).common?.views.filter(({ isInpaint }) => !isInpaint) ?? [];
  const [first] = views;
  if (!first) throw new Error('The stream has no views.');
  const middle = (axis: 0 | 1 | 2): number =>
    views.reduce((sum, { position }) => sum + position[axis] / views.length, 0);
  const focal = first.projection === 'perspective' ? (first.focal[0] * 1920) / first.width : 1500;
  const lens = { projection: 'perspective', width: 1920, height: 1080 } as const;
  return {
    ...lens,
    focal: [focal, focal],
    principalPoint: [960, 540],
    position: [middle(0), middle(1), middle(2)],
    rotation: first.rotation,
  };
}

type Timer = <T>(stage: string, work: () => T) => T;

function frameStages(frame: DecodedFrame, camera: Camera | undefined, time: Timer): void {
  if (camera) {
    time('points, a frame', () => reconstruct(frame, { borrow: true }));
    const { picture, colour } = time('viewport, a frame', () => renderViewport(frame, camera, { borrow: true }));
    time('PNG, a frame', () => encodePng({ ...picture, channels: 3, data: pictureToRgb(picture, colour) }));
    return;
  }
  time('points with Rec0, a frame', () => reconstruct(frame, { rec: 0, borrow: true }));
  const { cloud } = time('points as signalled, a frame', () => reconstruct(frame, { borrow: true }));
  time('PLY bytes, a frame', () => Array.from(plyChunks(cloud, { borrow: true }), ({ length }) => length));
}

/** Enough for a median that the compiler's warming up does not sway. */
const MOST_FRAMES = 9;

/** The seconds of each stage with nothing else running, on one thread unless it is video decoding. */
export async function stageTimes(file: string): Promise<Map<string, number>> {
  const samples = new Map<string, number[]>();
  const note = (stage: string, seconds: number): void =>
    void samples.set(stage, [...(samples.get(stage) ?? []), seconds]);
  const time: Timer = (stage, work) => {
    const start = performance.now();
    const result = work();
    note(stage, (performance.now() - start) / 1000);
    return result;
  };
  const withStream = async (work: (stream: Stream) => Promise<void>, options: StreamOptions = {}): Promise<void> => {
    const start = performance.now();
    const stream = await openStream(file, { cacheBytes: 0, ...options });
    if (stream.frameCount === 0) throw new Error('The stream has no frames.');
    note('opening, frames counted', (performance.now() - start) / 1000);
    await work(stream).finally(() => stream.close());
  };

  await withStream(async (stream) => {
    note('from there to the first cloud', await secondsOf(() => stream.points(0)));
  });
  await withStream(async (stream) => {
    note(
      'or to the first cloud of the last group',
      await secondsOf(() => stream.points(stream.bitstream.groupOfFrame(stream.frameCount - 1).firstFrame)),
    );
  });
  const decodeAll = async (stream: Stream): Promise<void> => {
    for await (const _ of stream.mapFrames(countFrom(0, stream.frameCount), (n) => stream.withDecoded(n, {}, () => n)));
  };
  await withStream(
    async (stream) => note('all video, with the built-in decoder', await secondsOf(() => decodeAll(stream))),
    { decoder: { hevc: 'builtin' }, pictureHashes: false },
  );
  await withStream(async (stream) => note('all video', await secondsOf(() => decodeAll(stream))), {
    pictureHashes: false,
  });
  await withStream(async (stream) => {
    note('all video, with its picture hashes', await secondsOf(() => decodeAll(stream)));
    const camera = traitsOf(stream.bitstream.toolset).hasViews ? viewportOf(stream) : undefined;
    for (const index of countFrom(0, Math.min(stream.frameCount, MOST_FRAMES)))
      await stream.withDecoded(index, {}, (frame) => frameStages(frame, camera, time));
  });
  await withStream(async (stream) => {
    const frame = Math.floor(0.42 * stream.frameCount);
    await stream.withDecoded(frame, {}, () => {});
    note("a frame's blocks, amid a group of pictures", await secondsOf(() => frameBlocks(stream, frame)));
  });
  return new Map([...samples].map(([stage, seconds]) => [stage, median(seconds)]));
}
