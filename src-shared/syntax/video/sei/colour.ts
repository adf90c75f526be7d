import type { Coder } from '../../../bits/coder';
import { COLOUR_PRIMARIES, MATRIX_COEFFICIENTS, RANGES, TRANSFER_CHARACTERISTICS } from '../code-points';
import { colourDescription } from '../vui';
import { persistence, type SeiContext } from './context';

const COMPONENTS = [0, 1, 2];
const CHROMATICITY = { meaning: (value: number) => `${value / 50_000}` };
const LUMINANCE = { meaning: (value: number) => `${value / 10_000} cd/m²` };

/** H.274, 8.5.1 */
export function film_grain_characteristics(s: Coder, context: SeiContext): void {
  if (s.flag('fg_characteristics_cancel_flag')) return;
  s.u('fg_model_id', 2, { max: 1, meaning: ['frequency filtering', 'auto-regression'] });
  if (s.flag('fg_separate_colour_description_present_flag')) {
    s.u('fg_bit_depth_luma_minus8', 3);
    s.u('fg_bit_depth_chroma_minus8', 3);
    s.flag('fg_full_range_flag', { meaning: RANGES });
    colourDescription(s, 'fg_');
  }
  s.u('fg_blending_mode_id', 2, { max: 1, meaning: ['additive', 'multiplicative'] });
  s.u('fg_log2_scale_factor', 4);
  for (const c of COMPONENTS.filter((c) => s.flag(['fg_comp_model_present_flag', c]))) {
    const lastInterval = s.u(['fg_num_intensity_intervals_minus1', c], 8);
    const lastValue = s.u(['fg_num_model_values_minus1', c], 3, { max: 5 });
    for (let i = 0; i <= lastInterval; i++) {
      s.u(['fg_intensity_interval_lower_bound', c, i], 8);
      s.u(['fg_intensity_interval_upper_bound', c, i], 8);
      for (let j = 0; j <= lastValue; j++) s.se(['fg_comp_model_value', c, i, j]);
    }
  }
  persistence(s, context, 'fg_characteristics');
}

/** H.274, 8.9.1 */
export function mastering_display_colour_volume(s: Coder): void {
  for (const c of COMPONENTS) for (const axis of 'xy') s.u([`mdcv_display_primaries_${axis}`, c], 16, CHROMATICITY);
  for (const axis of 'xy') s.u(`mdcv_white_point_${axis}`, 16, CHROMATICITY);
  s.u('mdcv_max_display_mastering_luminance', 32, LUMINANCE);
  s.u('mdcv_min_display_mastering_luminance', 32, LUMINANCE);
}

/** H.274, 8.10.1 */
export function content_light_level_info(s: Coder): void {
  s.u('clli_max_content_light_level', 16);
  s.u('clli_max_pic_average_light_level', 16);
}

/** H.274, 8.12.1 */
export function alternative_transfer_characteristics(s: Coder): void {
  s.u('preferred_transfer_characteristics', 8, { meaning: TRANSFER_CHARACTERISTICS });
}

/** H.274, 8.13.1 */
export function ambient_viewing_environment(s: Coder): void {
  s.u('ambient_illuminance', 32, { min: 1, meaning: (value) => `${value / 10_000} lux` });
  for (const axis of 'xy') s.u(`ambient_light_${axis}`, 16, { ...CHROMATICITY, max: 50_000 });
}

/** H.274, 8.14.1 */
export function content_colour_volume(s: Coder): void {
  if (s.flag('ccv_cancel_flag')) return;
  s.flag('ccv_persistence_flag');
  const hasPrimaries = s.flag('ccv_primaries_present_flag');
  const luminances = ['min', 'max', 'avg'].filter((kind) => s.flag(`ccv_${kind}_luminance_value_present_flag`));
  s.fixed('ccv_reserved_zero_2bits', 2, 0);
  for (const c of hasPrimaries ? COMPONENTS : [])
    for (const axis of 'xy')
      s.i([`ccv_primaries_${axis}`, c], 32, { ...CHROMATICITY, min: -5_000_000, max: 5_000_000 });
  for (const kind of luminances) s.u(`ccv_${kind}_luminance_value`, 32);
}

/** H.274, 8.26.1 */
export function colour_transform_info(s: Coder): void {
  s.ue('colour_transform_id');
  if (s.flag('colour_transform_cancel_flag')) return;
  s.flag('colour_transform_persistence_flag');
  if (s.flag('colour_transform_video_signal_info_present_flag')) {
    s.flag('colour_transform_full_range_flag', { meaning: RANGES });
    s.u('colour_transform_primaries', 8, { meaning: COLOUR_PRIMARIES });
    s.u('colour_transform_transfer_function', 8, { meaning: TRANSFER_CHARACTERISTICS });
    s.u('colour_transform_matrix_coefficients', 8, { meaning: MATRIX_COEFFICIENTS });
  }
  const bitDepth = s.u('colour_transform_bit_depth_minus8', 4) + 8;
  const log2Points = s.u('colour_transform_log2_number_of_points_per_lut_minus1', 3) + 1;
  const isInferred =
    s.flag('colour_transform_cross_component_flag') && s.flag('colour_transform_cross_comp_inferred_flag');
  const bitCount = 2 + bitDepth - log2Points;
  const lut = (c: number): void => {
    for (let i = 0; i <= 2 ** log2Points; i++) s.u(['colour_transf_lut', c, i], bitCount);
  };
  lut(0);
  if (isInferred) s.u('colour_transform_chroma_offset', bitCount);
  else (s.flag('colour_transform_lut2_present_flag') ? [1, 2] : [1]).forEach(lut);
}
