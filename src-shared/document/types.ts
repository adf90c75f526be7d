import type { Readings } from '../atlas/readings';
import type { Given } from '../bits/write';
import type { NalUnit } from '../syntax/atlas/nal';
import type { V3cUnitHeader } from '../syntax/v3c/unit';
import type { Vps } from '../syntax/v3c/vps';

export const DOCUMENT_FORMAT = 'v3c-studio stream';
export const DOCUMENT_VERSION = 1;

/** Base64 in a document's text. */
export type Bytes = Uint8Array | string;

/** The coded elements of an atlas NAL unit, or its `bytes` where those would not give it back exactly. */
export type NalDocument = Given<NalUnit> & { bytes?: Bytes };

/** A V3C unit: its header, and then a parameter set, NAL units, or a payload that stays bytes. */
export interface UnitDocument {
  /** Only for a unit that is cut short. Otherwise the size follows from the content. */
  ssvu_v3c_unit_size?: number;
  v3c_unit_header: Given<V3cUnitHeader>;
  v3c_parameter_set?: Given<Vps>;
  /** Raised where a NAL unit needs more. */
  ssnh_unit_size_precision_bytes_minus1?: number;
  ssnh_reserved_zero_5bits?: number;
  nal_units?: NalDocument[];
  /** Video. After a parameter set or NAL units: what follows them and cannot be read. */
  payload?: Bytes;
}

export interface StreamDocument {
  format: typeof DOCUMENT_FORMAT;
  version: typeof DOCUMENT_VERSION;
  /** Raised where a unit needs more. */
  ssvh_unit_size_precision_bytes_minus1?: number;
  ssvh_reserved_zero_5bits?: number;
  /** The readings on which its syntax depends, where they are not those of the reference program. */
  readings?: Partial<Pick<Readings, 'partitions'>>;
  units: UnitDocument[];
  /** What follows the last unit and cannot be read as one. */
  tail?: Bytes;
}
