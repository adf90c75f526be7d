import type { Coder } from '../../bits/coder';

export const UNIT_HEADER_BYTES = 4;

/** Where a V3C unit lies in the file. */
export interface UnitEntry {
  index: number;
  /** Of the unit header, behind the size field. */
  byteOffset: number;
  /** With the unit header. In a truncated file this is what is there, which is less than `declaredLength`. */
  byteLength: number;
  declaredLength: number;
  /** For the video of an old draft: how far into the unit a byte stream with start codes begins. */
  byteStreamStart?: number;
  header: V3cUnitHeader;
}

export const UnitType = { VPS: 0, AD: 1, OVD: 2, GVD: 3, AVD: 4, PVD: 5, CAD: 6 } as const;

const UNIT_TYPE_NAMES = Object.keys(UnitType).map((name) => `V3C_${name}`);

export const unitTypeName = (type: number): string => UNIT_TYPE_NAMES[type] ?? `V3C_RSVD_${type}`;

export interface V3cUnitHeader {
  vuh_unit_type: number;
  vuh_v3c_parameter_set_id?: number;
  vuh_atlas_id?: number;
  vuh_attribute_index?: number;
  vuh_attribute_partition_index?: number;
  vuh_map_index?: number;
  vuh_auxiliary_video_flag?: number;
}

/** 23090-5, 8.3.2.2, with the packed video and common atlas units of the second edition. */
export function v3c_unit_header(s: Coder<V3cUnitHeader>): void {
  const end = s.bitPosition + 32;
  const type = s.u('vuh_unit_type', 5, { meaning: UNIT_TYPE_NAMES });
  if (type >= UnitType.AD && type <= UnitType.CAD) s.u('vuh_v3c_parameter_set_id', 4);
  if (type >= UnitType.AD && type <= UnitType.PVD) s.u('vuh_atlas_id', 6);
  if (type === UnitType.AVD) {
    s.u('vuh_attribute_index', 7);
    s.u('vuh_attribute_partition_index', 5);
  }
  if (type === UnitType.AVD || type === UnitType.GVD) {
    s.u('vuh_map_index', 4);
    s.flag('vuh_auxiliary_video_flag');
  }
  const reserved = end - s.bitPosition;
  if (type !== UnitType.AVD) s.fixed(`vuh_reserved_zero_${reserved}bits`, reserved, 0);
}
