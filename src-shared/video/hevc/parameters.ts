// Hands parameter sets and slice headers to the kernel, in the forms of kernels/hevc/assembly/parameters.ts.
import { clamp } from '../../base/math';
import type { SyntaxValues } from '../../bits/field';
import { DataFault, type HevcKernel } from '../../kernels/hevc';
import { numberAt, structAt } from '../../syntax/video/elements';
import { sliceQpOf } from '../../syntax/video/hevc/slice';
import { requireRange, type Layout } from './layout';
import { collocatedOf, type PicturePlan, type PlannedReference, type PlannedSlice } from './plan';
import { scalingFactorsOf } from './scaling';

/** Where in the kernel's memory a picture's samples and motion lie; 0 for what is not made. */
export interface Frame {
  samples: number;
  motion: number;
}

function loadInitialPalette(kernel: HevcKernel, { elements }: Layout): number {
  const owner = elements.pps_palette_predictor_initializers_present_flag ? 'pps' : 'sps';
  const planes = (elements[`${owner}_palette_predictor_initializer`] ?? []) as number[][];
  const count = planes[0]?.length ?? 0;
  const most = numberAt(elements, 'palette_max_size') + numberAt(elements, 'delta_palette_max_predictor_size');
  requireRange('the number of initial palette colours', count, 0, most);
  const table = new Uint16Array(kernel.exports.memory.buffer, kernel.exports.initialPalette.value, 4 * count).fill(0);
  planes.forEach((values, plane) => values.forEach((value, i) => (table[4 * i + plane] = value)));
  return count;
}

export function loadPicture(kernel: HevcKernel, { sps, pps }: PicturePlan, layout: Layout): void {
  const { elements } = layout;
  const { scalingFactors, chromaOffsetList } = kernel.exports;
  if (elements.scaling_list_enabled_flag) {
    const factors = scalingFactorsOf(structAt(pps, 'scaling_list_data') ?? structAt(sps, 'scaling_list_data'));
    kernel.bytes(scalingFactors.value, factors.length).set(factors);
  }
  const offsets = kernel.ints(chromaOffsetList.value, 12);
  for (let i = 0; i < offsets.length; i++) {
    const name = `${i % 2 ? 'cr' : 'cb'}_qp_offset_list`;
    offsets[i] = requireRange(name, numberAt(elements, name, i >> 1), -12, 12);
  }
  const isFiltered =
    elements.sample_adaptive_offset_enabled_flag ||
    !elements.pps_deblocking_filter_disabled_flag ||
    elements.deblocking_filter_override_enabled_flag;
  kernel.setElements(elements);
  kernel.set({
    ...layout.shape,
    hasTwoVersions: Boolean(elements.pps_curr_pic_ref_enabled_flag && isFiltered),
    initialPaletteSize: elements.palette_mode_enabled_flag ? loadInitialPalette(kernel, layout) : 0,
  });
}

function within(name: string, value: number, min: number, max: number): number {
  if (value < min || value > max) throw new DataFault(`${name} is ${value}, and must be ${min} to ${max}`);
  return value;
}

const weightLog2Of = (table: SyntaxValues | undefined, plane: number): number =>
  numberAt(table, 'luma_log2_weight_denom') + (plane ? numberAt(table, 'delta_chroma_log2_weight_denom') : 0);

/** 7.4.7.3: the weight and the offset of each plane. */
function weightsOf(
  table: SyntaxValues | undefined,
  { shape, elements }: Layout,
  list: number,
  index: number,
): number[] {
  return [0, 1, 2].flatMap((plane) => {
    const depth = plane ? shape.chromaDepth : shape.lumaDepth;
    const shift = elements.high_precision_offsets_enabled_flag ? 0 : depth - 8;
    const half = 2 ** (depth - shift - 1);
    const log2 = weightLog2Of(table, plane);
    if (plane === 0) {
      const offset = within('a luma offset', numberAt(table, `luma_offset_l${list}`, index), -half, half - 1);
      return [2 ** log2 + numberAt(table, `delta_luma_weight_l${list}`, index), offset << shift];
    }
    const weight = 2 ** log2 + numberAt(table, `delta_chroma_weight_l${list}`, index, plane - 1);
    const step = numberAt(table, `delta_chroma_offset_l${list}`, index, plane - 1);
    return [weight, clamp(half + step - ((half * weight) >> log2), -half, half - 1) << shift];
  });
}

/** See `Reference` in the kernel. */
const [REFERENCE_INTS, LONG_TERM, ITSELF] = [10, 128, 255];

/** Gives each picture that the slices of a picture refer to a number from 1, the same in all of them. */
function nameOf({ picture, orderCount, isLongTerm }: PlannedReference, plan: PicturePlan): number {
  if (picture === plan.number) return ITSELF;
  const number = picture === undefined ? 64 + (orderCount & 31) : 1 + plan.kept.indexOf(picture);
  return number + (isLongTerm ? LONG_TERM : 0);
}

function loadReferences(
  kernel: HevcKernel,
  plan: PicturePlan,
  layout: Layout,
  slice: PlannedSlice,
  frameOf: FrameFinder,
): void {
  const table = structAt(slice.header, 'pred_weight_table');
  const neutral = [0, 1, 2].flatMap((plane) => [2 ** weightLog2Of(table, plane), 0]);
  slice.lists.forEach((references, list) =>
    references.forEach((reference, index) => {
      const distance = clamp(plan.orderCount - reference.orderCount, -(2 ** 15), 2 ** 15 - 1);
      const tag = (index + 1) | (nameOf(reference, plan) << 8) | (distance << 16);
      const weights = table ? weightsOf(table, layout, list, index) : neutral;
      const isWeighted = weights.some((value, i) => value !== neutral[i]);
      const entry = [tag, frameOf(reference).samples, Number(isWeighted), 0, ...weights];
      kernel
        .ints(kernel.exports.references.value, 32 * REFERENCE_INTS)
        .set(entry, (16 * list + index) * REFERENCE_INTS);
    }),
  );
}

export type FrameFinder = (reference: PlannedReference) => Frame;

/** Throws a `DataFault` for a header whose values are out of range. */
export function loadSlice(
  kernel: HevcKernel,
  plan: PicturePlan,
  layout: Layout,
  slice: PlannedSlice,
  frameOf: FrameFinder,
): void {
  const { header, lists } = slice;
  const elements = { ...layout.elements, ...header };
  const value = (name: string): number => numberAt(elements, name);
  const own = (name: string): number => (header[`slice_${name}`] as number | undefined) ?? value(`pps_${name}`);
  for (const name of ['slice_cb_qp_offset', 'slice_cr_qp_offset']) within(name, value(name), -12, 12);
  const colourOffsets = ['y_qp_offset_plus5', 'cb_qp_offset_plus5', 'cr_qp_offset_plus3'].map((name) => {
    const offset = value(`pps_act_${name}`) - Number(name.at(-1)) + value(`slice_act_${name.slice(0, -6)}`);
    return within('a QP offset of the colour transform', offset, -12, 12);
  });
  kernel.ints(kernel.exports.colourTransformOffsets.value, 3).set(colourOffsets);
  loadReferences(kernel, plan, layout, slice, frameOf);
  const collocated = collocatedOf(slice);
  const table = structAt(header, 'pred_weight_table');
  const looksAhead = lists.flat().some(({ orderCount }) => orderCount > plan.orderCount);
  kernel.setElements(elements);
  kernel.set({
    sliceQp: within('SliceQpY', sliceQpOf(header, plan.pps), 6 * (8 - layout.shape.lumaDepth), 51),
    sliceNumber: slice.slice,
    activeCount0: lists[0].length,
    activeCount1: lists[1].length,
    hasWholeVectors: value('motion_vector_resolution_control_idc') === 1 || value('use_integer_mv_flag'),
    lumaWeightLog2: weightLog2Of(table, 0),
    chromaWeightLog2: weightLog2Of(table, 1),
    collocated: collocated && collocated.picture !== plan.number ? frameOf(collocated).motion : 0,
    collocatedList: looksAhead ? Number(header.collocated_from_l0_flag !== 0) : -1,
    isDeblocked: !own('deblocking_filter_disabled_flag'),
    filtersAcrossSlices: own('loop_filter_across_slices_enabled_flag'),
    betaOffset: 2 * within('the deblocking offset to beta', own('beta_offset_div2'), -6, 6),
    tcOffset: 2 * within('the deblocking offset to tc', own('tc_offset_div2'), -6, 6),
  });
}
