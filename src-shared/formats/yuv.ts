import type { Chroma, PictureFormat } from '../video/picture';

/** FFmpeg's name of a planar format, which TMIV and YUView use too. */
export function pixelFormatOf({ chroma, bitDepth }: Pick<PictureFormat, 'chroma' | 'bitDepth'>): string {
  const layout = chroma === '400' ? 'gray' : `yuv${chroma}p`;
  return bitDepth > 8 ? `${layout}${bitDepth}le` : layout;
}

/** A name from which YUView takes the size and format. It knows `yuv400p`, where FFmpeg says `gray`. */
export const yuvFileName = (stem: string, format: PictureFormat): string =>
  `${stem}_${format.width}x${format.height}_${pixelFormatOf(format).replace('gray', 'yuv400p')}.yuv`;

/** The format that the name of a YUV file gives, in the manner of TMC2, TMIV or YUView, and what stands before it. */
export function parseYuvName(name: string): { stem: string; format: PictureFormat } | undefined {
  const match = /^(.*)_(\d+)x(\d+)((?:_[^.]*)?)\.(?:yuv|rgb)$/i.exec(name);
  if (!match) return undefined;
  const [, stem = '', width, height, rest = ''] = match;
  const chroma = /gray/i.test(rest)
    ? '400'
    : /gbr|rgb/i.test(rest)
      ? '444'
      : (/(?:yuv|_p|_)(400|420|422|444)/i.exec(rest)?.[1] ?? '420');
  const bitDepth = Number(/(\d+)(?:bit|b(?![a-z])|le)/i.exec(rest.replace(/4[024][024]p?/i, '_'))?.[1] ?? 8);
  const isUsable = bitDepth >= 1 && bitDepth <= 16 && Number(width) > 0 && Number(height) > 0;
  return isUsable
    ? { stem, format: { width: Number(width), height: Number(height), bitDepth, chroma: chroma as Chroma } }
    : undefined;
}
