import type { Readings } from '../atlas/readings';
import type { AtlasDescription, NominalFormat } from '../syntax/v3c/components';

/** The nominal value of a sample is min(((sample + addend) >> right) << left, largest). */
export interface DepthConversion {
  addend: number;
  right: number;
  left: number;
  largest: number;
}

/** The atlas with the bit depth readings in its formats. */
export function withBitDepthReadings(atlas: AtlasDescription, readings: Readings): AtlasDescription {
  const { occupancy, geometry, attributes } = atlas;
  return {
    ...atlas,
    occupancy: occupancy && { ...occupancy, isScaled: readings.occupancyBitDepth === 'scaled' },
    geometry: geometry && { ...geometry, isScaled: readings.geometryBitDepth === 'scaled' },
    attributes: attributes.map((attribute) => ({ ...attribute, isScaled: readings.attributeBitDepth === 'scaled' })),
  };
}

/** 23090-5, B.3.2. TMC2 never aligns to the top, so video that is aligned is truncated under either reading. */
export function depthConversion(codedBitDepth: number, nominal: NominalFormat): DepthConversion {
  const excess = codedBitDepth - nominal.bitDepth;
  const rounds = nominal.isScaled && !nominal.isMsbAligned;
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
function conversionTable(...conversions: DepthConversion[]): Uint16Array {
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
export const bitDepthTable = (codedBitDepth: number, nominal: NominalFormat): Uint16Array =>
  conversionTable(depthConversion(codedBitDepth, nominal));

/** The same for occupancy, which TMC2 takes from its video decoder at 8 bits even where the nominal depth is less. */
export function occupancyTable(codedBitDepth: number, nominal: NominalFormat): Uint16Array {
  if (!nominal.isScaled || nominal.isMsbAligned || nominal.bitDepth >= 8) return bitDepthTable(codedBitDepth, nominal);
  return conversionTable(
    depthConversion(codedBitDepth, { ...nominal, bitDepth: 8 }),
    depthConversion(8, { ...nominal, isScaled: false }),
  );
}

/** B.3.9: a nominal occupancy sample counts if it is above this. */
export const occupancyThreshold = ({ threshold, bitDepth }: NominalFormat & { threshold: number }): number =>
  Math.floor(threshold * 2 ** (bitDepth - 8));

/** The least coded sample that counts as occupied, or one that no sample reaches. */
export function leastOccupiedSample(
  codedBitDepth: number,
  nominal: NominalFormat & { threshold: number },
  readings: Readings | undefined,
): number {
  const table = occupancyTable(codedBitDepth, { ...nominal, isScaled: readings?.occupancyBitDepth === 'scaled' });
  const threshold = occupancyThreshold(nominal);
  return table.findIndex((value) => value > threshold) >>> 0;
}
