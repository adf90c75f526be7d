// 7.3.8.8, 7.3.8.10 and 7.3.8.12
import { bin } from './cabac';
import { Context } from './contexts';
import { INTER_EDGE, INTRA_EDGE, markEdges } from './edges';
import { predictIntra } from './intra-prediction';
import { clear } from './numbers';
import {
  chromaType,
  cross_component_prediction_enabled_flag,
  max_transform_hierarchy_depth_inter,
  max_transform_hierarchy_depth_intra,
  maxTbLog2,
  minTbLog2,
  residual_adaptive_colour_transform_enabled_flag,
  samples,
} from './parameters';
import { readQpChanges } from './quantization';
import { recordTransform } from './records';
import { addResidual, predictFromLuma, residualOf, undoColourTransform } from './residual';
import { residualCoding } from './residual-coding';
import { cu, Part } from './unit';

// Chroma flags are four bits: Cb and Cr, each with a second for the lower block of 4:2:2.
const CB = 3;
const CR = 12;

function readResidualScale(plane: i32): i32 {
  let log2 = 0;
  while (log2 < 4 && bin(Context.ResidualScale + 4 * (plane - 1) + log2)) log2++;
  return log2 ? (1 - 2 * bin(Context.ResidualScaleSign + plane - 1)) << (log2 - 1) : 0;
}

/** Under the colour transform the residual is left in its buffer. */
function transformBlock(plane: i32, x: i32, y: i32, log2: i32, mode: i32, isCoded: bool, scale: i32, isHeld: bool): void {
  if (samples && cu.isIntra) predictIntra(plane, x, y, log2, mode);
  if (isCoded) residualCoding(plane, log2, mode, isHeld);
  if (!samples || !(isCoded || scale || isHeld)) return;
  if (!isCoded) clear(residualOf(plane), 4 << (2 * log2));
  if (scale) predictFromLuma(plane, log2, scale);
  if (!isHeld) addResidual(plane, x, y, log2);
}

function transformUnit(x: i32, y: i32, log2: i32, hasLuma: bool, chroma: i32): void {
  const quarter = (((x - cu.x) >> (cu.log2 - 1)) & 1) | (((y - cu.y) >> (cu.log2 - 1)) << 1);
  let hasColourTransform = false;
  if (hasLuma || chroma) {
    if (residual_adaptive_colour_transform_enabled_flag && (!cu.isIntra || cu.sharedModes == 15))
      hasColourTransform = bin(Context.ColourTransform) != 0;
    readQpChanges(chroma != 0);
  }
  recordTransform(x, y, log2, i32(hasLuma) | (chroma & CB ? 2 : 0) | (chroma & CR ? 4 : 0));
  if (cu.isIntra || hasLuma) markEdges(x, y, 1 << log2, cu.isIntra ? INTRA_EDGE : INTER_EDGE);
  transformBlock(0, x, y, log2, (cu.lumaModes >> (quarter << 3)) & 255, hasLuma, 0, hasColourTransform);

  // Subsampled chroma of four 4x4 blocks comes with the last of them.
  const isShared = log2 == 2 && chromaType != 3;
  if (!chromaType || (isShared && !(x & y & 4))) return;
  const chromaLog2 = chromaType == 3 || isShared ? log2 : log2 - 1;
  const mode = (cu.chromaModes >> (quarter << 3)) & 255;
  const mayScale = cross_component_prediction_enabled_flag && hasLuma && (!cu.isIntra || (cu.sharedModes >> quarter) & 1);
  const back = isShared ? 4 : 0;
  for (let plane = 1; plane < 3; plane++) {
    const scale = mayScale ? readResidualScale(plane) : 0;
    for (let i = 0; i < (chromaType == 2 ? 2 : 1); i++) {
      const isCoded = ((chroma >> (2 * plane - 2 + i)) & 1) != 0;
      transformBlock(plane, x - back, y - back + (i << chromaLog2), chromaLog2, mode, isCoded, scale, hasColourTransform);
    }
  }
  if (!hasColourTransform || !samples) return;
  undoColourTransform(log2);
  for (let plane = 0; plane < 3; plane++) addResidual(plane, x, y, log2);
}

function readChromaFlags(depth: i32, hasTwo: bool): i32 {
  const first = bin(Context.CbfChroma + depth);
  return hasTwo ? first | (bin(Context.CbfChroma + depth) << 1) : first;
}

function transformNode(x: i32, y: i32, log2: i32, depth: i32, parent: i32): void {
  const isDivided = cu.part != Part.Whole;
  const deepest = cu.isIntra ? max_transform_hierarchy_depth_intra + i32(isDivided) : max_transform_hierarchy_depth_inter;
  let isSplit = log2 > maxTbLog2 || (depth == 0 && isDivided && (cu.isIntra || deepest == 0));
  if (!isSplit && log2 > minTbLog2 && depth < deepest) isSplit = bin(Context.SplitTransform + 5 - log2) != 0;
  let chroma = parent;
  if (log2 > 2 || chromaType == 3) {
    const hasTwo = chromaType == 2 && (!isSplit || log2 == 3);
    chroma = parent & CB ? readChromaFlags(depth, hasTwo) : 0;
    if (parent & CR) chroma |= readChromaFlags(depth, hasTwo) << 2;
  }
  if (isSplit) {
    for (let i = 0; i < 4; i++)
      transformNode(x + ((i & 1) << (log2 - 1)), y + ((i >> 1) << (log2 - 1)), log2 - 1, depth + 1, chroma);
    return;
  }
  const isImplied = !cu.isIntra && depth == 0 && !chroma;
  transformUnit(x, y, log2, isImplied || bin(Context.CbfLuma + i32(depth == 0)) != 0, chroma);
}

export function transformTree(): void {
  transformNode(cu.x, cu.y, cu.log2, 0, chromaType ? CB | CR : 0);
}
