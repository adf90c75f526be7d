import type { Locator } from '@playwright/test';
import { decode } from 'fast-png';
import type { StudioPage } from './studio';

export type Rgb = [number, number, number];

export interface Pixels {
  width: number;
  height: number;
  /** Red, green, blue and, if there are four channels, opacity. */
  channels: number;
  data: ArrayLike<number>;
}

export const pixelsOfPng = (bytes: Uint8Array): Pixels => decode(bytes);

/** What a canvas holds, once what is due has been drawn. */
export async function pixelsOf(canvas: Locator): Promise<Pixels> {
  const url = await canvas.evaluate(async (element: HTMLCanvasElement) => {
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    return element.toDataURL();
  });
  return pixelsOfPng(Buffer.from(url.split(',')[1], 'base64'));
}

export function rgbAt({ width, channels, data }: Pixels, x: number, y: number): Rgb {
  const at = (Math.floor(y) * width + Math.floor(x)) * channels;
  return [data[at], data[at + 1], data[at + 2]];
}

/** The places of the opaque pixels that pass a test. */
export function placesOf(pixels: Pixels, isWanted: (rgb: Rgb) => boolean = () => true) {
  const { width, height, channels, data } = pixels;
  const places: { x: number; y: number }[] = [];
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++)
      if ((channels < 4 || data[(y * width + x) * 4 + 3] > 160) && isWanted(rgbAt(pixels, x, y))) places.push({ x, y });
  return places;
}

/** Of the hue of a colour such as `#56b4e9`, lit a little more or less. */
export function isLike(hex: string, tolerance = 8) {
  const wanted = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
  return (rgb: Rgb) => {
    const gain = Math.max(...rgb) / Math.max(...wanted);
    return gain > 0.7 && gain < 1.15 && rgb.every((value, c) => Math.abs(value - gain * wanted[c]) <= tolerance);
  };
}

export const isHighlight = isLike('#ffd84d', 3);

export const colourCount = (pixels: Pixels) =>
  new Set(placesOf(pixels).map(({ x, y }) => rgbAt(pixels, x, y).join())).size;

export function differingCount(a: Pixels, b: Pixels) {
  let count = 0;
  for (let y = 0; y < a.height; y++)
    for (let x = 0; x < a.width; x++) if (rgbAt(a, x, y).join() !== rgbAt(b, x, y).join()) count++;
  return count;
}

/** Of BT.709 luma. */
export function psnrOf(a: Pixels, b: Pixels) {
  if (a.width !== b.width || a.height !== b.height)
    throw new Error(`${a.width}×${a.height} against ${b.width}×${b.height}`);
  const luma = ([red, green, blue]: Rgb) => 0.2126 * red + 0.7152 * green + 0.0722 * blue;
  let sum = 0;
  for (let y = 0; y < a.height; y++)
    for (let x = 0; x < a.width; x++) sum += (luma(rgbAt(a, x, y)) - luma(rgbAt(b, x, y))) ** 2;
  return 10 * Math.log10((255 ** 2 * a.width * a.height) / sum);
}

/** Where the middle of a sample lies on a canvas whose picture, of this size, is fitted with a margin of 6 pixels. */
export async function placeOfSample(canvas: Locator, picture: { width: number; height: number }, x: number, y: number) {
  const { width, height } = (await canvas.boundingBox())!;
  const zoom = Math.min((width - 12) / picture.width, (height - 12) / picture.height);
  return { x: width / 2 + (x + 0.5 - picture.width / 2) * zoom, y: height / 2 + (y + 0.5 - picture.height / 2) * zoom };
}

/** Opens a popover of a panel's toolbar, works in it, and closes it. */
export async function inPopover(
  studio: StudioPage,
  panel: string,
  label: string,
  work: (popover: Locator) => Promise<unknown>,
) {
  await studio.panel(panel).getByRole('button', { name: label, exact: true }).click();
  const popover = studio.page.locator('.floating');
  await work(popover);
  await popover.press('Escape');
  await studio.settled();
}
