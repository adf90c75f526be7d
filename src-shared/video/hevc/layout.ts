// The shape of a picture and its tiles (H.265, 6.5.1), and the bounds on parameter sets that the kernel relies on.
import { invalid, unsupported } from '../../base/errors';
import { requireWithin } from '../../base/limits';
import { countFrom } from '../../base/math';
import type { SyntaxValues } from '../../bits/field';
import type { Box } from '../../space/box';
import { numberAt, SIDES, structAt } from '../../syntax/video/elements';

/** By the names of the kernel's parameters. */
export type Shape = Record<
  | 'width'
  | 'height'
  | 'chromaType'
  | 'chromaShiftX'
  | 'chromaShiftY'
  | 'lumaDepth'
  | 'chromaDepth'
  | 'ctbLog2'
  | 'minCbLog2'
  | 'minTbLog2'
  | 'maxTbLog2',
  number
>;

export interface Layout {
  shape: Shape;
  /** What is output, in luma samples. */
  window: Box;
  /** In coding tree blocks: where each tile starts, and last where the picture ends. */
  tileColumns: number[];
  tileRows: number[];
  /** The elements of the SPS, the PPS and their extensions. */
  elements: SyntaxValues;
}

/** Places of blocks are kept in 16 bits. No level allows more than 16,888. */
const MOST_SIDE = 2 ** 15;

const broken = (message: string): Error =>
  invalid('video.parameters', `its parameter sets cannot be decoded with: ${message}`);

export function requireRange(name: string, value: number, min: number, max: number): number {
  if (value < min || value > max) throw broken(`${name} is ${value}, and must be ${min} to ${max}`);
  return value;
}

function shapeOf(sps: SyntaxValues): Shape {
  const minCbLog2 = numberAt(sps, 'log2_min_luma_coding_block_size_minus3') + 3;
  const ctbLog2 = minCbLog2 + numberAt(sps, 'log2_diff_max_min_luma_coding_block_size');
  const minTbLog2 = numberAt(sps, 'log2_min_luma_transform_block_size_minus2') + 2;
  const maxTbLog2 = minTbLog2 + numberAt(sps, 'log2_diff_max_min_luma_transform_block_size');
  const [width = 0, height = 0] = ['width', 'height'].map((side) => {
    const name = `pic_${side}_in_luma_samples`;
    if (numberAt(sps, name) % 2 ** minCbLog2) throw broken(`${name} is no multiple of the smallest coding block`);
    return requireRange(name, numberAt(sps, name), 1, MOST_SIDE);
  });
  requireWithin('samples in an atlas or picture', width * height);
  const chromaType = numberAt(sps, 'chroma_format_idc');
  return {
    width,
    height,
    chromaType,
    chromaShiftX: Number(chromaType === 1 || chromaType === 2),
    chromaShiftY: Number(chromaType === 1),
    lumaDepth: 8 + numberAt(sps, 'bit_depth_luma_minus8'),
    chromaDepth: 8 + numberAt(sps, 'bit_depth_chroma_minus8'),
    ctbLog2: requireRange('CtbLog2SizeY', ctbLog2, 4, 6),
    minCbLog2,
    minTbLog2: requireRange('MinTbLog2SizeY', minTbLog2, 2, minCbLog2 - 1),
    maxTbLog2: requireRange('MaxTbLog2SizeY', maxTbLog2, 2, Math.min(5, ctbLog2)),
  };
}

function tileBounds(pps: SyntaxValues, countName: string, sizeName: string, total: number): number[] {
  const last = requireRange(countName, numberAt(pps, countName), 0, total - 1);
  if (pps.uniform_spacing_flag !== 0) return countFrom(0, last + 2).map((i) => Math.floor((i * total) / (last + 1)));
  const bounds = [0];
  for (let i = 0; i < last; i++)
    bounds.push(bounds[i]! + 1 + requireRange(sizeName, numberAt(pps, sizeName, i), 0, total - bounds[i]! - 2));
  return [...bounds, total];
}

function requireTools(elements: SyntaxValues, shape: Shape): void {
  const { chromaType, lumaDepth, chromaDepth, ctbLog2, minCbLog2, minTbLog2 } = shape;
  const most = {
    max_transform_hierarchy_depth_inter: ctbLog2 - minTbLog2,
    max_transform_hierarchy_depth_intra: ctbLog2 - minTbLog2,
    pcm_sample_bit_depth_luma_minus1: lumaDepth - 1,
    pcm_sample_bit_depth_chroma_minus1: chromaType ? chromaDepth - 1 : 15,
    log2_min_pcm_luma_coding_block_size_minus3: 2,
    log2_diff_max_min_pcm_luma_coding_block_size: 2,
    motion_vector_resolution_control_idc: 2,
    diff_cu_qp_delta_depth: ctbLog2 - minCbLog2,
    diff_cu_chroma_qp_offset_depth: ctbLog2 - minCbLog2,
    log2_parallel_merge_level_minus2: ctbLog2 - 2,
    log2_max_transform_skip_block_size_minus2: 3,
    log2_sao_offset_scale_luma: Math.max(0, lumaDepth - 10),
    log2_sao_offset_scale_chroma: Math.max(0, chromaDepth - 10),
    // Without chroma these two have no effect.
    cross_component_prediction_enabled_flag: Number(chromaType % 3 === 0),
    residual_adaptive_colour_transform_enabled_flag: Number(chromaType === 3),
  };
  for (const [name, max] of Object.entries(most)) requireRange(name, numberAt(elements, name), 0, max);
  for (const name of ['pps_cb_qp_offset', 'pps_cr_qp_offset']) requireRange(name, numberAt(elements, name), -12, 12);
}

function elementsOf(set: SyntaxValues, prefix: 'sps' | 'pps'): SyntaxValues {
  const scc = structAt(set, `${prefix}_scc_extension`);
  if (set[`${prefix}_scc_extension_flag`] && !scc)
    throw unsupported('video.undecodable', 'it has screen content coding beside a multi-layer or 3D extension');
  return { ...set, ...structAt(set, `${prefix}_range_extension`), ...scc };
}

/** Throws a `StreamError` for parameter sets that no picture can be decoded with. */
export function layoutOf(sps: SyntaxValues, pps: SyntaxValues): Layout {
  if (sps.separate_colour_plane_flag)
    throw unsupported('video.undecodable', 'it has separate colour planes, which no profile of HEVC allows');
  const shape = shapeOf(sps);
  const elements = { ...elementsOf(sps, 'sps'), ...elementsOf(pps, 'pps') };
  requireTools(elements, shape);
  const { width, height, ctbLog2, chromaShiftX, chromaShiftY } = shape;
  const [left = 0, right = 0, top = 0, bottom = 0] = SIDES.map(
    (side, i) => numberAt(sps, `conf_win_${side}_offset`) * 2 ** (i < 2 ? chromaShiftX : chromaShiftY),
  );
  if (left + right >= width || top + bottom >= height) throw broken('the conformance window is empty');
  return {
    shape,
    window: { x: left, y: top, width: width - left - right, height: height - top - bottom },
    tileColumns: tileBounds(pps, 'num_tile_columns_minus1', 'column_width_minus1', Math.ceil(width / 2 ** ctbLog2)),
    tileRows: tileBounds(pps, 'num_tile_rows_minus1', 'row_height_minus1', Math.ceil(height / 2 ** ctbLog2)),
    elements,
  };
}

/** The samples in each plane. */
export const planeLengthsOf = ({ width, height, chromaType, chromaShiftX, chromaShiftY }: Shape): number[] => [
  width * height,
  ...Array<number>(chromaType ? 2 : 0).fill((width * height) >> (chromaShiftX + chromaShiftY)),
];

/** The bytes in the motion that a picture leaves for later ones. */
export const motionLengthOf = ({ width, height }: Shape): number => Math.ceil(width / 16) * Math.ceil(height / 16) * 16;
