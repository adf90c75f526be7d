// 9.3.2: all that the entropy decoder adapts, in one piece of memory, so that wavefronts can save it.
import { byteAt, clip } from './numbers';
import { cabac_init_flag, initialPalette, initialPaletteSize, slice_type, sliceQp } from './parameters';

/** The first context of each element. */
export const enum Context {
  SaoMerge = 0,
  SaoType = 1,
  SplitCu = 2,
  Skip = 5,
  PredMode = 8,
  PartMode = 9,
  PrevIntraLuma = 13,
  IntraChroma = 14,
  RootCbf = 15,
  MergeFlag = 16,
  MergeIndex = 17,
  InterPred = 18,
  RefIndex = 23,
  MvpFlag = 25,
  MvdAbove0 = 26,
  MvdAbove1 = 27,
  SplitTransform = 28,
  CbfLuma = 31,
  CbfChroma = 33,
  TransformSkip = 38,
  Rdpcm = 40,
  RdpcmDirection = 42,
  LastX = 44,
  LastY = 62,
  CodedSubBlock = 80,
  Significant = 84,
  Above1 = 128,
  Above2 = 152,
  // From here on all start at 154.
  Bypass = 158,
  QpDelta = 159,
  ChromaOffsetFlag = 161,
  ChromaOffsetIndex = 162,
  ResidualScale = 163,
  ResidualScaleSign = 171,
  ColourTransform = 173,
  PaletteMode = 174,
  CopyAbove = 175,
  PaletteTranspose = 176,
  PaletteRun = 177,
  Count = 185,
}

/** Tables 9-5 to 9-37: for each initType, initValue in the order above. */
const INIT_VALUES = memory.data<u8>([
  153, 200, 139, 141, 157, 154, 154, 154, 154, 184, 154, 154, 154, 184, 63, 154, 154, 154,
  154, 154, 154, 154, 154, 154, 154, 154, 154, 154,
  153, 138, 138, 111, 141, 94, 138, 182, 154, 154, 139, 139, 139, 139, 139, 139,
  110, 110, 124, 125, 140, 153, 125, 127, 140, 109, 111, 143, 127, 111, 79, 108, 123, 63,
  110, 110, 124, 125, 140, 153, 125, 127, 140, 109, 111, 143, 127, 111, 79, 108, 123, 63,
  91, 171, 134, 141,
  111, 111, 125, 110, 110, 94, 124, 108, 124, 107, 125, 141, 179, 153, 125, 107, 125, 141, 179, 153, 125, 107,
  125, 141, 179, 153, 125, 140, 139, 182, 182, 152, 136, 152, 136, 153, 136, 139, 111, 136, 139, 111, 141, 111,
  140, 92, 137, 138, 140, 152, 138, 139, 153, 74, 149, 92, 139, 107, 122, 152, 140, 179, 166, 182, 140, 227, 122, 197,
  138, 153, 136, 167, 152, 152,

  153, 185, 107, 139, 126, 197, 185, 201, 149, 154, 139, 154, 154, 154, 152, 79, 110, 122,
  95, 79, 63, 31, 31, 153, 153, 168, 140, 198,
  124, 138, 94, 153, 111, 149, 107, 167, 154, 154, 139, 139, 139, 139, 139, 139,
  125, 110, 94, 110, 95, 79, 125, 111, 110, 78, 110, 111, 111, 95, 94, 108, 123, 108,
  125, 110, 94, 110, 95, 79, 125, 111, 110, 78, 110, 111, 111, 95, 94, 108, 123, 108,
  121, 140, 61, 154,
  155, 154, 139, 153, 139, 123, 123, 63, 153, 166, 183, 140, 136, 153, 154, 166, 183, 140, 136, 153, 154, 166,
  183, 140, 136, 153, 154, 170, 153, 123, 123, 107, 121, 107, 121, 167, 151, 183, 140, 151, 183, 140, 140, 140,
  154, 196, 196, 167, 154, 152, 167, 182, 182, 134, 149, 136, 153, 121, 136, 137, 169, 194, 166, 167, 154, 167, 137, 182,
  107, 167, 91, 122, 107, 167,

  153, 160, 107, 139, 126, 197, 185, 201, 134, 154, 139, 154, 154, 183, 152, 79, 154, 137,
  95, 79, 63, 31, 31, 153, 153, 168, 169, 198,
  224, 167, 122, 153, 111, 149, 92, 167, 154, 154, 139, 139, 139, 139, 139, 139,
  125, 110, 124, 110, 95, 94, 125, 111, 111, 79, 125, 126, 111, 111, 79, 108, 123, 93,
  125, 110, 124, 110, 95, 94, 125, 111, 111, 79, 125, 126, 111, 111, 79, 108, 123, 93,
  121, 140, 61, 154,
  170, 154, 139, 153, 139, 123, 123, 63, 124, 166, 183, 140, 136, 153, 154, 166, 183, 140, 136, 153, 154, 166,
  183, 140, 136, 153, 154, 170, 153, 138, 138, 122, 121, 122, 121, 167, 151, 183, 140, 151, 183, 140, 140, 140,
  154, 196, 167, 167, 154, 152, 167, 182, 182, 134, 149, 136, 153, 121, 136, 122, 169, 208, 166, 167, 154, 152, 167, 182,
  107, 167, 91, 107, 107, 167,
]);

const STATE_BYTES = 208 + 128 * 8;
/** For each context, twice pStateIdx plus valMps. */
export const contexts = memory.data(STATE_BYTES, 16);
/** StatCoeff, as four bytes. */
export const riceStatistics = contexts + 192;
/** Holds PredictorPaletteSize. */
export const predictorSize = contexts + 196;
export const predictorPalette = contexts + 208;
const saved = memory.data(STATE_BYTES, 16);

export function resetContexts(): void {
  const type = slice_type == 2 ? 0 : slice_type == 1 ? 1 + cabac_init_flag : 2 - cabac_init_flag;
  for (let i = 0; i < Context.Count; i++) {
    const value = i < Context.Bypass ? byteAt(INIT_VALUES, type * Context.Bypass + i) : 154;
    const slope = (value >> 4) * 5 - 45;
    const state = clip(1, 126, ((slope * clip(0, 51, sliceQp)) >> 4) + ((value & 15) << 3) - 16);
    store<u8>(contexts + i, state > 63 ? ((state - 64) << 1) | 1 : (63 - state) << 1);
  }
  store<u32>(riceStatistics, 0);
  store<i32>(predictorSize, initialPaletteSize);
  memory.copy(predictorPalette, initialPalette, initialPaletteSize << 3);
}

export function saveContexts(): void {
  memory.copy(saved, contexts, STATE_BYTES);
}

export function restoreContexts(): void {
  memory.copy(contexts, saved, STATE_BYTES);
}
