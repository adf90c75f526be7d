import { pixelOf, rgbOf } from '../colour-maps';
import type { Painter } from './painter';

/** Below this many pixels a box would be mostly line, so its line is faint. */
const FAINT_BELOW = 6;
const FAINT_MASK = 0x70ffffff;

/** Outlines tens of thousands of boxes in a picture of its own: a canvas takes far longer over so many calls. */
export class Edges {
  private readonly image: ImageData;
  private readonly pixels: Uint32Array;
  /** In device pixels: where the picture's origin lies, and how large its samples are. */
  private readonly origin: { x: number; y: number };
  private readonly zoom: number;
  private readonly thickness = Math.max(1, Math.round(devicePixelRatio));
  private colour = 0;

  constructor(private readonly painter: Painter) {
    const { x, y } = painter.place({ x: 0, y: 0 });
    this.image = new ImageData(painter.context.canvas.width, painter.context.canvas.height);
    this.pixels = new Uint32Array(this.image.data.buffer);
    this.origin = { x: x * devicePixelRatio, y: y * devicePixelRatio };
    this.zoom = painter.framing.zoom * devicePixelRatio;
  }

  use(hex: string): void {
    this.colour = pixelOf(...rgbOf(hex));
  }

  /** In samples. The lines lie on the edges, so that neighbours share them. */
  add(x: number, y: number, width: number, height: number): void {
    const { origin, zoom, thickness } = this;
    const left = Math.round(origin.x + x * zoom);
    const top = Math.round(origin.y + y * zoom);
    const right = Math.round(origin.x + (x + width) * zoom);
    const bottom = Math.round(origin.y + (y + height) * zoom);
    if (right < 0 || bottom < 0 || left >= this.image.width || top >= this.image.height) return;
    const colour = Math.max(width, height) * zoom < FAINT_BELOW * thickness ? this.colour & FAINT_MASK : this.colour;
    this.fill(left, top, right + thickness, top + thickness, colour);
    this.fill(left, bottom, right + thickness, bottom + thickness, colour);
    this.fill(left, top, left + thickness, bottom, colour);
    this.fill(right, top, right + thickness, bottom, colour);
  }

  draw(): void {
    const { width, height } = this.image;
    const canvas = new OffscreenCanvas(width, height);
    canvas.getContext('2d', { willReadFrequently: true })!.putImageData(this.image, 0, 0);
    this.painter.context.drawImage(canvas, 0, 0, width / devicePixelRatio, height / devicePixelRatio);
  }

  private fill(left: number, top: number, right: number, bottom: number, colour: number): void {
    const { pixels, image } = this;
    const { width } = image;
    const [from, to] = [Math.max(0, left), Math.min(width, right)];
    for (let row = Math.max(0, top), end = Math.min(image.height, bottom); row < end; row++)
      for (let at = row * width + from; at < row * width + to; at++) pixels[at] = colour;
  }
}
