import type { Codec } from './codec';
import type { SetKind } from './parameter-sets';

/** What a NAL unit is to the index. An `opener` or a prefix SEI belongs to the picture after it, a `trailer` to the one before. */
export type NalRole = SetKind | 'slice' | 'prefix SEI' | 'suffix SEI' | 'end' | 'opener' | 'trailer';

type NalTypes = Record<number, readonly [name: string, role: NalRole]>;

const slices = (first: number, names: string): NalTypes =>
  Object.fromEntries(names.split(' ').map((name, i) => [first + i, [name, 'slice']]));

/** Table 7-1 of H.264 and H.265, Table 5 of H.266. H.264 has no short names, so these are ours. */
const NAL_TYPES: Record<Codec, NalTypes> = {
  avc: {
    ...slices(1, 'NON_IDR PARTITION_A'),
    3: ['PARTITION_B', 'trailer'],
    4: ['PARTITION_C', 'trailer'],
    5: ['IDR', 'slice'],
    6: ['SEI', 'prefix SEI'],
    7: ['SPS', 'SPS'],
    8: ['PPS', 'PPS'],
    9: ['AUD', 'opener'],
    10: ['END_OF_SEQUENCE', 'end'],
    11: ['END_OF_STREAM', 'end'],
    12: ['FILLER', 'trailer'],
    13: ['SPS_EXTENSION', 'opener'],
    14: ['PREFIX', 'opener'],
    15: ['SUBSET_SPS', 'opener'],
    19: ['AUXILIARY_SLICE', 'trailer'],
    20: ['SLICE_EXTENSION', 'trailer'],
  },
  hevc: {
    ...slices(0, 'TRAIL_N TRAIL_R TSA_N TSA_R STSA_N STSA_R RADL_N RADL_R RASL_N RASL_R'),
    ...slices(16, 'BLA_W_LP BLA_W_RADL BLA_N_LP IDR_W_RADL IDR_N_LP CRA_NUT'),
    32: ['VPS_NUT', 'VPS'],
    33: ['SPS_NUT', 'SPS'],
    34: ['PPS_NUT', 'PPS'],
    35: ['AUD_NUT', 'opener'],
    36: ['EOS_NUT', 'end'],
    37: ['EOB_NUT', 'end'],
    38: ['FD_NUT', 'trailer'],
    39: ['PREFIX_SEI_NUT', 'prefix SEI'],
    40: ['SUFFIX_SEI_NUT', 'suffix SEI'],
  },
  vvc: {
    ...slices(0, 'TRAIL_NUT STSA_NUT RADL_NUT RASL_NUT'),
    ...slices(7, 'IDR_W_RADL IDR_N_LP CRA_NUT GDR_NUT'),
    12: ['OPI_NUT', 'opener'],
    13: ['DCI_NUT', 'opener'],
    14: ['VPS_NUT', 'VPS'],
    15: ['SPS_NUT', 'SPS'],
    16: ['PPS_NUT', 'PPS'],
    17: ['PREFIX_APS_NUT', 'APS'],
    18: ['SUFFIX_APS_NUT', 'APS'],
    19: ['PH_NUT', 'PH'],
    20: ['AUD_NUT', 'opener'],
    21: ['EOS_NUT', 'end'],
    22: ['EOB_NUT', 'end'],
    23: ['PREFIX_SEI_NUT', 'prefix SEI'],
    24: ['SUFFIX_SEI_NUT', 'suffix SEI'],
    25: ['FD_NUT', 'trailer'],
  },
};

export const nalTypeName = (codec: Codec, type: number): string => NAL_TYPES[codec][type]?.[0] ?? `RESERVED_${type}`;

/** Nothing for a reserved or unspecified type. */
export const nalRole = (codec: Codec, type: number): NalRole | undefined => NAL_TYPES[codec][type]?.[1];

export interface NalHeader {
  type: number;
  layer: number;
  /** -1 where the header is wrong. */
  temporalId: number;
}

/** The header's values straight from its bytes, for sorting NAL units without parsing them. */
export function peekNalHeader(codec: Codec, [first = 0, second = 0]: Uint8Array): NalHeader {
  if (codec === 'avc') return { type: first & 31, layer: 0, temporalId: 0 };
  const temporalId = (second & 7) - 1;
  return codec === 'hevc'
    ? { type: (first >> 1) & 63, layer: ((first & 1) << 5) | (second >> 3), temporalId }
    : { type: second >> 3, layer: first & 63, temporalId };
}
