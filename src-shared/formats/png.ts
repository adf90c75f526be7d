/** What a PNG file holds. */
export interface Bitmap {
  width: number;
  height: number;
  /** Grey, RGB or RGBA. */
  channels: 1 | 3 | 4;
  /** Interleaved. 16-bit samples make a 16-bit file. */
  data: Uint8Array | Uint8ClampedArray | Uint16Array;
}
