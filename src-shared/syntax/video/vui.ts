import type { Coder } from '../../bits/coder';
import {
  ASPECT_RATIOS,
  CHROMA_LOCATIONS,
  COLOUR_PRIMARIES,
  EXTENDED_SAR,
  MATRIX_COEFFICIENTS,
  RANGES,
  TRANSFER_CHARACTERISTICS,
} from './code-points';
import { flags } from './elements';

export function aspectRatio(s: Coder, prefix: string): void {
  if (s.u(`${prefix}aspect_ratio_idc`, 8, { meaning: ASPECT_RATIOS }) !== EXTENDED_SAR) return;
  s.u(`${prefix}sar_width`, 16);
  s.u(`${prefix}sar_height`, 16);
}

export function colourDescription(s: Coder, prefix: string, matrix = 'matrix_coeffs'): void {
  s.u(`${prefix}colour_primaries`, 8, { meaning: COLOUR_PRIMARIES, preset: 2 });
  s.u(`${prefix}transfer_characteristics`, 8, { meaning: TRANSFER_CHARACTERISTICS, preset: 2 });
  s.u(prefix + matrix, 8, { meaning: MATRIX_COEFFICIENTS, preset: 2 });
}

function chromaLocations(s: Coder, prefix: string, parts: string[], max: number): void {
  for (const part of parts) s.ue(`${prefix}chroma_sample_loc_type_${part}`, { max, meaning: CHROMA_LOCATIONS });
}

const FIELDS = ['top_field', 'bottom_field'];

/** How the VUI of AVC (E.1.1) and of HEVC (E.2.1) both begin. They differ in the name of the matrix. */
export function vuiOpening(s: Coder, matrix: string): void {
  if (s.flag('aspect_ratio_info_present_flag')) aspectRatio(s, '');
  if (s.flag('overscan_info_present_flag')) s.flag('overscan_appropriate_flag');
  if (s.flag('video_signal_type_present_flag')) {
    const meaning = { 0: 'component', 1: 'PAL', 2: 'NTSC', 3: 'SECAM', 4: 'MAC', 5: 'unspecified' };
    s.u('video_format', 3, { meaning, preset: 5 });
    s.flag('video_full_range_flag', { meaning: RANGES });
    if (s.flag('colour_description_present_flag')) colourDescription(s, '', matrix);
  }
  if (s.flag('chroma_loc_info_present_flag')) chromaLocations(s, '', FIELDS, 5);
}

/** H.274, 7.2 */
export function vui_parameters(s: Coder): void {
  const isProgressive = s.flag('vui_progressive_source_flag');
  const isInterlaced = s.flag('vui_interlaced_source_flag');
  flags(s, 'vui_non_packed_constraint_flag', 'vui_non_projected_constraint_flag');
  if (s.flag('vui_aspect_ratio_info_present_flag')) {
    s.flag('vui_aspect_ratio_constant_flag');
    aspectRatio(s, 'vui_');
  }
  if (s.flag('vui_overscan_info_present_flag')) s.flag('vui_overscan_appropriate_flag');
  if (s.flag('vui_colour_description_present_flag')) {
    colourDescription(s, 'vui_');
    s.flag('vui_full_range_flag', { meaning: RANGES });
  }
  if (s.flag('vui_chroma_loc_info_present_flag'))
    chromaLocations(s, 'vui_', isProgressive && !isInterlaced ? ['frame'] : FIELDS, 6);
}
