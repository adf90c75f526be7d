import type { NominalFormat } from '../syntax/v3c/components';

/** The nominal value of a sample is min(((sample + addend) >> right) << left, largest). */
export interface DepthConversion {
  addend: number;
  right: number;
  left: number;
  largest: number;
}

/**
 * 23090-5, B.3.2. With `rounds`, video that is deeper than nominal is scaled down with rounding, as in TMC2, where
 * the text would clip or truncate it.
 */
export function depthConversion(codedBitDepth: number, nominal: NominalFormat, rounds = false): DepthConversion {
  const excess = codedBitDepth - nominal.bitDepth;
  const right = excess > 0 && (rounds || nominal.isMsbAligned) ? excess : 0;
  return {
    addend: rounds ? (1 << right) >> 1 : 0,
    right,
    left: excess < 0 && nominal.isMsbAligned ? -excess : 0,
    largest: 2 ** Math.min(16, nominal.bitDepth) - 1,
  };
}

const tables = new Map<string, Uint16Array>();

/** Conversions one after another, for all 16-bit values, since a damaged picture may exceed its bit depth. Never write to it. */
export function conversionTable(...conversions: DepthConversion[]): Uint16Array {
  const key = JSON.stringify(conversions);
  let table = tables.get(key);
  if (!table) {
    tables.set(key, (table = new Uint16Array(2 ** 16)));
    for (let sample = 0; sample < table.length; sample++) table[sample] = sample;
    for (const { addend, right, left, largest } of conversions) {
      const factor = 2 ** left;
      for (let i = 0; i < table.length; i++) table[i] = Math.min(((table[i]! + addend) >> right) * factor, largest);
    }
  }
  return table;
}

/** The nominal value of each coded sample. */
export const bitDepthTable = (codedBitDepth: number, nominal: NominalFormat, rounds = false): Uint16Array =>
  conversionTable(depthConversion(codedBitDepth, nominal, rounds));

/** B.3.9: a nominal occupancy sample counts if it is above this. */
export const occupancyThreshold = ({ threshold, bitDepth }: NominalFormat & { threshold: number }): number =>
  Math.floor(threshold * 2 ** (bitDepth - 8));
