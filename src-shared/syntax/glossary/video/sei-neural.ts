import { families } from '../families';

export const glossary = families({
  'H.274, 8.28.2': {
    nn_post_filter_characteristics:
      'A neural network that a player may run on the pictures. V3C decoding does not run it.',
    nnpfc_purpose: 'A bit for each thing that the filter does.',
    nnpfc_base_flag: '1 for a base filter, 0 for an update to one.',
    nnpfc_mode_idc: 'Where the network is.',
    nnpfc_tag_uri: 'Names the format of the network.',
    nnpfc_uri: 'Names the network. It is never fetched.',
    nnpfc_property_present_flag: "Whether the filter's input, output and cost are described.",
    nnpfc_num_input_pics_minus1: 'The pictures that it takes at once, minus 1.',
    nnpfc_input_pic_filtering_flag: 'Whether it gives a filtered form of this input picture.',
    nnpfc_absent_input_pic_zero_flag: '1 if zeros stand in for a missing picture, 0 if the nearest picture does.',
    nnpfc_out_sub_c_flag: '1 for 4:4:4 output, 0 for 4:2:2.',
    nnpfc_out_colour_format_idc: 'The chroma format of colourized output.',
    'nnpfc_pic_{width,height}_{num:numerator,denom:denominator}_minus1':
      'The $2 of the factor by which the $1 is scaled, minus 1.',
    nnpfc_interpolated_pics: 'The new pictures between this input picture and the next.',
    nnpfc_component_last_flag: 'Whether channels are the last dimension of the tensors.',
    'nnpfc_{inp:input,out:output}_format_idc': 'The kind of numbers in the $1 tensor.',
    'nnpfc_{inp:input,out:output}_order_idc': 'The channels of the $1 tensor.',
    'nnpfc_{inp:input,out:output}_tensor_{luma,chroma}_bitdepth_minus8':
      'The bits in a $2 value of the $1 tensor, minus 8.',
    nnpfc_auxiliary_inp_idc: 'Whether the input has a further channel, for the strength of filtering.',
    nnpfc_overlap: 'The samples by which neighbouring input patches overlap.',
    nnpfc_constant_patch_size_flag: 'Whether the filter takes only one size of patch.',
    'nnpfc_patch_{width,height}_minus1': 'The $1 of a patch, minus 1.',
    'nnpfc_extended_patch_{width,height}_cd_delta_minus1':
      "Gives the number of which a patch's $1 with overlap must be a multiple.",
    nnpfc_padding_type: 'What stands in for samples outside the picture.',
    'nnpfc_{luma,cb:Cb,cr:Cr}_padding_val': 'The fixed value for $1.',
    nnpfc_complexity_info_present_flag: 'Whether the cost of the network follows.',
    nnpfc_parameter_type_idc: 'The kind of its parameters: 0 integers, 1 also floating point, 2 binary.',
    nnpfc_log2_parameter_bit_length_minus3: 'Log2 of the most bits in a parameter, minus 3.',
    nnpfc_num_parameters_idc: 'Gives a bound on the number of parameters; 0 if unknown.',
    nnpfc_num_kmac_operations_idc: 'Thousands of multiplications for each sample, at most; 0 if unknown.',
    nnpfc_total_kilobyte_size: 'The size of the parameters in kilobytes; 0 if unknown.',
    nnpfc_num_metadata_extension_bits: 'The bits that later editions add.',
    nnpfc_reserved_metadata_extension: 'Data of later editions.',
    nnpfc_payload_byte: 'The network, coded as in ISO/IEC 15938-17.',
  },
  'H.274, 8.28.3': {
    nn_post_filter_activation: 'Turns a neural post-filter on or off.',
    nnpfa_target_id: 'The ID of the filter.',
    nnpfa_target_base_flag: '1 for the base filter, 0 for its last update.',
    'nnpfa_no_{prev:before,foll:after}_clvs_flag': '1 if the filter takes no pictures from the sequence $1.',
    nnpfa_num_output_entries: 'The number of output flags.',
    nnpfa_output_flag: 'Whether this filtered picture is output.',
  },
});
