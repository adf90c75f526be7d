import { encode } from 'fast-png';

export interface Bitmap {
  width: number;
  height: number;
  /** Grey, RGB or RGBA. */
  channels: 1 | 3 | 4;
  /** Interleaved. 16-bit samples make a 16-bit file. */
  data: Uint8Array | Uint8ClampedArray | Uint16Array;
}

/** Compresses lightly: pictures are made by the hundred, and harder work saves little on them. */
export const encodePng = (bitmap: Bitmap): Uint8Array =>
  encode({ ...bitmap, depth: bitmap.data instanceof Uint16Array ? 16 : 8 }, { zlib: { level: 1 } });
