import { ceilLog2 } from '../../base/math';
import type { Coder } from '../../bits/coder';

/** By map, then by mode. */
export interface PlrInformation {
  plri_map_present_flag: number[];
  plri_number_of_modes_minus1: number[];
  plri_interpolate_flag: number[][];
  plri_filling_flag: number[][];
  plri_minimum_depth: number[][];
  plri_neighbour_minus1: number[][];
  plri_block_threshold_per_patch_minus1: number[];
}

/** 23090-5, 8.3.6.1.2. Up to release 21, TMC2 leaves out mode 0, which adds no points. */
export function asps_plr_information(s: Coder<PlrInformation>, lastMap: number, hasFirstMode: boolean): void {
  for (let i = 0; i <= lastMap; i++) {
    if (!s.flag(['plri_map_present_flag', i])) continue;
    const lastMode = s.u(['plri_number_of_modes_minus1', i], 4);
    for (let j = 0; j <= lastMode; j++) {
      const isCoded = hasFirstMode || j > 0;
      s.flagIf(isCoded, ['plri_interpolate_flag', i, j]);
      s.flagIf(isCoded, ['plri_filling_flag', i, j]);
      for (const name of ['plri_minimum_depth', 'plri_neighbour_minus1'] as const) {
        if (isCoded) s.u([name, i, j], 2);
        else s.infer([name, i, j], 0);
      }
    }
    s.u(['plri_block_threshold_per_patch_minus1', i], 6);
  }
}

/** By map, then by block. */
export interface PlrData {
  plrd_level?: number[];
  plrd_present_block_flag?: number[][];
  plrd_block_mode_minus1?: number[][];
  plrd_present_flag?: number[];
  plrd_mode_minus1?: number[];
}

/** 23090-5, 8.3.7.9. The text gives the modes no width; this is TMC2's. */
export function plr_data(s: Coder<PlrData>, plri: PlrInformation, blockCount: number): void {
  for (const [i, isPresent] of plri.plri_map_present_flag.entries()) {
    if (!isPresent) continue;
    const modeBits = ceilLog2(plri.plri_number_of_modes_minus1[i]!);
    if (s.flagIf(blockCount > plri.plri_block_threshold_per_patch_minus1[i]! + 1, ['plrd_level', i], 1)) {
      if (s.flag(['plrd_present_flag', i])) s.u(['plrd_mode_minus1', i], modeBits);
      continue;
    }
    for (let j = 0; j < blockCount; j++) {
      if (s.flag(['plrd_present_block_flag', i, j])) s.u(['plrd_block_mode_minus1', i, j], modeBits);
    }
  }
}
