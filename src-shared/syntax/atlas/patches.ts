import { ceilLog2 } from '../../base/math';
import type { Coder, Table } from '../../bits/coder';
import { pdu_miv_extension, type PduMivExtension } from '../miv/atlas-extensions';
import { blockSizeOf } from './asps';
import { plr_data, type PlrData } from './plr';
import type { ActiveSets, TileHeader } from './tile-header';

export interface PatchContext extends ActiveSets {
  header: TileHeader;
  referenceCount: number;
  hasAuxiliaryRows: boolean;
}

export interface PatchSize {
  w: number;
  h: number;
}

/** PatchSizeXQuantizer and PatchSizeYQuantizer */
export const sizeSteps = ({ asps, header }: Pick<PatchContext, 'asps' | 'header'>): PatchSize => ({
  w: 2 ** (header.ath_patch_size_x_info_quantizer ?? asps.asps_log2_patch_packing_block_size),
  h: 2 ** (header.ath_patch_size_y_info_quantizer ?? asps.asps_log2_patch_packing_block_size),
});

/** A patch's size in samples, from a base size and so many steps more. */
export function sizeAfter(
  context: Pick<PatchContext, 'asps' | 'header'>,
  base: PatchSize,
  stepsX: number,
  stepsY: number,
): PatchSize {
  const step = sizeSteps(context);
  return { w: base.w + stepsX * step.w, h: base.h + stepsY * step.h };
}

export const NO_SIZE: PatchSize = { w: 0, h: 0 };

function plrOf(code: (table: Table<PlrData>) => void, { asps }: PatchContext, sizeOf: () => PatchSize): void {
  const plri = asps.asps_plr_information;
  if (!plri) return;
  const [{ w, h }, block] = [sizeOf(), blockSizeOf(asps)];
  code((p) => plr_data(p, plri, Math.ceil(w / block) * Math.ceil(h / block)));
}

type Placement<P extends string> = Record<`${P}_2d_${'pos_x' | 'pos_y' | 'size_x_minus1' | 'size_y_minus1'}`, number>;
type Offsets<P extends string> = Record<`${P}_3d_offset_${'u' | 'v' | 'd'}`, number>;
type Moves<P extends string> = Record<`${P}_2d_${'pos' | 'delta_size'}_${'x' | 'y'}`, number>;

const PLACEMENT = ['pos_x', 'pos_y', 'size_x_minus1', 'size_y_minus1'] as const;
const MOVES = ['pos_x', 'pos_y', 'delta_size_x', 'delta_size_y'] as const;
const AXES = ['u', 'v', 'd'] as const;

export interface PatchDataUnit extends Placement<'pdu'>, Offsets<'pdu'> {
  pdu_3d_range_d?: number;
  pdu_projection_id: number;
  pdu_orientation_index: number;
  pdu_lod_enabled_flag?: number;
  pdu_lod_scale_x_minus1?: number;
  pdu_lod_scale_y_idc?: number;
  plr_data?: PlrData;
  pdu_miv_extension?: PduMivExtension;
}

export const ORIENTATIONS = [
  'unchanged',
  'transposed',
  'turned 90°',
  'turned 180°',
  'turned 270°',
  'mirrored',
  'mirrored, turned 90°',
  'mirrored, turned 180°',
];

export const rangeBitDepth = ({ asps }: Pick<PatchContext, 'asps'>): number =>
  Math.min(asps.asps_geometry_2d_bit_depth_minus1, asps.asps_geometry_3d_bit_depth_minus1) + 1;

/** 23090-5, 8.3.7.3. The MIV extension comes last. */
export function patch_data_unit(s: Coder<PatchDataUnit>, context: PatchContext): void {
  const { asps, afps, header } = context;
  const bitDepth3d = asps.asps_geometry_3d_bit_depth_minus1 + 1;
  for (const part of PLACEMENT) s.ue(`pdu_2d_${part}`);
  s.u('pdu_3d_offset_u', bitDepth3d);
  s.u('pdu_3d_offset_v', bitDepth3d);
  s.u('pdu_3d_offset_d', bitDepth3d - (header.ath_pos_min_d_quantizer ?? 0));
  if (asps.asps_normal_axis_max_delta_value_enabled_flag)
    s.u('pdu_3d_range_d', rangeBitDepth(context) - (header.ath_pos_delta_max_d_quantizer ?? 0));
  s.u('pdu_projection_id', ceilLog2(asps.asps_max_number_projections_minus1 + 1), {
    max: asps.asps_max_number_projections_minus1,
  });
  s.u('pdu_orientation_index', asps.asps_use_eight_orientations_flag ? 3 : 1, { meaning: ORIENTATIONS });
  if (afps.afps_lod_mode_enabled_flag && s.flag('pdu_lod_enabled_flag')) {
    s.ue('pdu_lod_scale_x_minus1');
    s.ue('pdu_lod_scale_y_idc');
  }
  plrOf(
    (table) => s.struct('plr_data', table),
    context,
    () => sizeAfter(context, NO_SIZE, s.value.pdu_2d_size_x_minus1 + 1, s.value.pdu_2d_size_y_minus1 + 1),
  );
  const asme = asps.asps_miv_extension;
  if (asme) s.struct('pdu_miv_extension', (m) => pdu_miv_extension(m, asps, asme));
}

export interface MergePatchDataUnit extends Partial<Moves<'mpdu'> & Offsets<'mpdu'>> {
  mpdu_ref_index?: number;
  mpdu_override_2d_params_flag: number;
  mpdu_override_3d_params_flag?: number;
  mpdu_3d_range_d?: number;
  mpdu_override_plr_flag?: number;
  plr_data?: PlrData;
}

/** 23090-5, 8.3.7.5 */
export function merge_patch_data_unit(
  s: Coder<MergePatchDataUnit>,
  context: PatchContext,
  sizeIn: (refIndex: number) => PatchSize,
): void {
  const { asps, referenceCount } = context;
  const refIndex = referenceCount > 1 ? s.ue('mpdu_ref_index', { max: referenceCount - 1 }) : 0;
  let hasPlr = s.flag('mpdu_override_2d_params_flag');
  if (hasPlr) for (const part of MOVES) s.se(`mpdu_2d_${part}`);
  else if (s.flag('mpdu_override_3d_params_flag')) {
    for (const axis of AXES) s.se(`mpdu_3d_offset_${axis}`);
    if (asps.asps_normal_axis_max_delta_value_enabled_flag) s.se('mpdu_3d_range_d');
    if (asps.asps_plr_enabled_flag) hasPlr = s.flag('mpdu_override_plr_flag');
  }
  if (hasPlr)
    plrOf(
      (table) => s.struct('plr_data', table),
      context,
      () => sizeAfter(context, sizeIn(refIndex), s.value.mpdu_2d_delta_size_x ?? 0, s.value.mpdu_2d_delta_size_y ?? 0),
    );
}

export interface InterPatchDataUnit extends Moves<'ipdu'>, Offsets<'ipdu'> {
  ipdu_ref_index?: number;
  ipdu_patch_index: number;
  ipdu_3d_range_d?: number;
  plr_data?: PlrData;
}

/** 23090-5, 8.3.7.6 */
export function inter_patch_data_unit(
  s: Coder<InterPatchDataUnit>,
  context: PatchContext,
  sizeIn: (refIndex: number, step: number) => PatchSize,
): void {
  const refIndex = context.referenceCount > 1 ? s.ue('ipdu_ref_index', { max: context.referenceCount - 1 }) : 0;
  const step = s.se('ipdu_patch_index');
  for (const part of MOVES) s.se(`ipdu_2d_${part}`);
  for (const axis of AXES) s.se(`ipdu_3d_offset_${axis}`);
  if (context.asps.asps_normal_axis_max_delta_value_enabled_flag) s.se('ipdu_3d_range_d');
  plrOf(
    (table) => s.struct('plr_data', table),
    context,
    () => sizeAfter(context, sizeIn(refIndex, step), s.value.ipdu_2d_delta_size_x, s.value.ipdu_2d_delta_size_y),
  );
}

export interface RawPatchDataUnit extends Placement<'rpdu'>, Offsets<'rpdu'> {
  rpdu_patch_in_auxiliary_video_flag: number;
  rpdu_surplus_zero_bits?: string;
  rpdu_points_minus1: number;
}

/** 23090-5, 8.3.7.7 */
export function raw_patch_data_unit(
  s: Coder<RawPatchDataUnit>,
  { asps, header, hasAuxiliaryRows }: PatchContext,
): void {
  s.flagIf(hasAuxiliaryRows, 'rpdu_patch_in_auxiliary_video_flag');
  for (const part of PLACEMENT) s.ue(`rpdu_2d_${part}`);
  const spare = asps.asps_geometry_3d_bit_depth_minus1 - asps.asps_geometry_2d_bit_depth_minus1;
  const signalled = header.ath_raw_3d_offset_axis_bit_count_minus1;
  for (const axis of AXES) s.u(`rpdu_3d_offset_${axis}`, signalled === undefined ? Math.max(0, spare) : signalled + 1);
  // TMC2 takes a negative width modulo 256 when it writes. No Exp-Golomb code starts with so many zeros.
  if (spare < 0 && s.has('rpdu_surplus_zero_bits', (bits) => bits.remaining > 48 && bits.u(48) === 0)) {
    s.bits('rpdu_surplus_zero_bits', 3 * (256 + spare));
  }
  s.ue('rpdu_points_minus1');
}

export interface EomPatchDataUnit extends Placement<'epdu'> {
  epdu_patch_in_auxiliary_video_flag: number;
  epdu_patch_count_minus1: number;
  epdu_associated_patch_idx: number[];
  epdu_points: number[];
}

/** 23090-5, 8.3.7.8 */
export function eom_patch_data_unit(s: Coder<EomPatchDataUnit>, { hasAuxiliaryRows }: PatchContext): void {
  s.flagIf(hasAuxiliaryRows, 'epdu_patch_in_auxiliary_video_flag');
  for (const part of PLACEMENT) s.ue(`epdu_2d_${part}`);
  const last = s.ue('epdu_patch_count_minus1');
  for (let i = 0; i <= last; i++) {
    s.ue(['epdu_associated_patch_idx', i]);
    s.ue(['epdu_points', i]);
  }
}
