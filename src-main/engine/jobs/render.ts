import { renderViewport, type RenderOptions } from '@shared/miv/render';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import type { Camera } from '@shared/space/camera';
import { defineJob } from '../pool/job';

interface Input {
  frame: DecodedFrame;
  camera: Camera;
  options: RenderOptions;
}

export default defineJob('render', ({ frame, camera, options }: Input) =>
  renderViewport(frame, camera, { ...options, borrow: false }),
);
