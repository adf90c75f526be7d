import { invalid } from '../base/errors';
import { blockSizeOf } from '../syntax/atlas/asps';
import { NO_SIZE, rangeBitDepth, sizeAfter, type PatchDataUnit, type RawPatchDataUnit } from '../syntax/atlas/patches';
import type { PlrData } from '../syntax/atlas/plr';
import type { PatchInformation } from '../syntax/atlas/tile';
import type { ActiveSets, TileHeader } from '../syntax/atlas/tile-header';
import type { Patch, PlrModes } from './frame';
import type { Readings } from './readings';

/** A patch as its tile knows it: its position is as coded, and it has no place in the frame yet. */
export type TilePatch = Omit<
  Patch,
  'index' | 'tileIndex' | 'indexInTile' | 'box' | 'reference' | 'address' | 'bitCount'
> & { x: number; y: number };

export interface TileState extends ActiveSets {
  header: TileHeader;
  readings: Readings;
  textureBitDepth: number;
}

const BLANK = {
  offsetU: 0,
  offsetV: 0,
  offsetD: 0,
  rangeD: 0,
  projectionId: 0,
  orientation: 0,
  lodX: 1,
  lodY: 1,
  isAuxiliary: false,
  mode: 'intra',
} as const;

const depthStepOf = ({ header }: TileState): number => 2 ** (header.ath_pos_min_d_quantizer ?? 0);

/** Formulas (32), (34) and (36) */
const rangeOf = ({ header }: TileState, coded = 0): number =>
  coded === 0 ? 0 : coded * 2 ** (header.ath_pos_delta_max_d_quantizer ?? 0) - 1;

function intraRange(tile: TileState, coded: number | undefined): number {
  const most = 2 ** rangeBitDepth(tile) - 1;
  if (coded === undefined) return most;
  // TMIV does not subtract 1, and takes all ones for the full range.
  const step = 2 ** (tile.header.ath_pos_delta_max_d_quantizer ?? 0);
  return tile.readings.depthRange === 'minus-one'
    ? rangeOf(tile, coded)
    : (coded + 1) * step > most
      ? most
      : coded * step;
}

const plrOf = (data: PlrData): (PlrModes | null)[] =>
  Array.from(data.plrd_level ?? [], (level: number | undefined, map): PlrModes | null => {
    if (level === undefined) return null;
    if (level === 1) return { level: 'patch', mode: (data.plrd_mode_minus1?.[map] ?? -1) + 1 };
    return {
      level: 'block',
      modes: data.plrd_present_block_flag![map]!.map(
        (_, block) => (data.plrd_block_mode_minus1?.[map]?.[block] ?? -1) + 1,
      ),
    };
  });

const lodOf = (xMinus1 = 0, yIdc = 0): Pick<Patch, 'lodX' | 'lodY'> => ({
  lodX: xMinus1 + 1,
  lodY: yIdc + (xMinus1 > 0 ? 1 : 2),
});

/** 23090-12, 9.2.5.2. Like TMIV, it gives an inpaint patch a level of detail only if the AFPS has one. */
function mivAdditions({ asps, afps, textureBitDepth }: TileState, pdu: PatchDataUnit): Partial<TilePatch> {
  const extension = pdu.pdu_miv_extension;
  if (!extension) return {};
  const shift = textureBitDepth - 1 - (asps.asps_miv_extension?.asme_patch_attribute_offset_bit_depth_minus1 ?? 0);
  const offset = (c: number): number =>
    extension.pdu_attribute_offset
      ? Math.floor(extension.pdu_attribute_offset[c]! * 2 ** shift) - 2 ** (textureBitDepth - 1)
      : 0;
  const afme = afps.afps_miv_extension;
  const isInpaint = extension.pdu_inpaint_flag === 1;
  return {
    ...(isInpaint &&
      afme?.afme_inpaint_lod_enabled_flag &&
      lodOf(afme.afme_inpaint_lod_scale_x_minus1, afme.afme_inpaint_lod_scale_y_idc)),
    miv: {
      entityId: extension.pdu_entity_id ?? 0,
      ...(extension.pdu_depth_occ_threshold !== undefined && { depthOccThreshold: extension.pdu_depth_occ_threshold }),
      attributeOffset: [offset(0), offset(1), offset(2)],
      isInpaint,
      marginU: extension.pdu_2d_margin_u ?? 0,
      marginV: extension.pdu_2d_margin_v ?? 0,
    },
  };
}

/** 23090-5, 9.2.5.2 */
const intraPatch = (tile: TileState, pdu: PatchDataUnit): TilePatch => ({
  type: 'projected',
  mode: 'intra',
  isAuxiliary: false,
  lodX: 1,
  lodY: 1,
  x: pdu.pdu_2d_pos_x * blockSizeOf(tile.asps),
  y: pdu.pdu_2d_pos_y * blockSizeOf(tile.asps),
  ...sizeAfter(tile, NO_SIZE, pdu.pdu_2d_size_x_minus1 + 1, pdu.pdu_2d_size_y_minus1 + 1),
  offsetU: pdu.pdu_3d_offset_u,
  offsetV: pdu.pdu_3d_offset_v,
  offsetD: pdu.pdu_3d_offset_d * depthStepOf(tile),
  rangeD: intraRange(tile, pdu.pdu_3d_range_d),
  projectionId: pdu.pdu_projection_id,
  orientation: pdu.pdu_orientation_index,
  ...(pdu.pdu_lod_enabled_flag && lodOf(pdu.pdu_lod_scale_x_minus1, pdu.pdu_lod_scale_y_idc)),
  ...(pdu.plr_data && { plr: plrOf(pdu.plr_data) }),
  ...mivAdditions(tile, pdu),
});

/** 23090-5, 9.2.5.4 and 9.2.5.5, which differ only in which differences are coded. */
function predictedPatch(
  tile: TileState,
  mode: 'merge' | 'inter',
  unit: { plr_data?: PlrData },
  reference: TilePatch,
): TilePatch {
  if (reference.type !== 'projected') {
    throw invalid('atlas.reference', `a ${mode} patch is predicted from a ${reference.type.toUpperCase()} patch`, {
      clause: 'V3C 9.2.5.5',
    });
  }
  const delta = (name: string): number =>
    (unit as Record<string, number>)[`${mode === 'merge' ? 'mpdu' : 'ipdu'}_${name}`] ?? 0;
  return {
    ...reference,
    mode,
    x: reference.x + delta('2d_pos_x') * blockSizeOf(tile.asps),
    y: reference.y + delta('2d_pos_y') * blockSizeOf(tile.asps),
    ...sizeAfter(tile, reference, delta('2d_delta_size_x'), delta('2d_delta_size_y')),
    offsetU: reference.offsetU + delta('3d_offset_u'),
    offsetV: reference.offsetV + delta('3d_offset_v'),
    offsetD: reference.offsetD + delta('3d_offset_d') * depthStepOf(tile),
    rangeD: reference.rangeD + rangeOf(tile, delta('3d_range_d')),
    ...(unit.plr_data && { plr: plrOf(unit.plr_data) }),
  };
}

function unprojectedPatch(
  tile: TileState,
  auxiliaryFlag: number,
  [x, y, lastX, lastY]: [number, number, number, number],
) {
  const block = blockSizeOf(tile.asps);
  const size =
    tile.readings.rawSize === 'in-blocks'
      ? { w: (lastX + 1) * block, h: (lastY + 1) * block }
      : sizeAfter(tile, NO_SIZE, lastX + 1, lastY + 1);
  return { ...BLANK, isAuxiliary: auxiliaryFlag === 1, x: x * block, y: y * block, ...size };
}

/** 2 to the power of RawShift, formulas (25) and (26) */
export function rawOffsetStep({ asps, header }: Pick<TileState, 'asps' | 'header'>): number {
  const signalled = header.ath_raw_3d_offset_axis_bit_count_minus1;
  return (
    2 **
    (signalled === undefined
      ? asps.asps_geometry_2d_bit_depth_minus1 + 1
      : Math.max(0, asps.asps_geometry_3d_bit_depth_minus1 - signalled))
  );
}

/** 23090-5, 9.2.5.6 */
const rawPatch = (tile: TileState, unit: RawPatchDataUnit): TilePatch => ({
  ...unprojectedPatch(tile, unit.rpdu_patch_in_auxiliary_video_flag, [
    unit.rpdu_2d_pos_x,
    unit.rpdu_2d_pos_y,
    unit.rpdu_2d_size_x_minus1,
    unit.rpdu_2d_size_y_minus1,
  ]),
  type: 'raw',
  offsetU: unit.rpdu_3d_offset_u * rawOffsetStep(tile),
  offsetV: unit.rpdu_3d_offset_v * rawOffsetStep(tile),
  offsetD: unit.rpdu_3d_offset_d * rawOffsetStep(tile),
  rawPointCount: unit.rpdu_points_minus1 + 1,
});

/** 23090-5, 9.2.5. `referenceIn` gives the patch's predictor in an entry of the reference list. */
export function decodePatch(
  tile: TileState,
  data: PatchInformation,
  referenceIn: (refIndex: number) => TilePatch,
): TilePatch {
  const { merge_patch_data_unit: merge, inter_patch_data_unit: inter, eom_patch_data_unit: eom } = data;
  if (data.patch_data_unit) return intraPatch(tile, data.patch_data_unit);
  if (data.raw_patch_data_unit) return rawPatch(tile, data.raw_patch_data_unit);
  if (merge) return predictedPatch(tile, 'merge', merge, referenceIn(merge.mpdu_ref_index ?? 0));
  if (inter) return predictedPatch(tile, 'inter', inter, referenceIn(inter.ipdu_ref_index ?? 0));
  if (!eom) return { ...referenceIn(0), mode: 'skip' };
  return {
    ...unprojectedPatch(tile, eom.epdu_patch_in_auxiliary_video_flag, [
      eom.epdu_2d_pos_x,
      eom.epdu_2d_pos_y,
      eom.epdu_2d_size_x_minus1,
      eom.epdu_2d_size_y_minus1,
    ]),
    type: 'eom',
    eom: eom.epdu_associated_patch_idx.map((patchIndex, i) => ({ patchIndex, pointCount: eom.epdu_points[i]! })),
  };
}
