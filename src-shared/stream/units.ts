import type { UnitPayload } from '../atlas/nal-stream';
import { LIMITS } from '../base/limits';
import type { V3cUnitHeader } from '../syntax/v3c/unit';
import type { ByteSource } from '../base/byte-source';

export const UNIT_HEADER_BYTES = 4;
export const MOST_PARSED_BYTES = LIMITS['bytes in a parameter set or atlas unit'];

/** Where a V3C unit lies in the file. */
export interface UnitEntry {
  index: number;
  /** Of the unit header, behind the size field. */
  byteOffset: number;
  /** With the unit header. In a truncated file this is what is there, which is less than `declaredLength`. */
  byteLength: number;
  declaredLength: number;
  header: V3cUnitHeader;
}

/** What follows the header of a unit, and where that lies in the file. */
export function payloadOf(source: ByteSource, entry: UnitEntry): UnitPayload {
  const byteOffset = entry.byteOffset + UNIT_HEADER_BYTES;
  const byteLength = Math.min(entry.byteLength - UNIT_HEADER_BYTES, MOST_PARSED_BYTES);
  return { unit: entry.index, bitOffset: byteOffset * 8, payload: source.read(byteOffset, byteLength) };
}
