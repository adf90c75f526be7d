import { invalid } from '../base/errors';
import { requireWithin } from '../base/limits';
import type { SyntaxValues } from '../bits/field';
import { AVC_PROFILES } from '../syntax/video/avc/sps';
import type { Codec } from '../syntax/video/codec';
import { numberAt, SIDES, structAt } from '../syntax/video/elements';
import { HEVC_PROFILES } from '../syntax/video/hevc/profile';
import { VVC_PROFILES } from '../syntax/video/vvc/profile';
import type { VideoColour, VideoFormat } from './types';

const CHROMAS = ['400', '420', '422', '444'] as const;

/** What differs between the codecs. */
interface Coded {
  width: number;
  height: number;
  /** Left, right, top and bottom, in chroma samples. */
  crop: number[];
  profile: string;
  /** Tools that FFmpeg decodes wrongly or not at all, each with whether the stream has it on. */
  tools: Record<string, unknown>;
  lateTools?: Record<string, unknown>;
}

const cropIn = (set: SyntaxValues, prefix: string): number[] =>
  SIDES.map((side) => numberAt(set, `${prefix}_${side}_offset`));

const named = (names: Record<number, string>, idc: number): string => names[idc] ?? `profile ${idc}`;

const UNEQUAL_DEPTHS = 'different bit depths for luma and chroma';
const SEPARATE_PLANES = 'separate colour planes';
export const FORMAT_CHANGE = 'a change of picture format between random access points';

/** Whether our own decoder can give the pictures: it has the tools of HEVC's profiles, and a run has one size and depth. */
export const suitsBuiltinDecoder = (codec: Codec, { undecodableTool = '' }: VideoFormat): boolean =>
  codec === 'hevc' && ![UNEQUAL_DEPTHS, SEPARATE_PLANES, FORMAT_CHANGE].includes(undecodableTool);

const sampleTools = (sps: SyntaxValues): Coded['tools'] => ({
  [UNEQUAL_DEPTHS]: sps.chroma_format_idc && sps.bit_depth_luma_minus8 !== sps.bit_depth_chroma_minus8,
  [SEPARATE_PLANES]: sps.separate_colour_plane_flag,
});

function avc(sps: SyntaxValues, pps: SyntaxValues): Coded {
  const fields = sps.frame_mbs_only_flag ? 1 : 2;
  return {
    width: 16 * (numberAt(sps, 'pic_width_in_mbs_minus1') + 1),
    height: 16 * fields * (numberAt(sps, 'pic_height_in_map_units_minus1') + 1),
    crop: cropIn(sps, 'frame_crop').map((offset, side) => (side < 2 ? offset : offset * fields)),
    profile: named(AVC_PROFILES, numberAt(sps, 'profile_idc')),
    tools: { 'slice groups': pps.num_slice_groups_minus1, ...sampleTools(sps) },
  };
}

function hevc(sps: SyntaxValues, pps: SyntaxValues): Coded {
  const profile = numberAt(sps, 'profile_tier_level', 'general_profile_idc');
  const range = structAt(sps, 'sps_range_extension') ?? {};
  const bitDepth = 8 + numberAt(sps, 'bit_depth_luma_minus8');
  const leastBlock = 8 << numberAt(sps, 'log2_min_luma_coding_block_size_minus3');
  const treeBlock = leastBlock << numberAt(sps, 'log2_diff_max_min_luma_coding_block_size');
  const isLossless = pps.transquant_bypass_enabled_flag;
  return {
    width: numberAt(sps, 'pic_width_in_luma_samples'),
    height: numberAt(sps, 'pic_height_in_luma_samples'),
    crop: cropIn(sps, 'conf_win'),
    profile: named(HEVC_PROFILES, profile),
    tools: {
      ...sampleTools(sps),
      'screen content coding':
        sps.sps_scc_extension_flag || pps.pps_scc_extension_flag || profile === 9 || profile === 11,
      'chroma QP offset lists': numberAt(pps, 'pps_range_extension', 'chroma_qp_offset_list_enabled_flag'),
      'high-precision weighted prediction':
        bitDepth > 8 &&
        range.high_precision_offsets_enabled_flag &&
        (pps.weighted_pred_flag || pps.weighted_bipred_flag),
      'extended precision processing': range.extended_precision_processing_flag,
      'CABAC bypass alignment': range.cabac_bypass_alignment_enabled_flag,
      // In lossless blocks FFmpeg neither turns the residual nor turns off the intra boundary filter.
      'lossless coding with residual rotation': isLossless && range.transform_skip_rotation_enabled_flag,
      'lossless coding with implicit residual DPCM': isLossless && range.implicit_rdpcm_enabled_flag,
      'constrained intra prediction without 8×8 coding blocks': pps.constrained_intra_pred_flag && leastBlock > 8,
      // At the corners of such blocks FFmpeg offsets chroma samples before their neighbours are deblocked.
      'sample adaptive offset in 16×16 coding tree blocks':
        sps.sample_adaptive_offset_enabled_flag &&
        treeBlock === 16 &&
        [1, 2].includes(numberAt(sps, 'chroma_format_idc')),
      [`samples of ${bitDepth} bits`]: ![8, 9, 10, 12].includes(bitDepth),
    },
  };
}

function vvc(sps: SyntaxValues, pps: SyntaxValues): Coded {
  const width = numberAt(pps, 'pps_pic_width_in_luma_samples');
  const height = numberAt(pps, 'pps_pic_height_in_luma_samples');
  const isFullSize =
    width === sps.sps_pic_width_max_in_luma_samples && height === sps.sps_pic_height_max_in_luma_samples;
  return {
    width,
    height,
    crop: isFullSize ? cropIn(sps, 'sps_conf_win') : cropIn(pps, 'pps_conf_win'),
    profile: named(VVC_PROFILES, numberAt(sps, 'profile_tier_level', 'general_profile_idc')),
    tools: {},
    lateTools: {
      'palette coding': sps.sps_palette_enabled_flag,
      'the adaptive colour transform': sps.sps_act_enabled_flag,
      subpictures: sps.sps_num_subpics_minus1,
      'scaled references': pps.pps_scaling_window_explicit_signalling_flag || !isFullSize,
      'motion that wraps round': pps.pps_ref_wraparound_enabled_flag,
      'virtual boundaries': sps.sps_virtual_boundaries_enabled_flag,
    },
  };
}

function colourOf(vui: SyntaxValues = {}): VideoColour {
  const first = (...names: string[]): number | undefined =>
    names.map((name) => (vui[name] ?? vui[`vui_${name}`]) as number | undefined).find((value) => value !== undefined);
  const range = first('video_full_range_flag', 'full_range_flag');
  const colour = {
    isFullRange: range === undefined ? undefined : range === 1,
    primaries: first('colour_primaries'),
    transfer: first('transfer_characteristics'),
    matrix: first('matrix_coeffs', 'matrix_coefficients'),
    chromaLocation: first('chroma_sample_loc_type_frame', 'chroma_sample_loc_type_top_field'),
  };
  return Object.fromEntries(Object.entries(colour).filter(([, value]) => value !== undefined));
}

/** Throws a `StreamError` for a size that no picture can have. */
export function formatOf(codec: Codec, sps: SyntaxValues, pps: SyntaxValues): VideoFormat {
  const coded = { avc, hevc, vvc }[codec](sps, pps);
  const chroma = CHROMAS[numberAt(sps, codec === 'vvc' ? 'sps_chroma_format_idc' : 'chroma_format_idc')]!;
  const [left = 0, right = 0, top = 0, bottom = 0] = coded.crop;
  const [across, down] = [chroma === '420' || chroma === '422' ? 2 : 1, chroma === '420' ? 2 : 1];
  const width = coded.width - (left + right) * across;
  const height = coded.height - (top + bottom) * down;
  if (width < 1 || height < 1) throw invalid('video.size', `the parameter sets give a picture of ${width}x${height}`);
  requireWithin('samples in an atlas or picture', coded.width * coded.height);
  const [undecodableTool, lateTool] = [coded.tools, coded.lateTools ?? {}].map((tools) =>
    Object.keys(tools).find((tool) => tools[tool]),
  );
  return {
    width,
    height,
    bitDepth: 8 + numberAt(sps, codec === 'vvc' ? 'sps_bitdepth_minus8' : 'bit_depth_luma_minus8'),
    chroma,
    colour: colourOf(structAt(sps, 'vui_parameters')),
    profile: coded.profile,
    ...(undecodableTool && { undecodableTool }),
    ...(lateTool && { lateTool }),
    ...(coded.crop.some(Boolean) && {
      codedSize: { width: coded.width, height: coded.height },
      cropOffset: { x: left * across, y: top * down },
    }),
  };
}
