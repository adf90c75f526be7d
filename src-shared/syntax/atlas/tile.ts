import { invalid, unsupported } from '../../base/errors';
import { requireWithin } from '../../base/limits';
import { rbsp_trailing_bits } from '../../bits/alignment';
import type { Coder } from '../../bits/coder';
import {
  eom_patch_data_unit,
  inter_patch_data_unit,
  merge_patch_data_unit,
  patch_data_unit,
  raw_patch_data_unit,
} from './patches';
import type {
  EomPatchDataUnit,
  InterPatchDataUnit,
  MergePatchDataUnit,
  PatchContext,
  PatchDataUnit,
  PatchSize,
  RawPatchDataUnit,
} from './patches';
import { activeReferenceCount, atlas_tile_header, TileType, type ActiveSets, type TileHeader } from './tile-header';
import { tileIdsOf } from './tile-information';

export const END_OF_PATCHES = 14;
const I_MODES = { 0: 'I_INTRA', 1: 'I_RAW', 2: 'I_EOM', 14: 'I_END' } as Record<number, string>;
const P_MODES = {
  0: 'P_SKIP',
  1: 'P_MERGE',
  2: 'P_INTER',
  3: 'P_INTRA',
  4: 'P_RAW',
  5: 'P_EOM',
  14: 'P_END',
} as Record<number, string>;

/** Exactly one is there. */
export interface PatchInformation {
  skip_patch_data_unit?: object;
  merge_patch_data_unit?: MergePatchDataUnit;
  patch_data_unit?: PatchDataUnit;
  inter_patch_data_unit?: InterPatchDataUnit;
  raw_patch_data_unit?: RawPatchDataUnit;
  eom_patch_data_unit?: EomPatchDataUnit;
}

/** In the order of the modes of a P tile; an I tile has the last three. */
const PATCH_UNITS = ['skip_', 'merge_', 'inter_', '', 'raw_', 'eom_'].map((kind) => `${kind}patch_data_unit`);

/** The atdu_patch_mode that announces a patch. */
export const patchModeOf = (patch: object, tileType: number): number =>
  PATCH_UNITS.findIndex((name) => name in patch) - (tileType === TileType.I ? 3 : 0);

export interface TileData {
  atdu_patch_mode?: number[];
  patch_information_data?: PatchInformation[];
}

export interface TileLayer {
  atlas_tile_header: TileHeader;
  atlas_tile_data_unit: TileData;
}

export interface TileContext {
  setsOf(afpsId: number): ActiveSets;
  /** PLR data is as long as its patch is large, so parsing a predicted patch needs the size of its reference. */
  referenceSize(header: TileHeader, nalType: number, refIndex: number, patchIndex: number): PatchSize;
  /** Told when the header, and then each patch, has been coded whole. False stops after the header. */
  headerDone?(): boolean;
  patchDone?(bitCount: number): void;
}

/** PredictorIdx after a patch (9.2.5.3 to 9.2.5.5); a predicted patch's reference is the one before that. */
export const nextPredictor = (predictor: number, patch: PatchInformation): number =>
  patch.skip_patch_data_unit || patch.merge_patch_data_unit
    ? predictor + 1
    : predictor + (patch.inter_patch_data_unit?.ipdu_patch_index ?? -1) + 1;

/** 23090-5, 8.3.7.2 */
function patch_information_data(
  s: Coder<PatchInformation>,
  mode: string,
  context: PatchContext,
  sizeIn: (refIndex: number, step?: number) => PatchSize,
): void {
  if (mode === 'SKIP') s.struct('skip_patch_data_unit', () => {});
  if (mode === 'MERGE') s.struct('merge_patch_data_unit', (p) => merge_patch_data_unit(p, context, sizeIn));
  if (mode === 'INTRA') s.struct('patch_data_unit', (p) => patch_data_unit(p, context));
  if (mode === 'INTER') s.struct('inter_patch_data_unit', (p) => inter_patch_data_unit(p, context, sizeIn));
  if (mode === 'RAW') s.struct('raw_patch_data_unit', (p) => raw_patch_data_unit(p, context));
  if (mode === 'EOM') s.struct('eom_patch_data_unit', (p) => eom_patch_data_unit(p, context));
}

/** 23090-5, 8.3.7.1. A skip tile has no bits here. */
function atlas_tile_data_unit(s: Coder<TileData>, header: TileHeader, nalType: number, tile: TileContext): void {
  if (header.ath_type === TileType.SKIP) return;
  if (header.ath_type > TileType.SKIP)
    throw unsupported('syntax.reserved', `tile type ${header.ath_type} is reserved, and its syntax is unknown`);
  const sets = tile.setsOf(header.ath_atlas_frame_parameter_set_id);
  const afti = sets.afps.atlas_frame_tile_information;
  const hasAuxiliaryRows = Boolean(afti.afti_auxiliary_video_tile_row_height?.[tileIdsOf(afti).indexOf(header.ath_id)]);
  const context = { ...sets, header, hasAuxiliaryRows, referenceCount: activeReferenceCount(header, sets) };
  const modes = header.ath_type === TileType.I ? I_MODES : P_MODES;
  const options = { meaning: modes, preset: END_OF_PATCHES };
  for (let p = 0, predictor = 0; ; p++) {
    const start = s.bitPosition;
    const mode = s.ue(['atdu_patch_mode', p], options);
    if (mode === END_OF_PATCHES) return;
    const name = modes[mode]?.slice(2);
    if (!name)
      throw invalid('syntax.reserved', `atdu_patch_mode[${p}] is ${mode}, which is reserved`, {
        element: `atdu_patch_mode[${p}]`,
        found: mode,
      });
    requireWithin('patches in an atlas frame', p + 1);
    const sizeIn = (refIndex: number, step = 0): PatchSize =>
      tile.referenceSize(header, nalType, refIndex, predictor + step);
    predictor = nextPredictor(
      predictor,
      s.struct(['patch_information_data', p], (patch) => patch_information_data(patch, name, context, sizeIn)),
    );
    tile.patchDone?.(s.bitPosition - start);
  }
}

/** 23090-5, 8.3.6.9 */
export function atlas_tile_layer_rbsp(s: Coder<TileLayer>, nalType: number, tile: TileContext): void {
  const header = s.struct('atlas_tile_header', (h) => atlas_tile_header(h, nalType, tile.setsOf));
  if (tile.headerDone?.() === false) return;
  s.struct('atlas_tile_data_unit', (d) => atlas_tile_data_unit(d, header, nalType, tile));
  rbsp_trailing_bits(s);
}
