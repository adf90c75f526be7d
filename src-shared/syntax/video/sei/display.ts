import type { Coder } from '../../../bits/coder';
import { flags } from '../elements';
import { aspectRatio } from '../vui';
import { persistence, type SeiContext } from './context';

const ARRANGEMENTS = {
  0: 'checkerboard',
  1: 'by column',
  2: 'by row',
  3: 'side by side',
  4: 'top and bottom',
  5: 'frame by frame',
};

/** H.274, 8.6.1 */
export function frame_packing_arrangement(s: Coder, context: SeiContext): void {
  s.ue('fp_arrangement_id');
  if (!s.flag('fp_arrangement_cancel_flag')) {
    const type = s.u('fp_arrangement_type', 7, { meaning: ARRANGEMENTS, preset: 3 });
    const isQuincunx = s.flag('fp_quincunx_sampling_flag');
    s.u('fp_content_interpretation_type', 6, {
      meaning: ['unspecified', 'frame 0 is the left view', 'frame 0 is the right view'],
    });
    flags(s, 'fp_spatial_flipping_flag', 'fp_frame0_flipped_flag', 'fp_field_views_flag');
    flags(s, 'fp_current_frame_is_frame0_flag', 'fp_frame0_self_contained_flag', 'fp_frame1_self_contained_flag');
    if (!isQuincunx && type !== 5)
      for (const frame of '01') for (const axis of 'xy') s.u(`fp_frame${frame}_grid_position_${axis}`, 4);
    s.fixed('fp_arrangement_reserved_byte', 8, 0);
    persistence(s, context, 'fp_arrangement');
  }
  s.flag(context.codec === 'avc' ? 'fp_arrangement_extension_flag' : 'fp_upsampled_aspect_ratio_flag');
}

/** H.274, 8.16.1. HEVC has one code for what the flags say. */
export function frame_field_info(s: Coder, { codec }: SeiContext): void {
  if (codec === 'hevc') s.u('ffinfo_pic_struct', 4, { max: 12 });
  else if (s.flag('ffi_field_pic_flag')) {
    s.flag('ffi_bottom_field_flag');
    if (s.flag('ffi_pairing_indicated_flag')) s.flag('ffi_paired_with_next_field_flag');
  } else {
    if (s.flag('ffi_display_fields_from_frame_flag')) s.flag('ffi_top_field_first_flag');
    s.u('ffi_display_elemental_periods_minus1', 8);
  }
  s.u('ffi_source_scan_type', 2, { meaning: ['interlaced', 'progressive', 'unknown'] });
  s.flag('ffi_duplicate_flag');
}

/** H.274, 8.17.1 */
export function sample_aspect_ratio_info(s: Coder): void {
  if (s.flag('sari_cancel_flag')) return;
  s.flag('sari_persistence_flag');
  aspectRatio(s, 'sari_');
}

const TRANSFORMS = [
  'none',
  'mirrored',
  'turned by 180°',
  'turned by 180°, then mirrored',
  'turned left by 90°, then mirrored',
  'turned left by 90°',
  'turned left by 270°, then mirrored',
  'turned left by 270°',
];

/** H.274, 8.25.1. AVC and HEVC have flips and a free angle. */
export function display_orientation(s: Coder, context: SeiContext): void {
  if (s.flag('display_orientation_cancel_flag')) return;
  if (context.codec !== 'vvc') {
    flags(s, 'hor_flip', 'ver_flip');
    s.u('anticlockwise_rotation', 16, { meaning: (value) => `${(value * 360) / 2 ** 16}°` });
  }
  persistence(s, context, 'display_orientation');
  if (context.codec === 'avc') s.flag('display_orientation_extension_flag');
  if (context.codec !== 'vvc') return;
  s.u('display_orientation_transform_type', 3, { meaning: TRANSFORMS });
  s.fixed('display_orientation_reserved_zero_3bits', 3, 0);
}

/** H.274, 8.27.1 */
export function shutter_interval_info(s: Coder): void {
  s.u('sii_time_scale', 32, { min: 1 });
  if (s.flag('sii_fixed_shutter_interval_within_clvs_flag')) return void s.u('sii_num_units_in_shutter_interval', 32);
  const last = s.u('sii_max_sub_layers_minus1', 3);
  for (let i = 0; i <= last; i++) s.u(['sii_sub_layer_num_units_in_shutter_interval', i], 32);
}

/** H.274, 8.29.1 */
export function phase_indication(s: Coder): void {
  for (const direction of ['hor', 'ver']) {
    s.u(`pi_${direction}_phase_num`, 8);
    s.u(`pi_${direction}_phase_den_minus1`, 8);
  }
}
