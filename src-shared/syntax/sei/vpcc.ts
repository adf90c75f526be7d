// Elements are kept by their place in the message; the text indexes them by attribute or instance.
import type { Coder } from '../../bits/coder';

export interface AttributeTransformation {
  atp_cancel_flag: number;
  atp_num_attribute_updates?: number;
  atp_attribute_idx?: number[];
  atp_dimension_minus1?: number[];
  atp_scale_params_enabled_flag?: number[][];
  atp_offset_params_enabled_flag?: number[][];
  atp_attribute_scale_minus1?: number[][];
  atp_attribute_offset?: number[][];
  atp_persistence_flag?: number;
}

/** 23090-5, H.20.2.17 */
export function attribute_transformation_params(s: Coder<AttributeTransformation>): void {
  if (s.flag('atp_cancel_flag')) return;
  const count = s.ue('atp_num_attribute_updates');
  for (let j = 0; j < count; j++) {
    s.u(['atp_attribute_idx', j], 8);
    const last = s.u(['atp_dimension_minus1', j], 8);
    for (let i = 0; i <= last; i++) {
      const hasScale = s.flag(['atp_scale_params_enabled_flag', j, i]);
      const hasOffset = s.flag(['atp_offset_params_enabled_flag', j, i]);
      if (hasScale) s.u(['atp_attribute_scale_minus1', j, i], 32, { preset: 2 ** 16 - 1 });
      if (hasOffset) s.i(['atp_attribute_offset', j, i], 32);
    }
  }
  s.flag('atp_persistence_flag');
}

export type Instances<P extends string> = Record<
  `${P}_${'persistence_flag' | 'reset_flag' | 'instances_updated'}`,
  number
> &
  Partial<Record<`${P}_${'instance_index' | 'instance_cancel_flag' | 'method_type'}`, number[]>>;

/** The frame that occupancy synthesis and geometry smoothing share. `parameters` codes those of method 1. */
function instances(s: Coder, prefix: string, method: string, parameters: (i: number) => void): void {
  s.flag(`${prefix}_persistence_flag`, { preset: 1 });
  s.flag(`${prefix}_reset_flag`);
  const count = s.u(`${prefix}_instances_updated`, 8, { preset: 1 });
  for (let i = 0; i < count; i++) {
    s.u([`${prefix}_instance_index`, i], 8, { preset: i });
    if (s.flag([`${prefix}_instance_cancel_flag`, i])) continue;
    if (s.ue([`${prefix}_method_type`, i], { max: 1, preset: 1, meaning: ['none', method] }) === 1) parameters(i);
  }
}

export type OccupancySynthesis = Instances<'os'> &
  Record<`os_${'log2_threshold' | 'passes_count' | 'filter_size'}_minus1`, number[]>;

/** 23090-5, H.20.2.18 */
export function occupancy_synthesis(s: Coder): void {
  instances(s, 'os', 'patch border filtering', (i) => {
    s.u(['os_log2_threshold_minus1', i], 2, { preset: 1 });
    s.u(['os_passes_count_minus1', i], 2, { preset: 1 });
    s.u(['os_filter_size_minus1', i], 3, { preset: 3 });
  });
}

export type GeometrySmoothing = Instances<'gs'> &
  Record<`gs_${'filter_eom_points_flag' | 'grid_size_minus2' | 'threshold'}`, number[]>;

/** 23090-5, H.20.2.19. The grid size has 7 bits in TMC2 and 5 in the text. */
export function geometry_smoothing(s: Coder, isTmc2: boolean): void {
  instances(s, 'gs', 'grid smoothing', (i) => {
    s.flag(['gs_filter_eom_points_flag', i]);
    s.u(['gs_grid_size_minus2', i], isTmc2 ? 7 : 5, { preset: 6 });
    s.u(['gs_threshold', i], 8, { preset: 64 });
  });
}

type PerInstance =
  | 'instance_index'
  | 'instance_cancel_flag'
  | 'method_type'
  | 'filter_eom_points_flag'
  | 'grid_size_minus2';

export interface AttributeSmoothing extends Partial<
  Record<`as_${PerInstance | `threshold${'' | '_variation' | '_difference'}`}`, number[][]>
> {
  as_persistence_flag: number;
  as_reset_flag: number;
  as_num_attributes_updated: number;
  as_attribute_idx?: number[];
  as_attribute_smoothing_cancel_flag?: number[];
  as_instances_updated?: number[];
}

/** 23090-5, H.20.2.20 */
export function attribute_smoothing(s: Coder<AttributeSmoothing>): void {
  s.flag('as_persistence_flag', { preset: 1 });
  s.flag('as_reset_flag');
  const attributeCount = s.ue('as_num_attributes_updated', { preset: 1 });
  for (let j = 0; j < attributeCount; j++) {
    s.u(['as_attribute_idx', j], 7);
    s.flag(['as_attribute_smoothing_cancel_flag', j]);
    const count = s.u(['as_instances_updated', j], 8, { preset: 1 });
    for (let i = 0; i < count; i++) {
      s.u(['as_instance_index', j, i], 8, { preset: i });
      if (s.flag(['as_instance_cancel_flag', j, i])) continue;
      if (s.ue(['as_method_type', j, i], { max: 1, preset: 1, meaning: ['none', 'grid smoothing'] }) !== 1) continue;
      s.flag(['as_filter_eom_points_flag', j, i]);
      s.u(['as_grid_size_minus2', j, i], 5, { preset: 2 });
      for (const name of ['as_threshold', 'as_threshold_variation', 'as_threshold_difference'] as const)
        s.u([name, j, i], 8, { preset: 10 });
    }
  }
}
