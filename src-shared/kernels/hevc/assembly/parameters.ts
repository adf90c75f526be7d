// What the caller sets. A name with underscores is a syntax element, and is 0 where it is absent.

export let width = 0;
export let height = 0;
/** ChromaArrayType, and log2 of SubWidthC and SubHeightC. */
export let chromaType = 0;
export let chromaShiftX = 0;
export let chromaShiftY = 0;
export let lumaDepth = 0;
export let chromaDepth = 0;
export let ctbLog2 = 0;
export let minCbLog2 = 0;
export let minTbLog2 = 0;
export let maxTbLog2 = 0;
export let max_transform_hierarchy_depth_inter = 0;
export let max_transform_hierarchy_depth_intra = 0;
export let scaling_list_enabled_flag = 0;
export let amp_enabled_flag = 0;
export let pcm_enabled_flag = 0;
export let pcm_sample_bit_depth_luma_minus1 = 0;
export let pcm_sample_bit_depth_chroma_minus1 = 0;
export let log2_min_pcm_luma_coding_block_size_minus3 = 0;
export let log2_diff_max_min_pcm_luma_coding_block_size = 0;
export let pcm_loop_filter_disabled_flag = 0;
export let strong_intra_smoothing_enabled_flag = 0;
export let transform_skip_rotation_enabled_flag = 0;
export let transform_skip_context_enabled_flag = 0;
export let implicit_rdpcm_enabled_flag = 0;
export let explicit_rdpcm_enabled_flag = 0;
export let extended_precision_processing_flag = 0;
export let intra_smoothing_disabled_flag = 0;
export let persistent_rice_adaptation_enabled_flag = 0;
export let cabac_bypass_alignment_enabled_flag = 0;
export let palette_mode_enabled_flag = 0;
export let palette_max_size = 0;
export let delta_palette_max_predictor_size = 0;
export let intra_boundary_filtering_disabled_flag = 0;

export let sign_data_hiding_enabled_flag = 0;
export let constrained_intra_pred_flag = 0;
export let transform_skip_enabled_flag = 0;
export let cu_qp_delta_enabled_flag = 0;
export let diff_cu_qp_delta_depth = 0;
export let pps_cb_qp_offset = 0;
export let pps_cr_qp_offset = 0;
export let transquant_bypass_enabled_flag = 0;
export let entropy_coding_sync_enabled_flag = 0;
export let loop_filter_across_tiles_enabled_flag = 0;
export let log2_parallel_merge_level_minus2 = 0;
export let log2_max_transform_skip_block_size_minus2 = 0;
export let cross_component_prediction_enabled_flag = 0;
export let diff_cu_chroma_qp_offset_depth = 0;
export let chroma_qp_offset_list_len_minus1 = 0;
export let log2_sao_offset_scale_luma = 0;
export let log2_sao_offset_scale_chroma = 0;
export let residual_adaptive_colour_transform_enabled_flag = 0;
/** TwoVersionsOfCurrDecPicFlag */
export let hasTwoVersions = 0;
export let initialPaletteSize = 0;

export let slice_type = 0;
export let slice_sao_luma_flag = 0;
export let slice_sao_chroma_flag = 0;
export let mvd_l1_zero_flag = 0;
export let cabac_init_flag = 0;
export let five_minus_max_num_merge_cand = 0;
export let slice_cb_qp_offset = 0;
export let slice_cr_qp_offset = 0;
export let cu_chroma_qp_offset_enabled_flag = 0;
export let sliceQp = 0;
export let sliceNumber = 0;
export let segmentNumber = 0;
export let activeCount0 = 0;
export let activeCount1 = 0;
export let hasWholeVectors = 0;
export let lumaWeightLog2 = 0;
export let chromaWeightLog2 = 0;
/** The motion field of the collocated picture, or 0. */
export let collocated: usize = 0;
/** The list that is taken of a collocated block with two; -1 for the list that is being derived. */
export let collocatedList = 0;
export let isDeblocked = 0;
export let filtersAcrossSlices = 0;
export let betaOffset = 0;
export let tcOffset = 0;

/** In coding tree blocks; the right and bottom ones lie just outside. */
export let tileLeft = 0;
export let tileTop = 0;
export let tileRight = 0;
export let tileBottom = 0;

/** The planes of the current picture, one behind the other, at two bytes a sample. 0 to make no samples. */
export let samples: usize = 0;
/** Where the current picture's motion is kept for later ones. 0 to derive no motion. */
export let motionField: usize = 0;
export let isRecording = 0;

/** 16 entries of list 0, then 16 of list 1; see `Reference`. */
export const references = memory.data(32 * 40, 16);
/** ScalingFactor as bytes: by size, then by matrix, each in raster order. */
export const scalingFactors = memory.data(6 * (16 + 64 + 256 + 1024), 16);
/** Pairs of 32-bit offsets for Cb and Cr. */
export const chromaOffsetList = memory.data(6 * 8, 16);
/** The 32-bit QP offsets of the three planes under the adaptive colour transform, those of the slice included. */
export const colourTransformOffsets = memory.data(3 * 4, 16);
/** Four 16-bit values for each colour, of which three count. */
export const initialPalette = memory.data(128 * 8, 16);
