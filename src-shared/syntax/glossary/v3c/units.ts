import type { Glossary } from '../types';

export const glossary: Glossary = {
  'V3C C.2.3': {
    sample_stream_v3c_header: 'The first byte of the file, which gives the width of the size fields.',
    ssvh_unit_size_precision_bytes_minus1: 'Bytes in each V3C unit size field, less 1.',
    ssvh_reserved_zero_5bits: 'Reserved; writers put 0.',
  },
  'V3C C.2.4': {
    ssvu_v3c_unit_size: 'Bytes in the V3C unit that follows, its header included.',
  },
  'V3C D.2.3': {
    sample_stream_nal_header: 'The first byte of an atlas sub-bitstream, which gives the width of its size fields.',
    ssnh_unit_size_precision_bytes_minus1: 'Bytes in each NAL unit size field, less 1.',
    ssnh_reserved_zero_5bits: 'Reserved; writers put 0.',
  },
  'V3C D.2.4': {
    ssnu_nal_unit_size: 'Bytes in the NAL unit that follows, its header included.',
  },
  'V3C 8.4.2.2': {
    v3c_unit_header: 'Four bytes that say what the unit carries and which sub-bitstream it belongs to.',
    vuh_unit_type: 'What the unit carries: a parameter set, atlas data or one kind of video.',
    vuh_v3c_parameter_set_id: 'The V3C parameter set that governs this unit.',
    vuh_atlas_id: 'The atlas that this unit belongs to.',
    vuh_attribute_index: "Which of the atlas's attributes this video carries.",
    vuh_attribute_partition_index: "Which group of the attribute's channels this video carries.",
    vuh_map_index: 'The map in this video; 0 where all maps share one video.',
    vuh_auxiliary_video_flag: '1: the video holds only RAW and EOM points.',
    vuh_reserved_zero_12bits: 'Fills the header to four bytes; writers put 0.',
    vuh_reserved_zero_17bits: 'Fills the header to four bytes; writers put 0.',
    vuh_reserved_zero_23bits: 'Fills the header to four bytes; writers put 0.',
    vuh_reserved_zero_27bits: 'Fills the header to four bytes; writers put 0.',
  },
  'V3C 8.4.3': {
    alignment_bit_equal_to_one: 'A 1 that opens the padding to a byte boundary.',
    alignment_bit_equal_to_zero: 'Zeros up to the next byte boundary.',
  },
  'V3C 8.4.5.2': {
    nal_unit_header: 'Two bytes that give the type and the layers of a NAL unit.',
    rbsp_byte: 'The payload of a NAL unit whose type or layer has no known syntax.',
    nal_forbidden_zero_bit: 'Always 0.',
    nal_unit_type: 'What the NAL unit holds; for a tile, also what kind of frame it belongs to.',
    nal_layer_id: 'The layer of the NAL unit; 0 in present editions.',
    nal_temporal_id_plus1: 'The temporal sub-layer, plus 1. Higher sub-layers can be dropped.',
  },
  'V3C 8.4.6.5': {
    access_unit_delimiter_rbsp: 'Marks the start of an access unit.',
    aframe_type: 'Which tile types may occur in the frame that follows.',
  },
  'V3C 8.4.6.6': {
    end_of_sequence_rbsp: 'Ends a coded atlas sequence; the next frame is a random access point.',
  },
  'V3C 8.4.6.7': {
    end_of_atlas_sub_bitstream_rbsp: 'Says that no more NAL units follow in the sub-bitstream.',
  },
  'V3C 8.4.6.8': {
    filler_data_rbsp: 'Padding that a decoder throws away.',
    ff_byte: 'A padding byte, 0xFF.',
  },
  'V3C 8.4.6.10': {
    rbsp_stop_one_bit: 'A 1 that marks the end of the syntax in a NAL unit.',
    rbsp_alignment_zero_bit: 'Zeros up to the next byte boundary.',
    leftover_bits: 'Bits behind the end of the syntax, where there should be none.',
  },
};
