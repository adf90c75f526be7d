import type { NominalFormat } from '../syntax/v3c/components';

const tables = new Map<string, Uint16Array>();

/** A function of a sample as a table for all 16-bit values, since a damaged picture may exceed its bit depth. */
export function sampleTable(key: string, convert: (sample: number) => number): Uint16Array {
  let table = tables.get(key);
  if (!table) {
    table = new Uint16Array(2 ** 16);
    for (let sample = 0; sample < table.length; sample++) table[sample] = convert(sample);
    tables.set(key, table);
  }
  return table;
}

/** 23090-5, B.3.2 */
export function toNominalDepth(sample: number, codedBitDepth: number, nominal: NominalFormat): number {
  const excess = codedBitDepth - nominal.bitDepth;
  const aligned = !nominal.isMsbAligned ? sample : excess > 0 ? sample >> excess : sample * 2 ** -excess;
  return Math.min(aligned, 2 ** Math.min(16, nominal.bitDepth) - 1);
}

/** TMC2 scales video that is deeper than nominal down with rounding, where B.3.2 would clip or truncate it. */
export function toNominalDepthRounding(sample: number, codedBitDepth: number, nominal: NominalFormat): number {
  const excess = codedBitDepth - nominal.bitDepth;
  if (excess <= 0) return toNominalDepth(sample, codedBitDepth, nominal);
  return Math.min((sample + (1 << (excess - 1))) >> excess, 2 ** nominal.bitDepth - 1);
}

export const depthKey = (codedBitDepth: number, { bitDepth, isMsbAligned }: NominalFormat): string =>
  `${codedBitDepth} to ${bitDepth}${isMsbAligned ? ' aligned' : ''}`;

/** The nominal value of each coded sample, by default as in B.3.2. Shared: never write to it. */
export const bitDepthTable = (codedBitDepth: number, nominal: NominalFormat, rounds = false): Uint16Array =>
  sampleTable(`${depthKey(codedBitDepth, nominal)} ${rounds}`, (sample) =>
    (rounds ? toNominalDepthRounding : toNominalDepth)(sample, codedBitDepth, nominal),
  );

/** B.3.9: a nominal occupancy sample counts if it is above this. */
export const occupancyThreshold = ({ threshold, bitDepth }: NominalFormat & { threshold: number }): number =>
  Math.floor(threshold * 2 ** (bitDepth - 8));
