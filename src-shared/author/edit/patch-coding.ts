import type { PlrModes } from '../../atlas/frame';
import { decodePatch, rawOffsetStep, type TilePatch, type TileState } from '../../atlas/patch-decoding';
import { InputError } from '../../base/errors';
import { blockSizeOf } from '../../syntax/atlas/asps';
import { rangeBitDepth, sizeSteps, type PatchDataUnit, type PatchSize } from '../../syntax/atlas/patches';
import type { PlrData } from '../../syntax/atlas/plr';
import type { PatchInformation } from '../../syntax/atlas/tile';

/** The units in which a tile codes a patch's values. */
export function stepsOf(tile: TileState, { type }: Pick<TilePatch, 'type'>) {
  const position = blockSizeOf(tile.asps);
  const size =
    type !== 'projected' && tile.readings.rawSize === 'in-blocks' ? { w: position, h: position } : sizeSteps(tile);
  const offset = type === 'raw' ? rawOffsetStep(tile) : 1;
  const offsetD = type === 'raw' ? offset : 2 ** (tile.header.ath_pos_min_d_quantizer ?? 0);
  return { x: position, y: position, ...size, offsetU: offset, offsetV: offset, offsetD };
}

/** Point local reconstruction has a mode for each block, so a patch that changes size needs other modes. */
export function withPlrFrom(tile: TileState, patch: TilePatch, size: PatchSize): TilePatch {
  const plri = tile.asps.asps_plr_information;
  if (!patch.plr || !plri || (size.w === patch.w && size.h === patch.h)) return patch;
  const blocks = (length: number): number => Math.ceil(length / stepsOf(tile, patch).x);
  const [before, across, count] = [blocks(size.w), blocks(patch.w), blocks(patch.w) * blocks(patch.h)];
  const resize = (plr: PlrModes | null, map: number): PlrModes | null => {
    if (plr?.level !== 'block') return plr;
    if (count <= plri.plri_block_threshold_per_patch_minus1[map]! + 1) return { level: 'patch', mode: plr.modes[0]! };
    const modeAt = (i: number): number =>
      i % across < before ? (plr.modes[Math.floor(i / across) * before + (i % across)] ?? 0) : 0;
    return { level: 'block', modes: Array.from({ length: count }, (_, i) => modeAt(i)) };
  };
  return { ...patch, plr: patch.plr.map(resize) };
}

function plrDataOf({ plr }: TilePatch): { plr_data?: PlrData } {
  if (!plr) return {};
  const data: Required<PlrData> = {
    plrd_level: [],
    plrd_present_flag: [],
    plrd_mode_minus1: [],
    plrd_present_block_flag: [],
    plrd_block_mode_minus1: [],
  };
  for (const [map, modes] of plr.entries()) {
    if (!modes) continue;
    data.plrd_level[map] = Number(modes.level === 'patch');
    if (modes.level === 'patch') {
      data.plrd_present_flag[map] = Math.sign(modes.mode);
      data.plrd_mode_minus1[map] = modes.mode - 1;
    } else {
      data.plrd_present_block_flag[map] = modes.modes.map(Math.sign);
      data.plrd_block_mode_minus1[map] = modes.modes.map((mode) => mode - 1);
    }
  }
  return { plr_data: data };
}

const prefixed = (prefix: string, elements: object): object =>
  Object.fromEntries(Object.entries(elements).map(([name, value]) => [`${prefix}_${name}`, value]));

const rangeStepOf = ({ header }: TileState): number => 2 ** (header.ath_pos_delta_max_d_quantizer ?? 0);

/** `origin` is the intra patch that it descends from, which has what prediction cannot change. */
function withoutPrediction(tile: TileState, patch: TilePatch, origin: PatchDataUnit | undefined): PatchInformation {
  const steps = stepsOf(tile, patch);
  const coded = (key: keyof typeof steps): number => Math.round(patch[key] / steps[key]);
  const place = {
    '2d_pos_x': coded('x'),
    '2d_pos_y': coded('y'),
    '2d_size_x_minus1': coded('w') - 1,
    '2d_size_y_minus1': coded('h') - 1,
  };
  const offsets = { '3d_offset_u': coded('offsetU'), '3d_offset_v': coded('offsetV'), '3d_offset_d': coded('offsetD') };
  const common = { ...place, patch_in_auxiliary_video_flag: Number(patch.isAuxiliary) };
  if (patch.type === 'raw') {
    const raw = prefixed('rpdu', { ...common, ...offsets, points_minus1: patch.rawPointCount! - 1 });
    return { raw_patch_data_unit: raw } as PatchInformation;
  }
  if (patch.eom) {
    const served = {
      associated_patch_idx: patch.eom.map(({ patchIndex }) => patchIndex),
      points: patch.eom.map(({ pointCount }) => pointCount),
    };
    const eom = prefixed('epdu', { ...common, ...served, patch_count_minus1: patch.eom.length - 1 });
    return { eom_patch_data_unit: eom } as PatchInformation;
  }
  const range = Math.min(
    Math.ceil(
      (patch.rangeD > 0 && tile.readings.depthRange === 'minus-one' ? patch.rangeD + 1 : Math.max(0, patch.rangeD)) /
        rangeStepOf(tile),
    ),
    2 ** rangeBitDepth(tile) / rangeStepOf(tile) - 1,
  );
  const hasRange = tile.asps.asps_normal_axis_max_delta_value_enabled_flag === 1;
  const pdu = prefixed('pdu', {
    ...place,
    ...offsets,
    orientation_index: patch.orientation,
    ...(hasRange && { '3d_range_d': range }),
  });
  return { patch_data_unit: { ...origin!, ...pdu, ...plrDataOf(patch) } };
}

/** A patch's reference: the entry of the list, the patch's index there less PredictorIdx, and its values. */
export interface Prediction {
  refIndex: number;
  step: number;
  patch: TilePatch;
}

function withPrediction(
  tile: TileState,
  patch: TilePatch,
  { refIndex, step, patch: reference }: Prediction,
): PatchInformation {
  const steps = stepsOf(tile, patch);
  const delta = (key: keyof typeof steps): number => Math.round((patch[key] - reference[key]) / steps[key]) + 0;
  const rangeDelta = patch.rangeD - reference.rangeD;
  const elements = {
    ref_index: refIndex,
    patch_index: step,
    '2d_pos_x': delta('x'),
    '2d_pos_y': delta('y'),
    '2d_delta_size_x': delta('w'),
    '2d_delta_size_y': delta('h'),
    '3d_offset_u': delta('offsetU'),
    '3d_offset_v': delta('offsetV'),
    '3d_offset_d': delta('offsetD'),
    ...(tile.asps.asps_normal_axis_max_delta_value_enabled_flag && {
      '3d_range_d': rangeDelta && Math.ceil((rangeDelta + 1) / rangeStepOf(tile)) + 0,
    }),
  };
  return { inter_patch_data_unit: { ...prefixed('ipdu', elements), ...plrDataOf(patch) } } as PatchInformation;
}

const keyOf = (p: TilePatch): string =>
  JSON.stringify([
    p.type,
    p.x,
    p.y,
    p.w,
    p.h,
    p.offsetU,
    p.offsetV,
    p.offsetD,
    p.projectionId,
    p.orientation,
    p.lodX,
    p.lodY,
    p.plr,
    p.eom,
    p.miv,
  ]);

export const isSamePatch = (a: TilePatch, b: TilePatch): boolean => keyOf(a) === keyOf(b) && a.rangeD === b.rangeD;

/**
 * Syntax that decodes to `wanted`: the patch's present syntax if that still does, else inter, else intra. Only the
 * depth range, whose steps differ between the modes, may come out a little larger.
 */
export function codePatch(
  tile: TileState,
  wanted: TilePatch,
  present: PatchInformation,
  { prediction, origin }: { prediction: Prediction | undefined; origin: PatchDataUnit | undefined },
): { data: PatchInformation; patch: TilePatch } {
  const { inter_patch_data_unit: inter } = present;
  const isPredicted = Boolean(inter ?? present.merge_patch_data_unit ?? present.skip_patch_data_unit);
  const candidates = [
    inter && prediction && { inter_patch_data_unit: { ...inter, ipdu_patch_index: prediction.step } },
    !inter && (!isPredicted || prediction?.step === 0) && present,
    prediction?.patch.type === 'projected' && withPrediction(tile, wanted, prediction),
    withoutPrediction(tile, wanted, origin),
  ];
  const results = candidates.flatMap((data) =>
    data ? { data, patch: decodePatch(tile, data, () => prediction!.patch) } : [],
  );
  const fitting = results.filter(({ patch }) => keyOf(patch) === keyOf(wanted));
  const best = fitting.find(({ patch }) => patch.rangeD === wanted.rangeD) ?? fitting.at(-1);
  if (!best) throw new InputError('A patch cannot keep its values with the quantizers of its tile.');
  return best;
}
