import type { Coder } from '../../../bits/coder';

/** H.265, 7.3.4 */
export function scaling_list_data(s: Coder): void {
  for (let size = 0; size < 4; size++) {
    for (let matrix = 0; matrix < 6; matrix += size === 3 ? 3 : 1) {
      if (!s.flag(['scaling_list_pred_mode_flag', size, matrix])) {
        s.ue(['scaling_list_pred_matrix_id_delta', size, matrix]);
        continue;
      }
      if (size > 1) s.se(['scaling_list_dc_coef_minus8', size - 2, matrix]);
      for (let i = 0; i < (size === 0 ? 16 : 64); i++) s.se(['scaling_list_delta_coef', size, matrix, i]);
    }
  }
}
