import { ceilLog2 } from '../../base/math';
import type { Coder } from '../../bits/coder';
import { summedBytes } from './framing';

export interface GeometryUpscaling {
  gup_type: number;
  gup_erode_threshold?: number;
  gup_delta_threshold?: number;
  gup_max_curvature?: number;
}

/** 23090-12, F.2.3 */
export function geometry_upscaling_parameters(s: Coder<GeometryUpscaling>): void {
  if (s.ue('gup_type') !== 0) return;
  s.fl('gup_erode_threshold', 16, { preset: 0.5 });
  s.ue('gup_delta_threshold', { preset: 10 });
  s.u('gup_max_curvature', 3, { preset: 5 });
}

/** 23090-12, F.2.4. The text gives the atlas ID no width; this is TMIV's. */
export function atlas_view_enabled(s: Coder): void {
  if (s.flag('ave_cancel_flag')) return;
  s.flag('ave_persistence_flag');
  const lastAtlas = s.u('ave_atlas_count_minus1', 6);
  const lastView = s.u('ave_num_views_minus1', 16);
  for (let a = 0; a <= lastAtlas; a++) {
    s.u(['ave_atlas_id', a], ceilLog2(lastAtlas + 1));
    for (let v = 0; v <= lastView; v++) {
      if (s.flag(['ave_view_enabled_in_atlas_flag', a, v])) s.flag(['ave_view_complete_in_atlas_flag', a, v]);
    }
  }
}

/** 23090-12, F.2.5 */
export function omaf_v1_compatible(s: Coder): void {
  const last = s.u('ov1_num_atlases_minus1', 6);
  for (let i = 0; i <= last; i++) s.u(['ov1_atlas_id', i], 6);
}

/** How a block is split, as rows and columns. Both geometry assistance messages code it alike. */
function split(s: Coder, prefix: string): [rows: number, columns: number] {
  if (s.flag(`${prefix}_quad_split_flag`)) return [2, 2];
  const isSideBySide = s.flag(`${prefix}_split_orientation_flag`);
  if (!s.flag(`${prefix}_split_symmetry_flag`)) s.flag(`${prefix}_split_first_block_bigger`);
  return isSideBySide ? [1, 2] : [2, 1];
}

function depthRange(s: Coder, prefix: string, row: number, column: number): void {
  if (s.flag(`${prefix}_skip_flag`)) return;
  if (row > 0 && column > 0) for (const end of ['min', 'max']) s.flag(`${prefix}_lt${end}_flag`);
  for (const end of ['min', 'max']) s.se(`${prefix}_z${end}_delta`);
}

function forBlocks(
  s: Coder,
  name: string,
  [rows, columns]: [number, number],
  table: (block: Coder, row: number, column: number) => void,
): void {
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++)
      s.struct([name, row, column], (block) => table(block, row, column));
  }
}

const gridOf = (s: Coder, prefix: string, log2: number): [number, number] => [
  Math.ceil((s.ue(`${prefix}_projection_plane_height_minus1`) + 1) / 2 ** (log2 + 2)),
  Math.ceil((s.ue(`${prefix}_projection_plane_width_minus1`) + 1) / 2 ** (log2 + 2)),
];

/** 23090-12, F.2.6 */
export function geometry_assistance(s: Coder): void {
  s.ue('gas_qs');
  const lastView = s.ue('gas_num_views_minus1');
  const log2 = s.ue('gas_log2_bw_minus2', { max: 14 });
  for (let v = 0; v <= lastView; v++) {
    s.struct(['assisted_view', v], (view) =>
      forBlocks(view, 'block', gridOf(view, 'gas', log2), (block, row, column) => {
        const parts = block.flag('gas_split_flag') ? split(block, 'gas') : undefined;
        if (parts) forBlocks(block, 'sub_block', parts, (part, r, c) => depthRange(part, 'gas', row + r, column + c));
        else depthRange(block, 'gas', row, column);
      }),
    );
  }
}

function recursiveBlock(s: Coder, splitsLeft: number, row: number, column: number): void {
  if (splitsLeft === 0 || !s.flag('bbgf_split_flag')) return depthRange(s, 'bbgf', row, column);
  forBlocks(s, 'sub_block', split(s, 'bbgf'), (part, r, c) =>
    recursiveBlock(part, splitsLeft - 1, row + r, column + c),
  );
}

/** The second edition of 23090-12, as TMIV reads it. */
export function extended_geometry_assistance(s: Coder): void {
  const lastView = s.ue('ega_num_views_minus1');
  const lastType = s.ue('ega_num_available_assistance_types_minus1');
  for (let v = 0; v <= lastView; v++) {
    if (!s.flag(['ega_assistance_present_flag', v])) continue;
    for (let type = 0; type <= lastType; type++) {
      if (!s.flag(['ega_assistance_type_present_flag', v, type]) || type > 0) continue;
      s.struct(['block_based_geometry_features', v], (view) => {
        view.ue('bbgf_qs');
        const log2 = view.ue('bbgf_log2_bw_minus2', { max: 14 });
        const splits = view.ue('bbgf_max_number_of_splits');
        forBlocks(view, 'block', gridOf(view, 'bbgf', log2), (block, row, column) =>
          recursiveBlock(block, splits, row, column),
        );
      });
    }
  }
}

/** The second edition of 23090-12. No sub-type is defined. */
export function miv_registered_sei_message(s: Coder): void {
  s.custom('mrsm_payload_type', summedBytes);
  s.bytes('mrsm_payload_byte');
}
