import type { UnitPayload } from '../atlas/nal-stream';
import type { ByteSource } from '../base/byte-source';
import { LIMITS } from '../base/limits';
import { UNIT_HEADER_BYTES, type UnitEntry } from '../syntax/v3c/unit';

export const MOST_PARSED_BYTES = LIMITS['bytes in a parameter set or atlas unit'];

/** What follows the header of a unit, and where that lies in the file. */
export function payloadOf(source: ByteSource, entry: UnitEntry): UnitPayload {
  const byteOffset = entry.byteOffset + UNIT_HEADER_BYTES;
  const byteLength = Math.min(entry.byteLength - UNIT_HEADER_BYTES, MOST_PARSED_BYTES);
  return { unit: entry.index, bitOffset: byteOffset * 8, payload: source.read(byteOffset, byteLength) };
}
