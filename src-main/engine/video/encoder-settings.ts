import { pixelFormatOf } from '@shared/formats/yuv';
import type { PictureFormat } from '@shared/video/picture';
import type { VideoColour } from '@shared/video/types';

export interface EncoderChoices {
  codec: 'avc' | 'hevc';
  format: PictureFormat;
  /** A fixed quantiser, or a constant rate factor. */
  quality: { qp: number } | { crf: number } | 'lossless';
  /** Pictures from one IDR picture to the next; by default there is only the first. */
  intraPeriod?: number;
  /** One of x264's and x265's; by default `fast`. */
  preset?: string;
  frameRate?: number;
  /** Written to the VUI. It changes no sample. */
  colour?: VideoColour;
  /** More of the encoder's own parameters, such as `{ bframes: 0 }`. */
  parameters?: Record<string, string | number>;
}

/** In FFmpeg's terms, for the executable and for node-av alike. */
export interface EncoderSettings {
  encoder: 'libx264' | 'libx265';
  pixelFormat: string;
  frameRate: number;
  options: Record<string, string>;
}

/** x264 takes the code points of H.273 only by name. */
const NAMES: Record<'colorprim' | 'transfer' | 'colormatrix', Record<number, string>> = {
  colorprim: { 1: 'bt709', 9: 'bt2020' },
  transfer: { 1: 'bt709', 8: 'linear', 13: 'iec61966-2-1' },
  colormatrix: { 0: 'gbr', 1: 'bt709', 6: 'smpte170m', 9: 'bt2020nc' },
};

function colourParameters({ isFullRange, primaries = 2, transfer = 2, matrix = 2 }: VideoColour, isHevc: boolean) {
  const range = isHevc ? { range: isFullRange ? 'full' : 'limited' } : { fullrange: isFullRange ? 'on' : 'off' };
  return {
    ...(isFullRange !== undefined && range),
    colorprim: NAMES.colorprim[primaries],
    transfer: NAMES.transfer[transfer],
    colormatrix: NAMES.colormatrix[matrix],
  };
}

export function encoderSettings(choices: EncoderChoices): EncoderSettings {
  const { codec, format, quality, intraPeriod, preset = 'fast', frameRate = 30, colour = {} } = choices;
  const isHevc = codec === 'hevc';
  const parameters = {
    ...(quality === 'lossless' ? (isHevc ? { lossless: 1 } : { qp: 0 }) : quality),
    keyint: intraPeriod ?? (isHevc ? -1 : 'infinite'),
    scenecut: 0,
    'open-gop': 0,
    ...(isHevc && { 'log-level': 'error', 'repeat-headers': 1, info: 0 }),
    ...colourParameters(colour, isHevc),
    ...choices.parameters,
  };
  const pairs = Object.entries(parameters).flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`));
  return {
    encoder: isHevc ? 'libx265' : 'libx264',
    pixelFormat: pixelFormatOf(format),
    frameRate,
    options: { preset, [isHevc ? 'x265-params' : 'x264-params']: pairs.join(':') },
  };
}
