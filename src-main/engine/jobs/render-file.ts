import { exactScratch } from '@shared/base/scratch';
import { pictureToRgb, to420 } from '@shared/miv/colour';
import { rebuildView } from '@shared/miv/pruned-view';
import { renderViewport, type RenderOptions } from '@shared/miv/render';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import type { Camera } from '@shared/space/camera';
import { encodePng } from '../export/png';
import { defineJob } from '../pool/job';

/** A viewport, or the view of an ID as the atlases hold it. */
export type Subject = { camera: Camera } | { prunedView: number };

interface Input {
  frame: DecodedFrame;
  subject: Subject;
  format: 'png' | 'yuv';
  options: RenderOptions;
}

/** Gives the picture as the bytes of its file. */
export default defineJob('render-file', ({ frame, subject, format, options }: Input) => {
  const { picture, colour, pixel, findings } =
    'camera' in subject
      ? renderViewport(frame, subject.camera, { ...options, borrow: true })
      : rebuildView(frame, subject.prunedView, options);
  const { width, height } = picture;
  const bytes =
    format === 'png'
      ? encodePng({
          width,
          height,
          channels: 3,
          data: pictureToRgb(picture, colour, exactScratch('RGB picture', Uint8Array, 3 * width * height)),
        })
      : new Uint8Array(to420(picture).planes[0]!.buffer);
  return { bytes, pixel, findings };
});
