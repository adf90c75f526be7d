import type { Coder } from '../../bits/coder';
import type { SyntaxValues } from '../../bits/field';
import { hrd_parameters, type HrdParameters } from './hrd';

/** 23090-5, G.2.4 */
function max_coded_video_resolution(s: Coder): void {
  const present = ['occupancy', 'geometry', 'attribute'].filter((component) =>
    s.flag(`mcv_${component}_resolution_present_flag`),
  );
  for (const component of present) {
    s.ue(`mcv_${component}_width`);
    s.ue(`mcv_${component}_height`);
  }
}

export interface CoordinateSystem {
  csp_forward_axis: number;
  csp_delta_left_axis_minus1: number;
  csp_forward_sign: number;
  csp_left_sign: number;
  csp_up_sign: number;
}

/** 23090-5, G.2.5 */
function coordinate_system_parameters(s: Coder<CoordinateSystem>): void {
  s.u('csp_forward_axis', 2, { max: 2, meaning: ['x', 'y', 'z'] });
  s.flag('csp_delta_left_axis_minus1');
  s.flag('csp_forward_sign', { preset: 1 });
  s.flag('csp_left_sign', { preset: 1 });
  s.flag('csp_up_sign', { preset: 1 });
}

export interface Vui {
  vui_timing_info_present_flag: number;
  vui_num_units_in_tick?: number;
  vui_time_scale?: number;
  vui_poc_proportional_to_timing_flag?: number;
  vui_num_ticks_poc_diff_one_minus1?: number;
  vui_hrd_parameters_present_flag?: number;
  hrd_parameters?: HrdParameters;
  vui_tile_restrictions_present_flag: number;
  vui_fixed_atlas_tile_structure_flag?: number;
  vui_fixed_video_tile_structure_flag?: number;
  vui_constrained_tiles_across_v3c_components_idc?: number;
  vui_max_num_tiles_per_atlas_minus1?: number;
  vui_max_coded_video_resolution_present_flag: number;
  max_coded_video_resolution?: SyntaxValues;
  vui_coordinate_system_parameters_present_flag: number;
  coordinate_system_parameters?: CoordinateSystem;
  vui_unit_in_metres_flag: number;
  vui_display_box_info_present_flag: number;
  vui_display_box_origin?: number[];
  vui_display_box_size?: number[];
  vui_anchor_point_present_flag: number;
  vui_anchor_point?: number[];
}

/** 23090-5, G.2.1. A draft, which TMIV 13 follows, has no flag for the largest video resolution. */
export function vui_parameters(s: Coder<Vui>, bitDepth3d: number, isDraft = false): void {
  if (s.flag('vui_timing_info_present_flag')) {
    s.u('vui_num_units_in_tick', 32, { min: 1 });
    s.u('vui_time_scale', 32, { min: 1, preset: 30 });
    if (s.flag('vui_poc_proportional_to_timing_flag')) s.ue('vui_num_ticks_poc_diff_one_minus1', { max: 2 ** 32 - 2 });
    if (s.flag('vui_hrd_parameters_present_flag')) s.struct('hrd_parameters', hrd_parameters);
  }
  if (s.flag('vui_tile_restrictions_present_flag')) {
    s.flag('vui_fixed_atlas_tile_structure_flag');
    s.flag('vui_fixed_video_tile_structure_flag');
    s.ue('vui_constrained_tiles_across_v3c_components_idc', {
      max: 4,
      meaning: ['unconstrained', 'in proportion', 'matching exactly', 'grouped by atlas tile', 'sharing edges'],
    });
    s.ue('vui_max_num_tiles_per_atlas_minus1');
  }
  if (s.flagIf(!isDraft, 'vui_max_coded_video_resolution_present_flag'))
    s.struct('max_coded_video_resolution', max_coded_video_resolution);
  if (s.flag('vui_coordinate_system_parameters_present_flag'))
    s.struct('coordinate_system_parameters', coordinate_system_parameters);
  s.flag('vui_unit_in_metres_flag');
  if (s.flag('vui_display_box_info_present_flag')) {
    for (let d = 0; d < 3; d++) {
      s.u(['vui_display_box_origin', d], bitDepth3d);
      s.u(['vui_display_box_size', d], bitDepth3d);
    }
  }
  if (s.flag('vui_anchor_point_present_flag')) for (let d = 0; d < 3; d++) s.u(['vui_anchor_point', d], bitDepth3d);
}
