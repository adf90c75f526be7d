import { clamp } from '@shared/base/math';
import { isGbr } from '@shared/miv/colour';
import { colourMatrix, colourRange, isFullRangeVpcc, isRgbVideo, toRgb } from '@shared/nominal/colour';
import type { Size } from '@shared/space/box';
import { traitsOf, type Toolset } from '@shared/toolsets';
import { planeSize, type Picture } from '@shared/video/picture';
import type { VideoColour } from '@shared/video/types';
import { formatNumber } from '../../components/format';
import { pixelOf, RAMP_LENGTH, rampOf, type ColourScale } from '../colour-maps';

/** The samples (x + i * step, y + j * step), for i below `columns` and j below `rows`. */
export interface Grid {
  x: number;
  y: number;
  step: number;
  columns: number;
  rows: number;
}

export interface Reading {
  label: string;
  value: number | string;
}

/** Something that a `PictureView` shows. Keep one for as long as it looks the same: its pixels are cached. */
export interface Raster extends Size {
  /** Writes a pixel for each sample of the grid, row by row. What it leaves is transparent. */
  paint(pixels: Uint32Array, grid: Grid): void;
  /** The exact values of a sample, however it is shown. */
  read(x: number, y: number): Reading[];
}

/** One number for each sample, in raster order. NaN is transparent. */
export function scalarRaster(
  values: ArrayLike<number>,
  { width, height }: Size,
  { map, min, max }: ColourScale,
  label: string,
): Raster {
  const ramp = rampOf(map);
  const gain = (RAMP_LENGTH - 1) / (max - min || 1);
  return {
    width,
    height,
    paint(pixels, { x, y, step, columns, rows }) {
      for (let row = 0, to = 0; row < rows; row++) {
        for (let from = (y + row * step) * width + x, end = to + columns; to < end; to++, from += step) {
          const place = (values[from]! - min) * gain + 0.5;
          pixels[to] = place >= 0 ? ramp[place < RAMP_LENGTH ? place | 0 : RAMP_LENGTH - 1]! : place < 0 ? ramp[0]! : 0;
        }
      }
    },
    read(x, y) {
      const value = values[y * width + x]!;
      return Number.isNaN(value) ? [] : [{ label, value: Number.isInteger(value) ? value : formatNumber(value, 4) }];
    },
  };
}

const hasRgbPlanes = ({ chroma }: Picture, colour: VideoColour, toolset: Toolset): boolean =>
  traitsOf(toolset).hasFullRangeColour ? isRgbVideo(chroma, colour) : isGbr(colour);

export const planeNames = (picture: Picture, colour: VideoColour, toolset: Toolset): string[] =>
  hasRgbPlanes(picture, colour, toolset) ? ['G', 'B', 'R'] : ['Y', 'Cb', 'Cr'];

/** A picture in its colours, with chroma repeated. The toolset decides what the video does not say. */
export function colourRaster(picture: Picture, colour: VideoColour, toolset: Toolset): Raster {
  const { width, height, bitDepth, planes } = picture;
  const [first, second, third] = planes;
  if (!second || !third) return scalarRaster(first!, picture, { map: 'grey', min: 0, max: 2 ** bitDepth - 1 }, 'Y');
  const chroma = planeSize(picture, 1);
  const [shiftX, shiftY] = [Number(chroma.width < width), Number(chroma.height < height)];
  const [range, matrix] = [
    colourRange(
      bitDepth,
      traitsOf(toolset).hasFullRangeColour ? isFullRangeVpcc(colour) : (colour.isFullRange ?? false),
    ),
    colourMatrix(colour),
  ];
  const isRgb = hasRgbPlanes(picture, colour, toolset);
  return {
    width,
    height,
    paint(pixels, { x, y, step, columns, rows }) {
      const [triples, rgb] = [new Uint16Array(3 * columns), new Uint8Array(3 * columns)];
      for (let row = 0; row < rows; row++) {
        const [lumaRow, chromaRow] = [(y + row * step) * width, ((y + row * step) >> shiftY) * chroma.width];
        for (let at = 0, column = x; at < triples.length; at += 3, column += step) {
          triples[at] = first![lumaRow + column]!;
          triples[at + 1] = second[chromaRow + (column >> shiftX)]!;
          triples[at + 2] = third[chromaRow + (column >> shiftX)]!;
        }
        if (!isRgb) toRgb(triples, columns, range, matrix, rgb);
        else
          for (let at = 0; at < rgb.length; at++)
            rgb[at] = clamp(
              ((triples[at % 3 === 0 ? at + 2 : at - 1]! - range.black) * 255) / range.lumaRange + 0.5,
              0,
              255,
            );
        for (let i = 0; i < columns; i++)
          pixels[row * columns + i] = pixelOf(rgb[3 * i]!, rgb[3 * i + 1]!, rgb[3 * i + 2]!);
      }
    },
    read: (x, y) =>
      planeNames(picture, colour, toolset).map((label, plane) => ({
        label,
        value: planes[plane]![plane === 0 ? y * width + x : (y >> shiftY) * chroma.width + (x >> shiftX)]!,
      })),
  };
}
