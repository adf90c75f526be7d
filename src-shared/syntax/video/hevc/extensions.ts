import type { Coder, Table } from '../../../bits/coder';
import { bounded, flags, numberAt, restOfRbsp, ses } from '../elements';

/** PaletteMaxPredictorSize may be no more in any profile. */
export const MOST_PALETTE_ENTRIES = 128;

/** H.265, 7.3.2.2.2 */
function sps_range_extension(s: Coder): void {
  flags(
    s,
    'transform_skip_rotation_enabled_flag',
    'transform_skip_context_enabled_flag',
    'implicit_rdpcm_enabled_flag',
  );
  flags(s, 'explicit_rdpcm_enabled_flag', 'extended_precision_processing_flag', 'intra_smoothing_disabled_flag');
  flags(s, 'high_precision_offsets_enabled_flag', 'persistent_rice_adaptation_enabled_flag');
  s.flag('cabac_bypass_alignment_enabled_flag');
}

function paletteEntries(s: Coder, name: string, count: number, luma: number, chroma: number | undefined): void {
  (chroma === undefined ? [luma] : [luma, chroma, chroma]).forEach((depthMinus8, plane) => {
    for (let i = 0; i < count; i++) s.u([name, plane, i], depthMinus8 + 8);
  });
}

/** 7.3.2.2.3 */
function sps_scc_extension(s: Coder, { value: sps }: Coder): void {
  s.flag('sps_curr_pic_ref_enabled_flag');
  if (s.flag('palette_mode_enabled_flag')) {
    const size = bounded(s, 'palette_max_size', MOST_PALETTE_ENTRIES);
    bounded(s, 'delta_palette_max_predictor_size', MOST_PALETTE_ENTRIES - size);
    if (s.flag('sps_palette_predictor_initializers_present_flag')) {
      const count = bounded(s, 'sps_num_palette_predictor_initializers_minus1', MOST_PALETTE_ENTRIES - 1) + 1;
      const chroma = sps.chroma_format_idc ? numberAt(sps, 'bit_depth_chroma_minus8') : undefined;
      paletteEntries(s, 'sps_palette_predictor_initializer', count, numberAt(sps, 'bit_depth_luma_minus8'), chroma);
    }
  }
  s.u('motion_vector_resolution_control_idc', 2, {
    max: 2,
    meaning: { 0: 'quarter samples', 1: 'whole samples', 2: 'slice by slice' },
  });
  s.flag('intra_boundary_filtering_disabled_flag');
}

/** 7.3.2.3.2 */
function pps_range_extension(s: Coder, { value: pps }: Coder): void {
  if (pps.transform_skip_enabled_flag) s.ue('log2_max_transform_skip_block_size_minus2', { max: 3 });
  s.flag('cross_component_prediction_enabled_flag');
  if (s.flag('chroma_qp_offset_list_enabled_flag')) {
    s.ue('diff_cu_chroma_qp_offset_depth', { max: 3 });
    const last = bounded(s, 'chroma_qp_offset_list_len_minus1', 5);
    for (let i = 0; i <= last; i++)
      for (const plane of ['cb', 'cr']) s.se([`${plane}_qp_offset_list`, i], { min: -12, max: 12 });
  }
  for (const planes of ['luma', 'chroma']) s.ue(`log2_sao_offset_scale_${planes}`, { max: 6 });
}

/** 7.3.2.3.3 */
function pps_scc_extension(s: Coder): void {
  s.flag('pps_curr_pic_ref_enabled_flag');
  if (s.flag('residual_adaptive_colour_transform_enabled_flag')) {
    s.flag('pps_slice_act_qp_offsets_present_flag');
    ses(s, 'pps_act_y_qp_offset_plus5', 'pps_act_cb_qp_offset_plus5', 'pps_act_cr_qp_offset_plus3');
  }
  if (!s.flag('pps_palette_predictor_initializers_present_flag')) return;
  const count = bounded(s, 'pps_num_palette_predictor_initializers', MOST_PALETTE_ENTRIES);
  if (count === 0) return;
  const isMonochrome = s.flag('monochrome_palette_entry_flag');
  const luma = bounded(s, 'luma_bit_depth_entry_minus8', 8);
  const chroma = isMonochrome ? undefined : bounded(s, 'chroma_bit_depth_entry_minus8', 8);
  paletteEntries(s, 'pps_palette_predictor_initializer', count, luma, chroma);
}

const TABLES = { sps_range_extension, sps_scc_extension, pps_range_extension, pps_scc_extension };

/** The end of an SPS or PPS. The multi-layer and 3D extensions, and all that follows them, are kept as bits. */
export function extensions(set: Coder, prefix: 'sps' | 'pps'): void {
  if (set.flag(`${prefix}_extension_present_flag`)) {
    const [hasRange, hasLayers, has3d, hasScc] = ['range', 'multilayer', '3d', 'scc'].map((name) =>
      set.flag(`${prefix}_${name}_extension_flag`),
    );
    set.u(`${prefix}_extension_4bits`, 4);
    const table =
      (name: keyof typeof TABLES): Table =>
      (s) =>
        TABLES[name](s, set);
    if (hasRange) set.struct(`${prefix}_range_extension`, table(`${prefix}_range_extension`));
    if (hasScc && !hasLayers && !has3d) set.struct(`${prefix}_scc_extension`, table(`${prefix}_scc_extension`));
  }
  restOfRbsp(set);
}
