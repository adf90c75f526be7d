// 7.3.8.5 and 7.3.8.7
import { bin, bypass, finishDecoder, rawBits, startDecoder, terminatingBin } from './cabac';
import { Context } from './contexts';
import { INTRA_EDGE, markEdges } from './edges';
import { readIntraModes } from './intra-modes';
import { setSample } from './numbers';
import { paletteCoding } from './palette';
import {
  amp_enabled_flag,
  log2_diff_max_min_pcm_luma_coding_block_size,
  log2_min_pcm_luma_coding_block_size_minus3,
  maxTbLog2,
  minCbLog2,
  palette_mode_enabled_flag,
  pcm_enabled_flag,
  pcm_loop_filter_disabled_flag,
  pcm_sample_bit_depth_chroma_minus1,
  pcm_sample_bit_depth_luma_minus1,
  samples,
  slice_type,
  transquant_bypass_enabled_flag,
} from './parameters';
import {
  addressOf,
  cellAt,
  depthOf,
  HAS_MODES,
  INTRA,
  isAvailable,
  NOT_DEBLOCKED,
  NOT_OFFSET,
  planeCount,
  shiftX,
  shiftY,
  SKIPPED,
  strideOf,
} from './picture';
import { predictionUnits } from './prediction-unit';
import { currentQp, keepQp } from './quantization';
import { transformTree } from './transform-tree';
import { cu, Mode, Part } from './unit';

function fillCells(flags: i32): void {
  if (cu.isLossless) flags |= NOT_DEBLOCKED | NOT_OFFSET;
  const cell = (currentQp() & 255) | (cu.depth << 8) | (flags << 16);
  const size = 1 << cu.log2;
  for (let y = 0; y < size; y += 8) {
    const row = changetype<usize>(cellAt(cu.x, cu.y + y));
    for (let x = 0; x < size; x += 8) store<u32>(row + (x >> 1), cell);
  }
}

function isSkipped(x: i32, y: i32): i32 {
  return i32(isAvailable(cu.x, cu.y, x, y) && (cellAt(x, y).flags & SKIPPED) != 0);
}

/** Table 9-43 */
function readInterPart(): Part {
  if (bin(Context.PartMode)) return Part.Whole;
  const isRows = bin(Context.PartMode + 1) != 0;
  if (cu.log2 == minCbLog2)
    return isRows ? Part.Rows : cu.log2 == 3 || bin(Context.PartMode + 2) ? Part.Columns : Part.Quarters;
  if (!amp_enabled_flag || bin(Context.PartMode + 3)) return isRows ? Part.Rows : Part.Columns;
  return (isRows ? Part.Upper : Part.Left) + bypass();
}

function pcmSamples(): void {
  let position = finishDecoder() << 3;
  for (let plane = 0; plane < planeCount(); plane++) {
    const bits = 1 + (plane ? pcm_sample_bit_depth_chroma_minus1 : pcm_sample_bit_depth_luma_minus1);
    let row = addressOf(plane, cu.x, cu.y);
    for (let y = 0; y < 1 << (cu.log2 - shiftY(plane)); y++, row += strideOf(plane)) {
      for (let x = 0; x < 1 << (cu.log2 - shiftX(plane)); x++, position += bits) {
        const value = rawBits(position, bits);
        if (samples) setSample(row, x, value << (depthOf(plane) - bits));
      }
    }
  }
  startDecoder(position >> 3);
}

function intraUnit(): void {
  const pcmSize = cu.log2 - 3 - log2_min_pcm_luma_coding_block_size_minus3;
  const mayBePcm = pcm_enabled_flag != 0 && pcmSize >= 0 && pcmSize <= log2_diff_max_min_pcm_luma_coding_block_size;
  if (palette_mode_enabled_flag && cu.log2 <= maxTbLog2 && bin(Context.PaletteMode)) {
    cu.mode = Mode.Palette;
    fillCells(INTRA | NOT_DEBLOCKED);
    paletteCoding();
  } else {
    if (cu.log2 == minCbLog2 && !bin(Context.PartMode)) cu.part = Part.Quarters;
    if (cu.part != Part.Whole || !mayBePcm || !terminatingBin()) {
      cu.mode = Mode.Intra;
      fillCells(INTRA | HAS_MODES);
      readIntraModes();
      transformTree();
      return;
    }
    cu.mode = Mode.Pcm;
    fillCells(pcm_loop_filter_disabled_flag ? INTRA | NOT_DEBLOCKED | NOT_OFFSET : INTRA);
    pcmSamples();
  }
  markEdges(cu.x, cu.y, 1 << cu.log2, INTRA_EDGE);
}

export function codingUnit(x: i32, y: i32, log2: i32, depth: i32): void {
  cu.x = x;
  cu.y = y;
  cu.log2 = log2;
  cu.depth = depth;
  cu.part = Part.Whole;
  cu.isLossless = transquant_bypass_enabled_flag != 0 && bin(Context.Bypass) != 0;
  const predictedQp = currentQp();
  const skips = slice_type != 2 && bin(Context.Skip + isSkipped(x - 1, y) + isSkipped(x, y - 1)) != 0;
  cu.isIntra = !skips && (slice_type == 2 || bin(Context.PredMode) != 0);
  if (cu.isIntra) intraUnit();
  else {
    cu.mode = skips ? Mode.Skip : Mode.Inter;
    fillCells(skips ? SKIPPED : 0);
    if (!skips) cu.part = readInterPart();
    const isMergedWhole = predictionUnits(skips);
    if (!skips && (isMergedWhole || bin(Context.RootCbf))) transformTree();
  }
  if (currentQp() != predictedQp) fillCells(cellAt(x, y).flags);
  keepQp();
}
