import { InputError } from '@shared/base/errors';
import type { Finding } from '@shared/base/findings';
import { frameFiles, hasNumber } from '@shared/formats/pattern';
import { applyPose, frameOfPose, type Pose } from '@shared/formats/pose-trace';
import { requireView } from '@shared/miv/pruned-view';
import { requireMiv, type RenderOptions } from '@shared/miv/render';
import type { PixelHistory } from '@shared/miv/render/pixel-history';
import type { Camera } from '@shared/space/camera';
import renderFile, { type Subject } from '../jobs/render-file';
import { warmPool } from '../pool';
import type { Stream } from '../stream';
import { ExportRun, type ExportControls } from './context';

export interface ViewportRequest {
  /** Ends in .png or .yuv. Several PNG files need a number in the name; a YUV file without one takes all pictures. */
  target: string;
  /** Frames of the stream, or rows of `poses`. */
  pictures: readonly number[];
  /** A camera, or the ID of a source view, whose camera is then followed from frame to frame. */
  camera: Camera | number;
  poses?: readonly Pose[] | undefined;
  /** Gives the source view as the atlases hold it, in place of what its camera sees. */
  isPruned?: boolean | undefined;
  options: RenderOptions;
}

function shotOf(
  stream: Stream,
  { camera, poses, isPruned }: ViewportRequest,
  picture: number,
): { frame: number; subject: Subject } {
  const frame = poses ? frameOfPose(picture, stream.frameCount) : picture;
  const metadata = stream.metadata(frame);
  requireMiv(metadata);
  const posed = (base: Camera): Subject => ({ camera: poses ? applyPose(base, poses[picture]!) : base });
  if (typeof camera !== 'number') return { frame, subject: posed(camera) };
  const view = requireView(metadata, camera);
  return { frame, subject: isPruned || (!view.depth && !poses) ? { prunedView: camera } : posed(view) };
}

/** Renders pictures on all cores. YUV is 4:2:0 in the texture's bit depth. Each file is written whole or not at all. */
export async function exportViewports(
  stream: Stream,
  request: ViewportRequest,
  controls: ExportControls = {},
): Promise<{ files: string[]; findings: Finding[]; pixels: PixelHistory[] }> {
  const { target, pictures, options } = request;
  const format = /\.png$/i.test(target) ? 'png' : /\.yuv$/i.test(target) ? 'yuv' : undefined;
  if (!format) throw new InputError(`The output's name must end in .png or .yuv, which ${target} does not.`);
  if (stream.frameCount === 0) throw new InputError(`${stream.name} has no frames to render.`);
  warmPool(pictures.length, renderFile);
  const isJoined = format === 'yuv' && !hasNumber(target);
  const fileOf = frameFiles(target, isJoined ? 1 : pictures.length);
  const run = new ExportRun(stream, pictures, controls);
  const pixels: PixelHistory[] = [];
  const render = async (picture: number) => {
    const { frame, subject } = shotOf(stream, request, picture);
    return stream.runOnFrame(renderFile, frame, { subject, format, options }, run);
  };
  async function* rendered(): AsyncGenerator<Uint8Array> {
    let done = 0;
    for await (const { bytes, pixel, findings } of stream.mapFrames(pictures, render, run)) {
      run.findings.push(...findings);
      if (pixel) pixels.push(pixel);
      yield bytes;
      await run.advance(++done, pictures.length);
    }
  }
  if (isJoined) await run.write(fileOf(0), rendered());
  else for await (const bytes of rendered()) await run.write(fileOf(pictures[run.files.length]!), bytes);
  return { files: run.files, findings: run.findings, pixels };
}
