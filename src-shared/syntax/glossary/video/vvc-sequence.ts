import { families } from '../families';

export const glossary = families({
  'H.266, 7.4.3.4': {
    '{sps,pps}_log2_ctu_size_minus5': 'Log2 of the side of a coding tree block, minus 5.',
    sps_ptl_dpb_hrd_params_present_flag: 'Whether profile and buffer needs are given here.',
    sps_ref_pic_resampling_enabled_flag: 'Whether reference pictures may be of another size.',
    sps_res_change_in_clvs_allowed_flag: 'Whether the picture size may change within a sequence.',
    'sps_pic_{width,height}_max_in_luma_samples': 'The greatest $1 of a picture before cropping.',
    sps_subpic_info_present_flag: 'Whether pictures are divided into subpictures.',
    '{sps,pps}_num_subpics_minus1': 'The number of subpictures, minus 1.',
    sps_independent_subpics_flag: 'Whether every subpicture decodes on its own.',
    sps_subpic_same_size_flag: 'Whether all subpictures are as large as the first.',
    'sps_subpic_ctu_top_left_{x:column,y:row}': "The $1 of a subpicture's first coding tree block.",
    'sps_subpic_{width,height}_minus1': 'The $1 of a subpicture in coding tree blocks, minus 1.',
    sps_subpic_treated_as_pic_flag: 'Whether prediction stays within the subpicture.',
    sps_loop_filter_across_subpic_enabled_flag: 'Whether loop filters reach across its borders.',
    '{sps,pps}_subpic_id_len_minus1': 'The bits in a subpicture ID, minus 1.',
    sps_subpic_id_mapping_explicitly_signalled_flag: 'Whether subpictures have IDs other than their indices.',
    '{sps,pps}_subpic_id_mapping_present_flag': 'Whether the subpicture IDs follow here.',
    '{sps,pps,sh}_subpic_id': 'The ID of a subpicture.',
    sps_bitdepth_minus8: 'The bits in a sample, minus 8.',
    sps_entry_point_offsets_present_flag: 'Whether slices say where their tiles and rows start.',
    sps_poc_msb_cycle_flag: 'Whether pictures may give the high bits of their order count.',
    sps_poc_msb_cycle_len_minus1: 'How many such bits there are, minus 1.',
    'sps_num_extra_{ph:picture,sh:slice}_bytes': 'The bytes of flags that announce reserved bits in $1 headers.',
    'sps_extra_{ph:picture,sh:slice}_bit_present_flag': 'Whether $1 headers have this reserved bit.',
    'sps_sublayer_{dpb_params:picture buffer,cpb_params_present:bit buffer}_flag':
      'Whether each sub-layer has its own $1 parameters.',
    dpb_parameters: 'How many pictures a decoder must hold.',
    '{sps_partition_constraints_override_enabled,ph_partition_constraints_override}_flag':
      'Whether a picture header may set, or sets, its own limits on splitting blocks.',
    '{sps,ph}_log2_diff_min_qt_min_cb_{intra_slice_luma:intra luma,intra_slice_chroma:intra chroma,inter_slice:inter}':
      'How often the smallest block doubles to give the smallest quadtree leaf ($2).',
    '{sps,ph}_max_mtt_hierarchy_depth_{intra_slice_luma:intra luma,intra_slice_chroma:intra chroma,inter_slice:inter}':
      'How often a quadtree leaf may be split in two or three ($2).',
    '{sps,ph}_log2_diff_max_{bt:two,tt:three}_min_qt_{intra_slice_luma:intra luma,intra_slice_chroma:intra chroma,inter_slice:inter}':
      'How often the smallest leaf doubles to give the largest block that may be split in $2 ($3).',
    sps_qtbtt_dual_tree_intra_flag: 'Whether intra slices split luma and chroma separately.',
    sps_max_luma_transform_size_64_flag: 'Whether transforms reach 64 samples, not 32.',
    sps_log2_transform_skip_max_size_minus2: 'Log2 of the side of the largest untransformed block, minus 2.',
    'sps_{gdr:gradual decoding refresh,bdpcm:block-based DPCM,mts:a choice of transforms,explicit_mts_intra:a signalled transform in intra blocks,explicit_mts_inter:a signalled transform in inter blocks,lfnst:the low-frequency secondary transform,joint_cbcr:one residual for both chroma planes}_enabled_flag':
      'Whether the video may use $1.',
    'sps_{alf:the adaptive loop filter,ccalf:the cross-component loop filter,lmcs:luma mapping with chroma scaling,ladf:deblocking that adapts to brightness,dep_quant:dependent quantization,virtual_boundaries:lines that loop filters do not cross}_enabled_flag':
      'Whether the video may use $1.',
    'sps_{inter_layer_prediction:prediction from other layers,sbtmvp:temporal motion prediction by sub-block,amvr:adaptive motion vector resolution,bdof:bi-directional optical flow,smvd:symmetric motion differences,dmvr:motion refinement in the decoder,mmvd:merging with a motion difference,sbt:transforms of part of a block}_enabled_flag':
      'Whether the video may use $1.',
    'sps_{affine:affine motion,6param_affine:affine motion with six parameters,affine_amvr:adaptive resolution for affine motion,affine_prof:optical flow on affine prediction,bcw:block weights in bi-prediction,ciip:combined inter and intra prediction,gpm:geometric partitions,mmvd_fullpel_only:merge differences in whole samples}_enabled_flag':
      'Whether the video may use $1.',
    'sps_{isp:intra sub-partitions,mrl:intra prediction from farther lines,mip:matrix intra prediction,cclm:chroma predicted from luma,palette:palette coding,act:the adaptive colour transform,ibc:intra block copy}_enabled_flag':
      'Whether the video may use $1.',
    '{sps,pps}_ref_wraparound_enabled_flag': 'Whether motion wraps round from one side of the picture to the other.',
    sps_same_qp_table_for_chroma_flag: 'Whether one table maps the quantization parameter for all chroma.',
    sps_qp_table_start_minus26: 'Where the chroma quantization table starts, minus 26.',
    sps_num_points_in_qp_table_minus1: 'The points in the table, minus 1.',
    sps_delta_qp_in_val_minus1: 'The step in luma quantization to the next point, minus 1.',
    sps_delta_qp_diff_val: 'Gives the step in chroma quantization, by exclusive or with the luma step.',
    sps_idr_rpl_present_flag: 'Whether IDR slices have reference lists too.',
    sps_rpl1_same_as_rpl0_flag: 'Whether list 1 has the same candidates as list 0.',
    sps_num_ref_pic_lists: 'The number of candidates for a reference list.',
    'sps_{bdof:bi-directional optical flow,dmvr:motion refinement,prof:optical flow on affine prediction}_control_present_in_ph_flag':
      'Whether a picture may turn off $1.',
    'sps_{six_minus_max_num:6 minus the number of,five_minus_max_num_subblock:5 minus the number of sub-block,six_minus_max_num_ibc:6 minus the number of block copy}_merge_cand':
      '$1 merge candidates.',
    sps_max_num_merge_cand_minus_max_num_gpm_cand: 'How many fewer merge candidates geometric partitions have.',
    'sps_chroma_{horizontal,vertical}_collocated_flag':
      'Whether prediction takes chroma to have no $1 shift against luma.',
    sps_min_qp_prime_ts: 'Gives the lowest quantization parameter of untransformed blocks.',
    sps_num_ladf_intervals_minus2: 'The ranges of brightness that deblocking tells apart, minus 2.',
    'sps_ladf{_lowest_interval:the darkest range,:a range}_qp_offset':
      'What deblocking adds to the quantization parameter in $1.',
    sps_ladf_delta_threshold_minus1: 'The width of a range of brightness, minus 1.',
    'sps_scaling_matrix_for_{lfnst:the secondary transform,alternative_colour_space:one of the two colour spaces}_disabled_flag':
      'Whether scaling lists are off for blocks in $1.',
    sps_scaling_matrix_designated_colour_space_flag: 'The colour space in which scaling lists apply.',
    '{sps,ph}_virtual_boundaries_present_flag': 'Whether the lines that loop filters do not cross follow here.',
    '{sps,ph}_num_{ver:vertical,hor:horizontal}_virtual_boundaries': 'The number of $2 lines.',
    '{sps,ph}_virtual_boundary_pos_{x,y}_minus1': 'The $2 of a line in units of 8 samples, minus 1.',
    sps_vui_payload_size_minus1: 'The bytes in the VUI, minus 1.',
    sps_extension_7bits: 'Announces extensions of later editions.',
    sps_extended_precision_flag: 'Whether coefficients may have more than 16 bits.',
    sps_ts_residual_coding_rice_present_in_sh_flag:
      'Whether slices set the Rice parameter for blocks without a transform.',
    sps_rrc_rice_extension_flag: 'Whether Rice parameters are derived in the way for high bit depths.',
    sps_persistent_rice_adaptation_enabled_flag: 'Whether Rice parameters learn from earlier blocks.',
    sps_reverse_last_sig_coeff_enabled_flag: "Whether slices may place a block's last coefficient from its far corner.",
    '{sps,pps}_extension_flag': 'Whether extensions follow.',
  },
  'H.266, 7.4.4 and 7.4.6': {
    ptl_frame_only_constraint_flag: '1 if no picture is a field.',
    ptl_multilayer_enabled_flag: 'Whether there may be more than one layer.',
    ptl_num_sub_profiles: 'The number of sub-profiles.',
    general_sub_profile_idc: 'A registered sub-profile that the video conforms to.',
    general_constraints_info: 'Tools that the video promises not to use.',
    gci_present_flag: 'Whether there are such promises.',
    'gci_{constraint:the first edition,additional:later editions}_bits': 'The promises that $1 can make.',
    gci_num_additional_bits: 'The bits that later editions add.',
    general_same_pic_timing_in_all_ols_flag: 'Whether one timing message serves all sets of output layers.',
  },
  'H.266, 7.4.10 and 7.4.11': {
    ref_pic_lists: 'The two reference lists of the picture.',
    ref_pic_list_struct: 'A list of reference pictures.',
    num_ref_entries: 'The entries in the list.',
    ltrp_in_header_flag: 'Whether the order counts of long-term entries come in the header.',
    inter_layer_ref_pic_flag: 'Whether the entry is a picture of another layer.',
    ilrp_idx: 'Which layer that is.',
    st_ref_pic_flag: '1 for a short-term entry.',
    abs_delta_poc_st: 'Gives the distance in order count from the entry before.',
    strp_entry_sign_flag: 'The direction of that distance.',
    '{rpls_,}poc_lsb_lt': "The low bits of a long-term picture's order count.",
    rpl_sps_flag: 'Whether the list is one of those in the SPS.',
    rpl_idx: 'Which of them.',
    delta_poc_msb_cycle_present_flag: 'Whether the high bits of the long-term order count follow.',
    delta_poc_msb_cycle_lt: 'Gives those high bits, as a difference.',
  },
});
