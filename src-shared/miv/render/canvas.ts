import { exactScratch } from '../../base/scratch';
import type { Camera } from '../../space/camera';
import { pictureIn, type Picture } from '../../video/picture';
import { raysOf, type Rays } from '../rays';
import type { Source } from './sources';

/** An atlas sample, by its index in the raster of sheets, and its share in a pixel. */
export interface Contribution {
  source: Source;
  at: number;
  share: number;
}

/** A pixel is made up in sums: the three components, each times its weight; the weight; and the disparity. */
export const WEIGHT = 3;
export const DISPARITY = 4;
export const SUM_COUNT = 5;

/** The viewport while it is being made. */
export class Canvas {
  readonly width: number;
  readonly height: number;
  readonly picture: Picture;
  readonly luma: Uint16Array;
  readonly cb: Uint16Array;
  readonly cr: Uint16Array;
  /** Of what each pixel shows; 0 for a hole. */
  readonly disparity: Float32Array;
  /** Through the centres of the pixels. */
  readonly rays: Rays;
  /** The pixels on the outline of a surface. */
  readonly outline: number[] = [];
  /** What went into the watched pixel. */
  readonly contributions: Contribution[] = [];
  private readonly largest: number;

  /** `watched` is the index of a pixel, or -1. Samples are held in 16 bits whatever the bit depth. */
  constructor(
    camera: Camera,
    bitDepth: number,
    readonly watched: number,
  ) {
    const [width, height] = [camera.width | 0, camera.height | 0];
    [this.width, this.height, this.largest] = [width, height, (1 << bitDepth) - 1];
    this.picture = { ...pictureIn({ width, height, bitDepth: 16, chroma: '444' }), bitDepth };
    [this.luma, this.cb, this.cr] = this.picture.planes as [Uint16Array, Uint16Array, Uint16Array];
    this.disparity = exactScratch('miv viewport disparity', Float32Array, width * height).fill(0);
    this.rays = raysOf(
      camera,
      width,
      (i) => i + 0.5,
      height,
      (j) => j + 0.5,
    );
  }

  put(pixel: number, sums: Float64Array): void {
    const scale = 1 / sums[WEIGHT]!;
    const luma = (sums[0]! * scale + 0.5) | 0;
    this.luma[pixel] = luma < 0 ? 0 : luma > this.largest ? this.largest : luma;
    this.cb[pixel] = sums[1]! * scale + 0.5;
    this.cr[pixel] = sums[2]! * scale + 0.5;
    this.disparity[pixel] = sums[DISPARITY]!;
  }
}
