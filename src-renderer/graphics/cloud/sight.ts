import type { DisplayCloud } from '@shared/inspect/display/cloud';
import type { PatchStyle } from './material';
import { WIDEST_POINT } from './shaders';

/** The points from `first` up to `end`. */
export interface Span {
  first: number;
  end: number;
}

export interface Lens {
  /** From the scene to clip space, by columns. */
  matrix: Float64Array;
  near: number;
  far: number;
  /** How many pixels wide a point of pitch 1 is at a depth of 1. */
  pointPixels: number;
}

const PLAIN: Pick<PatchStyle, 'isHidden' | 'pitch' | 'seenFrom'> = { isHidden: false, pitch: 1 };

/**
 * Finds the point that each pixel shows, by the rules of WebGL's points. A software renderer sets up each point as a
 * polygon, which takes far longer.
 */
export class Sight {
  /** Four for each pixel, from the bottom row up: colour, slot, value, and the depth in the window, or 0 for no point. */
  readonly texels: Uint32Array;
  /** Left, bottom, right and top of the pixels whose texels are good. */
  box: [number, number, number, number] = [0, 0, 0, 0];
  private readonly depths: Float32Array;
  private readonly nearest: Int32Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.texels = new Uint32Array(4 * width * height);
    this.depths = new Float32Array(width * height);
    this.nearest = new Int32Array(width * height);
  }

  look(cloud: DisplayCloud, { first, end }: Span, styles: PatchStyle[] | undefined, lens: Lens): void {
    this.depths.fill(Infinity);
    this.box = [this.width, this.height, 0, 0];
    const slots = styles && cloud.origins?.slots;
    for (let start = first, stop = end; start < end; start = stop) {
      if (slots) for (stop = start + 1; stop < end && slots[stop] === slots[start];) stop++;
      const style = styles?.[slots?.[start] ?? 0] ?? PLAIN;
      if (!style.isHidden) this.draw(cloud.positions, start, stop, style, lens);
    }
    if (this.box[2] === 0) this.box = [0, 0, 0, 0];
    this.gather(cloud, lens);
  }

  private draw(
    positions: DisplayCloud['positions'],
    first: number,
    end: number,
    { pitch, seenFrom }: typeof PLAIN,
    { matrix: m, pointPixels, near, far }: Lens,
  ): void {
    const { width, height, depths, nearest } = this;
    const [eyeX, eyeY, eyeZ] = seenFrom ?? [0, 0, 0];
    const halfAtOne = (pointPixels * pitch) / 2;
    let [left, bottom, right, top] = this.box;
    for (let i = first; i < end; i++) {
      const x = positions[3 * i]!;
      const y = positions[3 * i + 1]!;
      const z = positions[3 * i + 2]!;
      const depth = m[3]! * x + m[7]! * y + m[11]! * z + m[15]!;
      const shrink = 1 / depth;
      const across = (m[0]! * x + m[4]! * y + m[8]! * z + m[12]!) * shrink;
      const up = (m[1]! * x + m[5]! * y + m[9]! * z + m[13]!) * shrink;
      if (!(depth > near && depth < far && across > -1 && across < 1 && up > -1 && up < 1)) continue;
      let half = halfAtOne * shrink;
      if (seenFrom) half *= Math.sqrt((x - eyeX) * (x - eyeX) + (y - eyeY) * (y - eyeY) + (z - eyeZ) * (z - eyeZ));
      half = half > WIDEST_POINT / 2 ? WIDEST_POINT / 2 : half > 0.5 ? half : 0.5;
      // A pixel is covered if its middle is.
      const u = ((across + 1) * width + 1) / 2;
      const v = ((up + 1) * height + 1) / 2;
      const fromX = Math.max(0, (u - half) | 0);
      const toX = Math.min(width, (u + half) | 0);
      const fromY = Math.max(0, (v - half) | 0);
      const toY = Math.min(height, (v + half) | 0);
      if (fromX < left) left = fromX;
      if (toX > right) right = toX;
      if (fromY < bottom) bottom = fromY;
      if (toY > top) top = toY;
      for (let row = fromY; row < toY; row++) {
        for (let at = row * width + fromX; at < row * width + toX; at++) {
          if (depth > depths[at]!) continue;
          depths[at] = depth;
          nearest[at] = i;
        }
      }
    }
    this.box = [left, bottom, right, top];
  }

  private gather({ colours, count, origins, values }: DisplayCloud, { near, far }: Lens): void {
    const { width, depths, nearest, texels } = this;
    const floats = new Float32Array(texels.buffer);
    const words = new Uint32Array(colours.buffer, colours.byteOffset, count);
    const [left, bottom, right, top] = this.box;
    for (let row = bottom; row < top; row++) {
      for (let at = row * width + left; at < row * width + right; at++) {
        const depth = depths[at]!;
        floats[4 * at + 3] = depth === Infinity ? 0 : (far / (far - near)) * (1 - near / depth);
        if (depth === Infinity) continue;
        const point = nearest[at]!;
        texels[4 * at] = words[point]!;
        texels[4 * at + 1] = origins ? origins.slots[point]! : 0;
        floats[4 * at + 2] = values ? values[point]! : 0;
      }
    }
  }
}
