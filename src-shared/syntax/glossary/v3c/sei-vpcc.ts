import type { Glossary } from '../types';

const instances = (prefix: string, what: string): Record<string, string> => ({
  [`${prefix}_persistence_flag`]: '1: holds for later frames too.',
  [`${prefix}_reset_flag`]: `1: all earlier settings for ${what} are dropped first.`,
  [`${prefix}_instances_updated`]: 'The number of alternative settings in this message.',
  [`${prefix}_instance_index`]: 'The number of one setting, among which a decoder chooses.',
  [`${prefix}_instance_cancel_flag`]: '1: this setting is withdrawn.',
  [`${prefix}_method_type`]: `The method of ${what}.`,
});

export const glossary: Glossary = {
  'V3C H.20.3.18': {
    attribute_transformation_params: 'A scale and an offset for the values of attributes.',
    atp_cancel_flag: '1: withdraws all earlier scales and offsets.',
    atp_num_attribute_updates: 'The number of attributes in this message.',
    atp_attribute_idx: 'The attribute that this entry is about.',
    atp_dimension_minus1: 'The number of its channels, less 1.',
    atp_scale_params_enabled_flag: '1: this channel has a scale.',
    atp_offset_params_enabled_flag: '1: this channel has an offset.',
    atp_attribute_scale_minus1: "What the channel's values are multiplied by, less 1.",
    atp_attribute_offset: 'What is then added to them.',
    atp_persistence_flag: '1: holds for later frames too.',
  },
  'V3C H.20.3.19': {
    occupancy_synthesis: 'How to refine the edges of patches when the occupancy is coarser than the atlas.',
    ...instances('os', 'occupancy synthesis'),
    os_log2_threshold_minus1:
      'The base 2 logarithm of the distance within which border points count as neighbours, less 1.',
    os_passes_count_minus1: 'How often the filter runs, less 1.',
    os_filter_size_minus1: 'The length of the filter window, less 1.',
  },
  'V3C H.20.3.20': {
    geometry_smoothing: 'How to move points at the seams between patches.',
    ...instances('gs', 'geometry smoothing'),
    gs_filter_eom_points_flag: '1: EOM points are smoothed too.',
    gs_grid_size_minus2: 'The side of a cell of the smoothing grid, less 2.',
    gs_threshold: 'How far from its neighbourhood a point must lie to be moved.',
  },
  'V3C H.20.3.21': {
    attribute_smoothing: 'How to blend attributes at the seams between patches.',
    ...instances('as', 'attribute smoothing'),
    as_num_attributes_updated: 'The number of attributes in this message.',
    as_attribute_idx: 'The attribute that this entry is about.',
    as_attribute_smoothing_cancel_flag: '1: all settings for this attribute are withdrawn.',
    as_filter_eom_points_flag: '1: EOM points are smoothed too.',
    as_grid_size_minus2: 'The side of a cell of the smoothing grid, less 2.',
    as_threshold: 'How much a value must change for it to be replaced, at 8 bits.',
    as_threshold_variation: 'A limit on the spread of values for a cell to be used, at 8 bits.',
    as_threshold_difference: 'A limit on the difference of values for a cell to be used, at 8 bits.',
  },
  'V3C, second edition': {
    vpcc_registered_sei_message: 'A V-PCC message with a registered sub-type, which is kept as bytes.',
    vpcc_registered_payload_byte: 'Its bytes, as they are.',
  },
};
