import type { Point, Size } from '@shared/space/box';
import type { Painter } from './painter';
import type { Grid, Raster, Reading } from './raster';

/** A raster stretched over its pane's picture, which may have more samples than it has. */
export interface Layer {
  raster: Raster;
  opacity?: number;
  /** Its samples are not printed or read out. */
  isSilent?: boolean;
}

interface Painted {
  raster: Raster;
  grid: Grid;
  pixels: Uint32Array<ArrayBuffer>;
  canvas: OffscreenCanvas;
}

/** Each layer's last pixels: a change of overlay or selection converts nothing, and the next frame needs no new memory. */
export type PaintCache = (Painted | undefined)[];

const ALIGNMENT = 32;

/** What is visible of a raster, with about one sample to a device pixel: the work is bounded by the screen. */
function gridOf(raster: Raster, picture: Size, { visible, framing }: Painter): Grid {
  const [scaleX, scaleY] = [raster.width / picture.width, raster.height / picture.height];
  const step = Math.max(1, Math.round(Math.min(scaleX, scaleY) / (framing.zoom * devicePixelRatio)));
  const span = (start: number, length: number, limit: number): [first: number, count: number] => {
    const unit = ALIGNMENT * step;
    const first = Math.max(0, Math.floor(start / unit) * unit);
    return [first, Math.ceil((Math.min(limit, Math.ceil((start + length) / unit) * unit) - first) / step)];
  };
  const [x, columns] = span(visible.x * scaleX, visible.width * scaleX, raster.width);
  const [y, rows] = span(visible.y * scaleY, visible.height * scaleY, raster.height);
  return { x, y, step, columns, rows };
}

const covers = (a: Grid, b: Grid): boolean =>
  a.step === b.step &&
  a.x <= b.x &&
  a.y <= b.y &&
  a.x + a.columns * a.step >= b.x + b.columns * b.step &&
  a.y + a.rows * a.step >= b.y + b.rows * b.step;

function paint(raster: Raster, grid: Grid, kept: Painted | undefined): Painted {
  if (kept?.raster === raster && covers(kept.grid, grid)) return kept;
  const { columns, rows } = grid;
  const { pixels, canvas } =
    kept?.grid.columns === columns && kept.grid.rows === rows
      ? kept
      : { pixels: new Uint32Array(columns * rows), canvas: new OffscreenCanvas(columns, rows) };
  raster.paint(pixels.fill(0), grid);
  const image = new ImageData(new Uint8ClampedArray(pixels.buffer), columns);
  canvas.getContext('2d', { willReadFrequently: true })!.putImageData(image, 0, 0);
  return { raster, grid, pixels, canvas };
}

export function drawLayers(painter: Painter, layers: Layer[], picture: Size, cache: PaintCache): void {
  const { context, framing } = painter;
  context.save();
  context.beginPath();
  context.rect(...painter.rectangle({ x: 0, y: 0, width: picture.width, height: picture.height }));
  context.clip();
  for (const [i, { raster, opacity = 1 }] of layers.entries()) {
    const wanted = gridOf(raster, picture, painter);
    if (wanted.columns <= 0 || wanted.rows <= 0) continue;
    const { grid, canvas } = (cache[i] = paint(raster, wanted, cache[i]));
    const [across, down] = [picture.width / raster.width, picture.height / raster.height];
    const box = {
      x: grid.x * across,
      y: grid.y * down,
      width: grid.columns * grid.step * across,
      height: grid.rows * grid.step * down,
    };
    context.imageSmoothingEnabled = framing.zoom * devicePixelRatio * across * grid.step < 1;
    context.globalAlpha = opacity;
    context.drawImage(canvas, ...painter.rectangle(box));
  }
  context.restore();
}

const sampleUnder = (raster: Raster, picture: Size, at: Point): [x: number, y: number] => [
  Math.min(raster.width - 1, Math.floor((at.x * raster.width) / picture.width)),
  Math.min(raster.height - 1, Math.floor((at.y * raster.height) / picture.height)),
];

export const readLayers = (layers: Layer[], picture: Size, at: Point): Reading[] =>
  layers.flatMap(({ raster, isSilent }) => (isSilent ? [] : raster.read(...sampleUnder(raster, picture, at))));

function lightnessUnder(layers: Layer[], picture: Size, at: Point, cache: PaintCache): number {
  return layers.reduce((below, { raster, opacity = 1 }, i) => {
    const painted = cache[i];
    if (painted?.raster !== raster) return below;
    const { grid, pixels } = painted;
    const [x, y] = sampleUnder(raster, picture, at);
    const pixel =
      pixels[Math.floor((y - grid.y) / grid.step) * grid.columns + Math.floor((x - grid.x) / grid.step)] ?? 0;
    const lightness = 0.3 * (pixel & 255) + 0.59 * ((pixel >> 8) & 255) + 0.11 * ((pixel >> 16) & 255);
    return below + ((lightness - below) * opacity * (pixel >>> 24)) / 255;
  }, 0);
}

const [LINE_HEIGHT, LEAST_CELL, LABELLED_CELL] = [10, 30, 50];

/** Prints the values in each sample of the finest layer, once there is room for all of them. */
export function drawValues(painter: Painter, layers: Layer[], picture: Size, cache: PaintCache): void {
  const rasters = layers.filter(({ isSilent }) => !isSilent).map(({ raster }) => raster);
  if (rasters.length === 0) return;
  const { context, visible, framing } = painter;
  const width = picture.width / Math.max(...rasters.map((raster) => raster.width));
  const height = picture.height / Math.max(...rasters.map((raster) => raster.height));
  const [cellWidth, cellHeight] = [width * framing.zoom, height * framing.zoom];
  if (Math.min(cellWidth, cellHeight) < LEAST_CELL) return;
  Object.assign(context, { font: `10px ${painter.fontFamily}`, textAlign: 'center', textBaseline: 'middle' });
  const [right, bottom] = [
    Math.min(picture.width, visible.x + visible.width),
    Math.min(picture.height, visible.y + visible.height),
  ];
  for (let row = Math.max(0, Math.floor(visible.y / height)); row * height < bottom; row++) {
    for (let column = Math.max(0, Math.floor(visible.x / width)); column * width < right; column++) {
      const at = { x: (column + 0.5) * width, y: (row + 0.5) * height };
      const readings = readLayers(layers, picture, at);
      if (readings.length * LINE_HEIGHT > cellHeight) continue;
      const middle = painter.place(at);
      context.fillStyle = 'rgb(128 128 128 / 0.3)';
      context.fillRect(middle.x - cellWidth / 2, middle.y - cellHeight / 2, cellWidth, 1);
      context.fillRect(middle.x - cellWidth / 2, middle.y - cellHeight / 2, 1, cellHeight);
      context.fillStyle = lightnessUnder(layers, picture, at, cache) > 128 ? '#000' : '#fff';
      readings.forEach(({ label, value }, i) => {
        const text = cellWidth >= LABELLED_CELL && readings.length > 1 ? `${label} ${value}` : String(value);
        context.fillText(text, middle.x, middle.y + (i - (readings.length - 1) / 2) * LINE_HEIGHT + 1, cellWidth - 3);
      });
    }
  }
}
