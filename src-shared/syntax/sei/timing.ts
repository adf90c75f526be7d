import { invalid } from '../../base/errors';
import type { Coder } from '../../bits/coder';

/** By sub-layer, then by schedule. */
type InitialDelays = Partial<
  Record<`bp_${'nal' | 'acl'}_initial_${'' | 'alt_'}cab_removal_${'delay' | 'offset'}`, number[][]>
>;

export interface BufferingPeriod extends InitialDelays {
  bp_nal_hrd_params_present_flag: number;
  bp_acl_hrd_params_present_flag: number;
  bp_initial_cab_removal_delay_length_minus1: number;
  bp_au_cab_removal_delay_length_minus1: number;
  bp_dab_output_delay_length_minus1: number;
  bp_irap_cab_params_present_flag: number;
  bp_cab_delay_offset?: number;
  bp_dab_delay_offset?: number;
  bp_concatenation_flag: number;
  bp_atlas_cab_removal_delay_delta_minus1: number;
  bp_max_sub_layers_minus1: number;
  bp_hrd_cab_cnt_minus1: number[];
}

const inMilliseconds = (ticks: number): string => `${Number((ticks / 90).toFixed(3))} ms`;

/** 23090-5, F.2.13 */
export function buffering_period(s: Coder<BufferingPeriod>): void {
  const modes = (['nal', 'acl'] as const).filter((mode) => s.flag(`bp_${mode}_hrd_params_present_flag`));
  const initialBits = s.u('bp_initial_cab_removal_delay_length_minus1', 5, { preset: 23 }) + 1;
  const removalBits = s.u('bp_au_cab_removal_delay_length_minus1', 5, { preset: 23 }) + 1;
  const outputBits = s.u('bp_dab_output_delay_length_minus1', 5, { preset: 23 }) + 1;
  const hasAlternatives = s.flag('bp_irap_cab_params_present_flag');
  if (hasAlternatives) {
    s.u('bp_cab_delay_offset', removalBits);
    s.u('bp_dab_delay_offset', outputBits);
  }
  s.flag('bp_concatenation_flag');
  s.u('bp_atlas_cab_removal_delay_delta_minus1', removalBits);
  const lastLayer = s.u('bp_max_sub_layers_minus1', 3, { max: 0 });
  for (let i = 0; i <= lastLayer; i++) {
    const last = s.ue(['bp_hrd_cab_cnt_minus1', i], { max: 31 });
    for (const mode of modes) {
      for (let j = 0; j <= last; j++) {
        for (const kind of hasAlternatives ? (['', 'alt_'] as const) : ([''] as const)) {
          s.u([`bp_${mode}_initial_${kind}cab_removal_delay`, i, j], initialBits, { min: 1, meaning: inMilliseconds });
          s.u([`bp_${mode}_initial_${kind}cab_removal_offset`, i, j], initialBits, { meaning: inMilliseconds });
        }
      }
    }
  }
}

export interface AtlasFrameTiming {
  aft_au_cab_removal_delay_minus1?: number[];
  aft_dab_output_delay?: number[];
}

/** 23090-5, F.2.14. TMC2 leaves it empty, which needs no buffering period. */
export function atlas_frame_timing(s: Coder<AtlasFrameTiming>, period: BufferingPeriod | undefined): void {
  if (!period && s.has('aft_dab_output_delay', (bits) => bits.remaining > 0)) {
    throw invalid('sei.no-buffering-period', 'atlas frame timing cannot be read without a buffering period before it', {
      clause: 'V3C F.3.14',
    });
  }
  if (!period?.bp_nal_hrd_params_present_flag && !period?.bp_acl_hrd_params_present_flag) return;
  for (let i = 0; i <= period.bp_max_sub_layers_minus1; i++) {
    s.u(['aft_au_cab_removal_delay_minus1', i], period.bp_au_cab_removal_delay_length_minus1 + 1);
    s.u(['aft_dab_output_delay', i], period.bp_dab_output_delay_length_minus1 + 1);
  }
}
