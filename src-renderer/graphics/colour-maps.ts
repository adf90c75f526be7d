export type Rgb = [red: number, green: number, blue: number];

export const rgbOf = (hex: string): Rgb => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)) as Rgb;

/** A pixel of an `ImageData` seen as 32-bit words, on a little-endian machine. */
export const pixelOf = (red: number, green: number, blue: number): number =>
  0xff000000 | (blue << 16) | (green << 8) | red;

/** For x, y and z. Each axis also bears its letter. */
export const AXIS_COLOURS = ['#e8663c', '#1fae83', '#4d9fec'] as const;

/** Evenly spaced stops. Lightness rises along each, or towards the middle of the diverging one. */
export const COLOUR_MAPS = {
  grey: ['#000000', '#ffffff'],
  viridis: ['#440154', '#472d7b', '#3b528b', '#2c728e', '#21918c', '#28ae80', '#5ec962', '#addc30', '#fde725'],
  magma: ['#000004', '#1c1044', '#4f127b', '#812581', '#b5367a', '#e55064', '#fb8761', '#fec287', '#fcfdbf'],
  cividis: ['#00224e', '#35456c', '#666970', '#948e77', '#c8b866', '#fee838'],
  diverging: ['#2166ac', '#67a9cf', '#f0f0f0', '#ef8a62', '#b2182b'],
} as const;

export type ColourMap = keyof typeof COLOUR_MAPS;

/** How numbers become colours; what lies outside the range takes the colour of its end. */
export interface ColourScale {
  map: ColourMap;
  min: number;
  max: number;
}

export const RAMP_LENGTH = 256;
const ramps = new Map<ColourMap, Uint32Array>();

/** A colour map as `RAMP_LENGTH` pixels. */
export function rampOf(map: ColourMap): Uint32Array {
  if (!ramps.has(map)) {
    const stops = COLOUR_MAPS[map].map(rgbOf);
    const pixelAt = (_: unknown, i: number): number => {
      const place = (i / (RAMP_LENGTH - 1)) * (stops.length - 1);
      const below = Math.min(Math.floor(place), stops.length - 2);
      const [low, high] = [stops[below]!, stops[below + 1]!];
      return pixelOf(...(low.map((value, c) => Math.round(value + (high[c]! - value) * (place - below))) as Rgb));
    };
    ramps.set(map, Uint32Array.from({ length: RAMP_LENGTH }, pixelAt));
  }
  return ramps.get(map)!;
}
