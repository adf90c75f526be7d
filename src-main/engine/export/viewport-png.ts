import { pictureToRgb } from '@shared/miv/colour';
import type { Viewport } from '@shared/miv/render';
import { encodePng } from './png';

/** As 8-bit RGB. */
export const viewportPng = ({ picture, colour }: Viewport): Uint8Array =>
  encodePng({ width: picture.width, height: picture.height, channels: 3, data: pictureToRgb(picture, colour) });
