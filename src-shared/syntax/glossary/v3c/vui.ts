import type { Glossary } from '../types';

const resolution = (component: string): Record<string, string> => ({
  [`mcv_${component}_resolution_present_flag`]: `1: the largest size of the ${component} video follows.`,
  [`mcv_${component}_width`]: `No ${component} picture is wider than this.`,
  [`mcv_${component}_height`]: `No ${component} picture is higher than this.`,
});

export const glossary: Glossary = {
  'V3C G.3.1': {
    vui_parameters: 'Facts for players that decoding does not need: timing, limits, axes and units.',
    vui_timing_info_present_flag: '1: the clock of the stream follows.',
    vui_num_units_in_tick: 'The length of a clock tick, usually one frame, in units of the time scale.',
    vui_time_scale: 'Time units in one second.',
    vui_poc_proportional_to_timing_flag: '1: output times follow from the order counts.',
    vui_num_ticks_poc_diff_one_minus1: 'Clock ticks for each step of the order count, less 1.',
    vui_hrd_parameters_present_flag: '1: the buffer model of the atlas data follows.',
    vui_tile_restrictions_present_flag: '1: promises about tiles follow.',
    vui_fixed_atlas_tile_structure_flag: '1: all atlas frames are tiled alike.',
    vui_fixed_video_tile_structure_flag: '1: all pictures of each video are tiled alike.',
    vui_constrained_tiles_across_v3c_components_idc: 'How the tiles of the videos line up with those of the atlas.',
    vui_max_num_tiles_per_atlas_minus1: 'The most tiles in any atlas frame, less 1.',
    vui_max_coded_video_resolution_present_flag: '1: the largest picture sizes follow.',
    vui_coordinate_system_parameters_present_flag: '1: the directions of the axes follow.',
    vui_unit_in_metres_flag: '1: scene units are metres.',
    vui_display_box_info_present_flag: '1: a box round what should be shown follows.',
    vui_display_box_origin: 'The lowest corner of the display box along one axis.',
    vui_display_box_size: 'The extent of the display box along one axis.',
    vui_anchor_point_present_flag: '1: the point by which the content is placed in a scene follows.',
    vui_anchor_point: 'The anchor point along one axis.',
  },
  'V3C G.3.2': {
    hrd_parameters: 'The bit rates and buffer sizes at which the atlas data can be delivered in time.',
    hrd_nal_parameters_present_flag: '1: there are schedules for all atlas data (Type II).',
    hrd_acl_parameters_present_flag: '1: there are schedules for tiles and filler alone (Type I).',
    hrd_bit_rate_scale: 'Bit rates count in steps of 64 times 2 to this power.',
    hrd_cab_size_scale: 'Buffer sizes count in steps of 16 times 2 to this power.',
    hrd_fixed_atlas_rate_general_flag: '1: frames are output at even intervals, also from one sequence to the next.',
    hrd_fixed_atlas_rate_within_cas_flag: '1: frames are output at even intervals within a sequence.',
    hrd_elemental_duration_in_tc_minus1: 'Clock ticks from one output to the next, less 1.',
    hrd_low_delay_flag: '1: a large frame may be removed later than it is due.',
    hrd_cab_cnt_minus1: 'The number of delivery schedules, less 1.',
  },
  'V3C G.3.3': {
    hrd_sub_layer_parameters: 'The delivery schedules for all atlas data (0) or for tiles and filler (1).',
    hrd_bit_rate_value_minus1: 'The rate at which bits arrive, in scaled steps, less 1.',
    hrd_cab_size_value_minus1: 'The size of the coded atlas buffer, in scaled steps, less 1.',
    hrd_cbr_flag: '1: bits arrive without pause. 0: delivery may wait.',
  },
  'V3C G.3.4': {
    max_coded_video_resolution: 'The largest pictures that a player must be ready for.',
    ...resolution('occupancy'),
    ...resolution('geometry'),
    ...resolution('attribute'),
  },
  'V3C G.3.5': {
    coordinate_system_parameters: 'Which axes point forward, left and up.',
    csp_forward_axis: 'The axis along which forward lies.',
    csp_delta_left_axis_minus1: 'How many axes on from the forward axis the left axis is, less 1.',
    csp_forward_sign: '1: forward is the positive direction of its axis.',
    csp_left_sign: '1: left is the positive direction of its axis.',
    csp_up_sign: '1: up is the positive direction of its axis.',
  },
};
