import { InputError, StreamError } from '@shared/base/errors';
import type { Finding } from '@shared/base/findings';
import { requireWithin } from '@shared/base/limits';
import { applyPose, frameOfPose } from '@shared/formats/pose-trace';
import { cameraOfViewport, viewportsOf } from '@shared/inspect/annotations/viewports';
import { movieFormat, moviePicture } from '@shared/inspect/raster/movie-picture';
import { cameraAround } from '@shared/inspect/raster/splat';
import { pictureToRgb } from '@shared/miv/colour';
import { LIMITED_BT_709 } from '@shared/nominal/colour';
import type { ExportOptions } from '@shared/protocol/export';
import { boundsOf, longestSideOf, type Bounds } from '@shared/space/bounds';
import type { Camera } from '@shared/space/camera';
import { frameRateOf } from '@shared/stream/summary';
import { traitsOf } from '@shared/toolsets';
import type { Picture } from '@shared/video/picture';
import splat from '../jobs/splat';
import { encodeMp4 } from '../video/encode';
import type { ExportRun } from './context';

const USUAL_SIZE = [1280, 720] as const;
const QUALITY = { crf: 16 };
/** A turn round few frames is drawn out to this many pictures for each degree. */
const PICTURES_PER_DEGREE = 1 / 3;
/** Points that are not voxels are taken to lie this many to the longest side. */
const POINTS_ACROSS = 1024;

interface Director {
  cameraAt(frame: number, progress: number): Camera;
  shoot(frame: number, camera: Camera): Promise<{ picture: Picture; findings: Finding[] }>;
}

/** Of the first, the middle and the last frame, so that what moves stays in view. */
async function boundsOfFrames({ stream, frames, signal }: ExportRun, options: ExportOptions): Promise<Bounds> {
  const all: Bounds[] = [];
  let cause: Finding | undefined;
  for (const frame of new Set([frames[0]!, frames[frames.length >> 1]!, frames.at(-1)!])) {
    const { cloud, findings } = await stream.points(frame, { ...options.reconstruction, signal });
    if (cloud.count > 0) all.push(boundsOf(cloud.positions));
    cause ??= findings[0];
  }
  if (all.length === 0) throw cause ? new StreamError(cause) : new InputError('The frames have no points to show.');
  return {
    ...boundsOf(Float32Array.from(all.flatMap(({ min, max }) => [...min, ...max]))),
    isVoxels: all[0]!.isVoxels,
  };
}

async function sceneDirector(run: ExportRun, options: ExportOptions): Promise<Director> {
  const { size = USUAL_SIZE, turn = 0, reconstruction = {} } = options;
  const bounds = await boundsOfFrames(run, options);
  const spacing = bounds.isVoxels ? 1 : longestSideOf(bounds) / POINTS_ACROSS;
  return {
    cameraAt: (_frame, progress) => options.camera ?? cameraAround(bounds, size[0], size[1], turn * progress),
    shoot: (frame, camera) => run.stream.runOnFrame(splat, frame, { camera, spacing, reconstruction }, run),
  };
}

function viewportDirector({ stream, signal }: ExportRun, options: ExportOptions): Director {
  function viewAt(frame: number): Camera {
    const views = stream.metadata(frame).common?.views ?? [];
    const view = views.find(({ id, isInpaint }) => (options.view === undefined ? !isInpaint : id === options.view));
    if (!view)
      throw new InputError(
        `Frame ${frame} has no view ${options.view ?? 0}. Its views are ${views.map(({ id }) => id).join(', ')}.`,
      );
    return view;
  }
  return {
    cameraAt: (frame) => options.camera ?? viewAt(frame),
    async shoot(frame, camera) {
      const { picture, colour, findings } = await stream.render(frame, camera, { ...options.reconstruction, signal });
      return { picture: moviePicture(pictureToRgb(picture, colour), camera.width, camera.height), findings };
    },
  };
}

/** Takes the camera of each frame from a viewport that the stream signals. */
function throughViewport(director: Director, { stream }: ExportRun, id: number): Director {
  function cameraAt(frame: number): Camera {
    const metadata = stream.metadata(frame);
    const viewports = viewportsOf(metadata);
    const viewport = viewports.find((each) => each.id === id);
    if (viewport) return cameraOfViewport(viewport, metadata.common?.views[0]?.width ?? USUAL_SIZE[0]);
    const others =
      viewports.length > 0 ? `Its viewports are ${viewports.map((each) => each.id).join(', ')}.` : 'It signals none.';
    throw new InputError(`Frame ${frame} has no viewport ${id}. ${others}`);
  }
  return { ...director, cameraAt };
}

function requireFitting(hasViews: boolean, { camera, view, viewport, size, turn }: ExportOptions): void {
  if (viewport !== undefined && (camera || view !== undefined || size || turn))
    throw new InputError(
      'A signalled viewport has its own place and shape, so it takes no camera, view, size or turn.',
    );
  if (view !== undefined && (!hasViews || camera))
    throw new InputError('A view can be chosen only for MIV, and not beside a camera.');
  if ((size || turn) && (hasViews || camera)) {
    throw new InputError(
      'A size and a turn are for the automatic camera of V-PCC. A camera or a view has its own size.',
    );
  }
}

/** H.264 in MP4: the points of V-PCC, or a viewport of MIV. More pictures than frames play them forwards and backwards. */
export async function exportMovie(run: ExportRun, file: string, options: ExportOptions): Promise<void> {
  const { stream, frames, signal } = run;
  const { poses, turn = 0 } = options;
  const { hasViews } = traitsOf(stream.bitstream.toolset);
  requireFitting(hasViews, options);
  run.claim(file);
  const usual = hasViews ? viewportDirector(run, options) : await sceneDirector(run, options);
  const director = options.viewport === undefined ? usual : throughViewport(usual, run, options.viewport);
  const count = poses?.length ?? Math.max(frames.length, Math.ceil(Math.abs(turn) * PICTURES_PER_DEGREE));
  const { width, height } = director.cameraAt(frames[0]!, 0);
  requireWithin('samples in an atlas or picture', width * height);

  async function shot(number: number): ReturnType<Director['shoot']> {
    const frame = frames[frameOfPose(number, frames.length)]!;
    const base = director.cameraAt(frame, number / count);
    if (base.width !== width || base.height !== height)
      throw new InputError(`The view changes its size at frame ${frame}. Give a camera.`);
    return director.shoot(frame, poses ? applyPose(base, poses[number]!) : base);
  }
  async function* pictures(): AsyncGenerator<Picture> {
    let done = 0;
    for await (const { picture, findings } of stream.mapFrames(Array.from({ length: count }).keys(), shot, run)) {
      if (done < frames.length) run.findings.push(...findings);
      yield picture;
      await run.advance(++done, count);
    }
  }
  const { frameRate } = frameRateOf(stream.bitstream);
  const video = {
    codec: 'avc',
    format: movieFormat(width, height),
    quality: QUALITY,
    colour: LIMITED_BT_709,
    frameRate,
  } as const;
  await encodeMp4(
    { ...video, intraPeriod: Math.ceil(frameRate), pictures: pictures(), ffmpeg: stream.options.ffmpeg, signal },
    file,
  );
  run.files.push(file);
}
