import type { Chroma } from '../video/picture';
import type { VideoColour } from '../video/types';

/** With luma from 0 to 1 and chroma from -0.5 to 0.5: R = Y + redCr Cr, G = Y - greenCb Cb - greenCr Cr, B = Y + blueCb Cb. */
export interface ColourMatrix {
  redCr: number;
  greenCb: number;
  greenCr: number;
  blueCb: number;
}

/** How samples become Y'CbCr: Y = (sample - black) / lumaRange, C = (sample - chromaZero) / chromaRange. */
export interface ColourRange {
  black: number;
  lumaRange: number;
  chromaZero: number;
  chromaRange: number;
}

function fromWeights(red: number, blue: number): ColourMatrix {
  const [redCr, blueCb, green] = [2 * (1 - red), 2 * (1 - blue), 1 - red - blue];
  return { redCr, greenCb: (blue * blueCb) / green, greenCr: (red * redCr) / green, blueCb };
}

/** TMC2's numbers, which part from those of the luma weights in the fifth decimal. */
const BT_709: ColourMatrix = { redCr: 1.5748, greenCb: 0.18733, greenCr: 0.46813, blueCb: 1.85563 };
const BT_601 = fromWeights(0.299, 0.114);

/** By MatrixCoefficients of H.273. */
const MATRICES: Readonly<Record<number, ColourMatrix>> = {
  1: BT_709,
  4: fromWeights(0.3, 0.11),
  5: BT_601,
  6: BT_601,
  7: fromWeights(0.212, 0.087),
  9: fromWeights(0.2627, 0.0593),
};

export const IDENTITY_MATRIX = 0;
const UNSPECIFIED = 2;

/** What every player shows rightly, and what MIV's texture has. */
export const LIMITED_BT_709: VideoColour = { isFullRange: false, primaries: 1, transfer: 1, matrix: 1 };

/** BT.709 stands in where the VUI names no matrix, or one that `isKnownMatrix` rejects. */
export const colourMatrix = ({ matrix }: VideoColour): ColourMatrix => MATRICES[matrix ?? UNSPECIFIED] ?? BT_709;

export const isKnownMatrix = ({ matrix = UNSPECIFIED }: VideoColour): boolean =>
  matrix in MATRICES || matrix === IDENTITY_MATRIX || matrix === UNSPECIFIED;

/** Whether the planes are G, B and R. TMC2 writes such video as 4:4:4 without saying so. */
export const isRgbVideo = (chroma: Chroma, { matrix = UNSPECIFIED }: VideoColour): boolean =>
  chroma === '444' && (matrix === IDENTITY_MATRIX || matrix === UNSPECIFIED);

/**
 * V-PCC colours are full range unless the VUI says otherwise. x265 marks video as limited without being asked, and
 * then names no matrix: so the mark counts only beside one.
 */
export const isFullRangeVpcc = ({ isFullRange = true, matrix = UNSPECIFIED }: VideoColour): boolean =>
  isFullRange || matrix === UNSPECIFIED;

export function colourRange(bitDepth: number, isFullRange: boolean): ColourRange {
  const [largest, step] = [2 ** bitDepth - 1, 2 ** (bitDepth - 8)];
  return isFullRange
    ? { black: 0, lumaRange: largest, chromaZero: 128 * step, chromaRange: largest }
    : { black: 16 * step, lumaRange: 219 * step, chromaZero: 128 * step, chromaRange: 224 * step };
}

/** Turns `count` triples of Y', Cb and Cr into 8-bit R, G and B. */
export function toRgb(
  triples: Uint16Array,
  count: number,
  { black, lumaRange, chromaZero, chromaRange }: ColourRange,
  { redCr, greenCb, greenCr, blueCb }: ColourMatrix,
  rgb: Uint8Array,
): void {
  const lumaScale = 255 / lumaRange;
  const chromaScale = 255 / chromaRange;
  for (let at = 0, end = 3 * count; at < end; at += 3) {
    const luma = (triples[at]! - black) * lumaScale + 0.5;
    let cb = (triples[at + 1]! - chromaZero) * chromaScale;
    let cr = (triples[at + 2]! - chromaZero) * chromaScale;
    if (cb < -127.5) cb = -127.5;
    if (cr < -127.5) cr = -127.5;
    const red = (luma + redCr * cr) | 0;
    const green = (luma - greenCb * cb - greenCr * cr) | 0;
    const blue = (luma + blueCb * cb) | 0;
    rgb[at] = red < 0 ? 0 : red > 255 ? 255 : red;
    rgb[at + 1] = green < 0 ? 0 : green > 255 ? 255 : green;
    rgb[at + 2] = blue < 0 ? 0 : blue > 255 ? 255 : blue;
  }
}
