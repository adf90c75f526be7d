import type { FrameMetadata } from '../../atlas/frame';
import { InputError, StreamError } from '../../base/errors';
import type { Finding } from '../../base/findings';
import { requireWithin } from '../../base/limits';
import type { ReconstructionOptions } from '../../cloud/options';
import type { DecodedFrame } from '../../nominal/decoded-frame';
import type { Camera } from '../../space/camera';
import { traitsOf } from '../../toolsets';
import { copyPicture, type Picture } from '../../video/picture';
import type { VideoColour } from '../../video/types';
import { prepareFrame } from '../atlases';
import { pointAxesOf } from '../axes';
import { GREY, narrowed } from '../colour';
import { hasDepth } from '../patches';
import { convertTexture, cutSheets, type Sheet } from '../sheets';
import { viewingSpaceOf } from '../viewing-space';
import { Canvas } from './canvas';
import { blacken, fade, shadeByDepth, softenOutlines } from './finish';
import { inpaint } from './inpaint';
import { describePixel, type PixelHistory } from './pixel-history';
import { sourcesOf } from './sources';
import { blendSurfaces, compositeLayers } from './synthesis';

export interface RenderOptions extends Pick<ReconstructionOptions, 'stages' | 'entities' | 'borrow'> {
  /** Whether to fill what no view shows, which is otherwise black. By default it is filled. */
  inpaint?: boolean | undefined;
  /** Whether to fade to black outside the viewing space. By default it does, unless the stream asks otherwise. */
  fade?: boolean | undefined;
  /** Also gives `Viewport.pixel`, for this one. */
  pixel?: { x: number; y: number } | undefined;
}

export interface Viewport {
  /** 4:4:4, in the texture's bit depth and colour. */
  picture: Picture;
  colour: VideoColour;
  pixel?: PixelHistory;
  findings: Finding[];
}

const isLayer = ({ atlas }: Sheet): boolean =>
  Boolean(atlas.transparency && atlas.frame.asps.asps_miv_extension?.asme_patch_constant_depth_flag);

export function requireMiv({ toolset }: FrameMetadata): void {
  const { hasViews, hasPlanes, title } = traitsOf(toolset);
  if (hasViews) return;
  const advice = hasPlanes ? ': export its points' : '';
  throw new InputError(`Only MIV streams have views to render. This one is ${title}${advice}.`);
}

/** What a camera sees of a MIV frame (23090-12, H.1.2 and H.1.4). The findings take in those of video decoding. */
export function renderViewport(decoded: DecodedFrame, camera: Camera, options: RenderOptions = {}): Viewport {
  const { metadata } = decoded;
  requireMiv(metadata);
  requireWithin('pixels in a viewport', camera.width * camera.height);
  const { pixel } = options;
  if (pixel && !(pixel.x >= 0 && pixel.x < camera.width && pixel.y >= 0 && pixel.y < camera.height))
    throw new InputError(
      `The pixel (${pixel.x}, ${pixel.y}) is outside the viewport, which is ${camera.width}×${camera.height}.`,
    );
  const frame = prepareFrame(decoded, options);
  const findings = [...decoded.findings, ...frame.findings];
  const tell = (severity: Finding['severity'], rule: string, message: string): void =>
    void findings.push({ severity, rule, message, frame: metadata.index });
  const { raster, sheets } = cutSheets(frame, { isWanted: (source, atlas) => hasDepth(atlas, source) });
  const obstacle = findings.find(({ severity }) => severity !== 'note');
  if (sheets.length === 0 && obstacle) throw new StreamError(obstacle);

  const { bitDepth, colour } = frame.texture ?? GREY;
  for (const sheet of sheets) convertTexture(raster, sheet, { bitDepth, colour });
  const watched = pixel ? Math.floor(pixel.y) * camera.width + Math.floor(pixel.x) : -1;
  const canvas = new Canvas(camera, bitDepth, sheets.length, watched);
  const views = metadata.common?.views ?? [];
  const isLowQuality = metadata.common?.casps.casps_miv_extension?.casme_depth_low_quality_flag === 1;
  const [layers, surfaces] = [sheets.filter(isLayer), sheets.filter((sheet) => !isLayer(sheet))];
  if (layers.length > 0) compositeLayers(sourcesOf(layers, views, camera), camera);
  for (const isInpaint of [false, true]) {
    const own = surfaces.filter((sheet) => sheet.isInpaint === isInpaint);
    if (own.length > 0) blendSurfaces(sourcesOf(own, views, camera), camera, isLowQuality);
  }
  if (surfaces.some((sheet) => sheet.atlas.transparency))
    tell('note', 'miv.transparency', 'all that has geometry and is not fully transparent is shown as opaque');
  if (options.inpaint !== false) inpaint(canvas);
  if (frame.texture) softenOutlines(canvas);
  else {
    shadeByDepth(canvas);
    tell('warning', 'miv.no-texture', 'the frame has no texture, so the picture shows its depth');
  }
  canvas.withHoles((holes) => {
    if (holes.length === canvas.disparity.length)
      tell('warning', 'miv.nothing-in-sight', 'the camera sees nothing of the scene, so the picture is black');
    blacken(canvas, holes, colour);
  });
  const space = viewingSpaceOf(metadata);
  const inclusion = space?.inclusion(camera) ?? 1;
  if (inclusion < 1) {
    const isFaded = space!.fades && options.fade !== false;
    if (isFaded) fade(canvas, colour, inclusion);
    const effect = isFaded ? `, so the picture is faded to ${Math.round(100 * inclusion)}%` : '';
    tell(
      'warning',
      'miv.viewing-space',
      `the camera is ${inclusion > 0 ? 'at the edge of' : 'outside'} the viewing space${effect}`,
    );
  }
  return {
    picture: narrowed(options.borrow ? canvas.picture : copyPicture(canvas.picture)),
    colour,
    findings,
    ...(pixel && { pixel: describePixel(canvas, sheets, camera, pointAxesOf(metadata)) }),
  };
}
