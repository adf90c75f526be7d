import type { SyntaxValues } from '../bits/field';
import type { Codec } from '../syntax/video/codec';
import { numberAt, structAt } from '../syntax/video/elements';
import type { Slice } from './order';

/** A coding tool that is outside AVC's Progressive High profile, or the Main 10 profile of HEVC or VVC. */
export interface Tool {
  name: string;
  /** What turns it on. */
  from: 'SPS' | 'PPS' | 'slice';
  /** HEVC's Main 4:4:4 10 profile has it. */
  isIn444?: boolean;
}

const among = (from: Tool['from'], tools: Record<string, unknown>, isIn444 = false): Tool[] =>
  Object.keys(tools).flatMap((name) => (tools[name] ? { name, from, isIn444 } : []));

const deepChroma = (sps: SyntaxValues, most: number): Record<string, unknown> => {
  const [luma = 0, chroma = 0] = ['luma', 'chroma'].map((part) => 8 + numberAt(sps, `bit_depth_${part}_minus8`));
  // The depth of luma is held against the codec group with the format.
  return { [`chroma of ${chroma} bits`]: sps.chroma_format_idc && chroma > Math.max(most, luma) };
};

/** H.264, A.2.4 and A.2.4.1 */
const avc = ({ sps, pps, header, typeName }: Slice): Tool[] => [
  ...among('SPS', {
    'interlaced coding': !sps.frame_mbs_only_flag,
    'lossless coding': sps.qpprime_y_zero_transform_bypass_flag,
    ...deepChroma(sps, 8),
  }),
  ...among('PPS', {
    'slice groups': pps.num_slice_groups_minus1,
    'redundant slices': pps.redundant_pic_cnt_present_flag,
  }),
  ...among('slice', {
    'data partitioning': typeName === 'PARTITION_A',
    'switching slices': numberAt(header, 'slice_type') % 5 > 2,
  }),
];

/** Whether a tile column is under 256 samples, or a row under 64. */
function hasSmallTiles({ sps, pps }: Slice, blockSize: number): boolean {
  const least = (size: string, count: string, listed: string): number => {
    const total = Math.ceil(numberAt(sps, size) / blockSize);
    if (pps.uniform_spacing_flag) return blockSize * Math.floor(total / (numberAt(pps, count) + 1));
    const sizes = ((pps[listed] ?? []) as number[]).map((minus1) => minus1 + 1);
    return (
      blockSize *
      sizes.reduce(
        (a, b) => Math.min(a, b),
        sizes.reduce((left, part) => left - part, total),
      )
    );
  };
  return (
    least('pic_width_in_luma_samples', 'num_tile_columns_minus1', 'column_width_minus1') < 256 ||
    least('pic_height_in_luma_samples', 'num_tile_rows_minus1', 'row_height_minus1') < 64
  );
}

/** H.265, A.3.3 and A.3.5. Screen content coding is told with the format. */
function hevc(slice: Slice): Tool[] {
  const { sps, pps } = slice;
  const [range = {}, pictureRange = {}] = [structAt(sps, 'sps_range_extension'), structAt(pps, 'pps_range_extension')];
  const blockSize =
    8 <<
    (numberAt(sps, 'log2_min_luma_coding_block_size_minus3') +
      numberAt(sps, 'log2_diff_max_min_luma_coding_block_size'));
  const ofRange = {
    'residual rotation': range.transform_skip_rotation_enabled_flag,
    'a context for skipped transforms': range.transform_skip_context_enabled_flag,
    'residual DPCM': range.implicit_rdpcm_enabled_flag || range.explicit_rdpcm_enabled_flag,
    'intra prediction without smoothing': range.intra_smoothing_disabled_flag,
    'high-precision weighting offsets': range.high_precision_offsets_enabled_flag,
    'persistent Rice adaptation': range.persistent_rice_adaptation_enabled_flag,
  };
  const ofPictureRange = {
    'skipped transforms above 4×4': pictureRange.log2_max_transform_skip_block_size_minus2,
    'cross-component prediction': pictureRange.cross_component_prediction_enabled_flag,
    'chroma QP offset lists': pictureRange.chroma_qp_offset_list_enabled_flag,
  };
  return [
    ...among('SPS', ofRange, true),
    ...among('PPS', ofPictureRange, true),
    ...among('SPS', {
      'extended precision processing': range.extended_precision_processing_flag,
      'CABAC bypass alignment': range.cabac_bypass_alignment_enabled_flag,
      'separate colour planes': sps.separate_colour_plane_flag,
      ...deepChroma(sps, 10),
    }),
    ...among('PPS', { 'tiles under 256×64 samples': pps.tiles_enabled_flag && hasSmallTiles(slice, blockSize) }),
  ];
}

/** H.266, A.3.1 */
function vvc({ sps }: Slice): Tool[] {
  const range = structAt(sps, 'sps_range_extension') ?? {};
  return among('SPS', {
    'palette coding': sps.sps_palette_enabled_flag,
    'extended precision processing': range.sps_extended_precision_flag,
    'Rice parameters for high bit depths':
      range.sps_rrc_rice_extension_flag ||
      range.sps_persistent_rice_adaptation_enabled_flag ||
      range.sps_ts_residual_coding_rice_present_in_sh_flag,
    'reversed last coefficients': range.sps_reverse_last_sig_coeff_enabled_flag,
  });
}

export const toolsOf = (codec: Codec, slice: Slice): Tool[] => ({ avc, hevc, vvc })[codec](slice);
