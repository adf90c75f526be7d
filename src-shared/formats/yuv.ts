import type { Size } from '../space/box';
import type { Chroma, PictureFormat } from '../video/picture';

/** FFmpeg's name of a planar format, which TMIV and YUView use too. */
export function pixelFormatOf({ chroma, bitDepth }: Pick<PictureFormat, 'chroma' | 'bitDepth'>): string {
  const layout = chroma === '400' ? 'gray' : `yuv${chroma}p`;
  return bitDepth > 8 ? `${layout}${bitDepth}le` : layout;
}

/** A name from which YUView takes the size and format. It knows `yuv400p`, where FFmpeg says `gray`. */
export const yuvFileName = (stem: string, format: PictureFormat): string =>
  `${stem}_${format.width}x${format.height}_${pixelFormatOf(format).replace('gray', 'yuv400p')}.yuv`;

const YUV_NAME = /^(.*)_(\d+)x(\d+)((?:_[^.]*)?)\.(?:yuv|rgb)$/i;

/** As much of a format as the name of a YUV file states, in the manner of TMC2, TMIV or YUView. */
export function statedYuvFormat(name: string): (Size & Partial<PictureFormat>) | undefined {
  const [, , width = 0, height = 0, rest = ''] = YUV_NAME.exec(name) ?? [];
  const chroma = /gray/i.test(rest)
    ? '400'
    : /gbr|rgb/i.test(rest)
      ? '444'
      : (/(?:yuv|_p|_)(400|420|422|444)/i.exec(rest)?.[1] as Chroma | undefined);
  const digits = /(\d+)(?:bit|b(?![a-z])|le)/i.exec(rest.replace(/4[024][024]p?/i, '_'))?.[1];
  // FFmpeg's names leave the depth out where it is 8.
  const bitDepth = digits ? Number(digits) : /gray|gbrp|yuv4\d\dp/i.test(rest) ? 8 : undefined;
  if (bitDepth === 0 || bitDepth! > 16 || Number(width) === 0 || Number(height) === 0) return undefined;
  return { width: Number(width), height: Number(height), ...(bitDepth && { bitDepth }), ...(chroma && { chroma }) };
}

/** The format in the name of a YUV file, by default 8-bit 4:2:0, and what stands before it. */
export function parseYuvName(name: string): { stem: string; format: PictureFormat } | undefined {
  const stated = statedYuvFormat(name);
  return stated && { stem: YUV_NAME.exec(name)![1]!, format: { bitDepth: 8, chroma: '420', ...stated } };
}
