import type { V3cUnitHeader } from '../syntax/v3c/unit';

export const UNIT_HEADER_BYTES = 4;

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
