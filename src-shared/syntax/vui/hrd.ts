import type { Coder } from '../../bits/coder';

export interface HrdSubLayer {
  hrd_bit_rate_value_minus1: number[];
  hrd_cab_size_value_minus1: number[];
  hrd_cbr_flag: number[];
}

export interface HrdParameters {
  hrd_nal_parameters_present_flag: number;
  hrd_acl_parameters_present_flag: number;
  hrd_bit_rate_scale?: number;
  hrd_cab_size_scale?: number;
  hrd_fixed_atlas_rate_general_flag: number;
  hrd_fixed_atlas_rate_within_cas_flag: number;
  hrd_elemental_duration_in_tc_minus1?: number;
  hrd_low_delay_flag: number;
  hrd_cab_cnt_minus1: number;
  /** 0 for the NAL parameters, 1 for the ACL parameters. */
  hrd_sub_layer_parameters?: HrdSubLayer[];
}

/** Formulas (G-3) and (G-4) */
export const bitRateOf = (hrd: HrdParameters, minus1: number): number =>
  (minus1 + 1) * 2 ** (6 + hrd.hrd_bit_rate_scale!);
export const cabSizeOf = (hrd: HrdParameters, minus1: number): number =>
  (minus1 + 1) * 2 ** (4 + hrd.hrd_cab_size_scale!);

/** 23090-5, G.2.2 and G.2.3. The VUI is its only user, and gives it one sub-layer. */
export function hrd_parameters(s: Coder<HrdParameters>): void {
  const modes = [s.flag('hrd_nal_parameters_present_flag'), s.flag('hrd_acl_parameters_present_flag')];
  if (modes.includes(1)) {
    s.u('hrd_bit_rate_scale', 4);
    s.u('hrd_cab_size_scale', 4);
  }
  const isFixed = s.flagIf(!s.flag('hrd_fixed_atlas_rate_general_flag'), 'hrd_fixed_atlas_rate_within_cas_flag', 1);
  if (isFixed) s.ue('hrd_elemental_duration_in_tc_minus1', { max: 2047 });
  const last = s.flagIf(!isFixed, 'hrd_low_delay_flag')
    ? s.infer('hrd_cab_cnt_minus1', 0)
    : s.ue('hrd_cab_cnt_minus1', { max: 31 });
  for (const [mode, isPresent] of modes.entries()) {
    if (!isPresent) continue;
    s.struct(['hrd_sub_layer_parameters', mode], (layer) => {
      for (let j = 0; j <= last; j++) {
        layer.ue(['hrd_bit_rate_value_minus1', j], {
          max: 2 ** 32 - 2,
          meaning: (value) => `${bitRateOf(s.value, value)} bit/s`,
        });
        layer.ue(['hrd_cab_size_value_minus1', j], {
          max: 2 ** 32 - 2,
          meaning: (value) => `${cabSizeOf(s.value, value)} bits`,
        });
        layer.flag(['hrd_cbr_flag', j], { meaning: ['variable rate', 'constant rate'] });
      }
    });
  }
}
