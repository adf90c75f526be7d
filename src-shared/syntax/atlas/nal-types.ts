export const NalType = {
  TRAIL_N: 0,
  TRAIL_R: 1,
  TSA_N: 2,
  TSA_R: 3,
  STSA_N: 4,
  STSA_R: 5,
  RADL_N: 6,
  RADL_R: 7,
  RASL_N: 8,
  RASL_R: 9,
  SKIP_N: 10,
  SKIP_R: 11,
  BLA_W_LP: 16,
  BLA_W_RADL: 17,
  BLA_N_LP: 18,
  GBLA_W_LP: 19,
  GBLA_W_RADL: 20,
  GBLA_N_LP: 21,
  IDR_W_RADL: 22,
  IDR_N_LP: 23,
  GIDR_W_RADL: 24,
  GIDR_N_LP: 25,
  CRA: 26,
  GCRA: 27,
  ASPS: 36,
  AFPS: 37,
  AUD: 38,
  V3C_AUD: 39,
  EOS: 40,
  EOB: 41,
  FD: 42,
  PREFIX_NSEI: 43,
  SUFFIX_NSEI: 44,
  PREFIX_ESEI: 45,
  SUFFIX_ESEI: 46,
  AAPS: 47,
  CASPS: 48,
  CAF_IDR: 49,
  CAF_TRAIL: 50,
} as const;

export const NAL_TYPE_NAMES: Record<number, string> = Object.fromEntries(
  Object.entries(NalType).map(([name, type]) => [type, `NAL_${name}`]),
);

export const nalTypeName = (type: number): string =>
  NAL_TYPE_NAMES[type] ?? `NAL_${type < 56 ? 'RSV' : 'UNSPEC'}_${type}`;

export const isTile = (type: number): boolean => type < NalType.ASPS && type in NAL_TYPE_NAMES;
export const isIrap = (type: number): boolean => type >= NalType.BLA_W_LP && type <= NalType.GCRA;
export const isCra = (type: number): boolean => type === NalType.CRA || type === NalType.GCRA;
export const isRasl = (type: number): boolean => type === NalType.RASL_N || type === NalType.RASL_R;
export const isLeading = (type: number): boolean => type >= NalType.RADL_N && type <= NalType.RASL_R;
export const isSubLayerNonReference = (type: number): boolean => type < NalType.BLA_W_LP && type % 2 === 0;
export const isSei = (type: number): boolean => type >= NalType.PREFIX_NSEI && type <= NalType.SUFFIX_ESEI;
export const isSuffixSei = (type: number): boolean => type === NalType.SUFFIX_NSEI || type === NalType.SUFFIX_ESEI;

/** Whether a NAL unit that is not a tile belongs to the frame before it. */
export const followsItsFrame = (type: number): boolean =>
  isSuffixSei(type) || (type >= NalType.EOS && type <= NalType.FD) || type === 54 || type === 55 || type >= 60;
