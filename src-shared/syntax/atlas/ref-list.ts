import type { Coder } from '../../bits/coder';

export interface RefListStruct {
  num_ref_entries: number;
  st_ref_atlas_frame_flag?: number[];
  abs_delta_afoc_st?: number[];
  straf_entry_sign_flag?: number[];
  afoc_lsb_lt?: number[];
}

interface ActiveAsps {
  asps_long_term_ref_atlas_frames_flag: number;
  asps_log2_max_atlas_frame_order_cnt_lsb_minus4: number;
}

/** 23090-5, 8.3.6.12 */
export function ref_list_struct(s: Coder<RefListStruct>, asps: ActiveAsps): void {
  const count = s.ue('num_ref_entries', { max: 16 });
  for (let i = 0; i < count; i++) {
    if (s.flagIf(asps.asps_long_term_ref_atlas_frames_flag, ['st_ref_atlas_frame_flag', i], 1)) {
      const delta = s.ue(['abs_delta_afoc_st', i], { max: 2 ** 15 - 1, preset: 1 });
      if (delta > 0)
        s.flag(['straf_entry_sign_flag', i], { preset: 1, meaning: ['a later frame', 'an earlier frame'] });
    } else {
      s.u(['afoc_lsb_lt', i], asps.asps_log2_max_atlas_frame_order_cnt_lsb_minus4 + 4);
    }
  }
}
