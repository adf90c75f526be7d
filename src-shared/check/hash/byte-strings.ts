// The bytes that the decoded atlas information hash covers: 23090-5, F.3.16.2 and H.20.3.16.2, and TMC2's own.
import { blockToPatch } from '../../atlas/block-to-patch';
import type { AtlasFrame, Patch, Tile } from '../../atlas/frame';
import { homeOf } from '../../atlas/placement';
import { sumOf } from '../../base/math';
import type { Box } from '../../space/box';
import { blockSizeOf, type Asps } from '../../syntax/atlas/asps';
import type { HashForm } from './digests';

export type HashedFrame = Pick<AtlasFrame, 'asps' | 'tiles' | 'patches' | 'width' | 'height'>;

const words = (...values: number[]): number[] => values.flatMap((value) => [value & 0xff, (value >> 8) & 0xff]);
const NO_BOX: Box = { x: 0, y: 0, width: 0, height: 0 };

function plrInformation({ asps_plr_information: plri }: Asps, form: HashForm): number[] {
  return (plri?.plri_map_present_flag ?? []).flatMap((isPresent, map) => {
    if (!plri || !isPresent) return [0];
    const last = plri.plri_number_of_modes_minus1[map]!;
    const columns = [
      plri.plri_interpolate_flag,
      plri.plri_filling_flag,
      plri.plri_minimum_depth,
      plri.plri_neighbour_minus1,
    ];
    const modes = Array.from({ length: form === 'text' ? last + 1 : last }, (_, mode) =>
      columns.map((column) => column[map]![mode]!),
    );
    return [1, last, ...modes.flat(), plri.plri_block_threshold_per_patch_minus1[map]!];
  });
}

function sequenceParameters(
  { asps, tiles, width, height }: HashedFrame,
  auxiliaryWidth: number,
  form: HashForm,
): number[] {
  const auxiliaryHeight = sumOf(tiles, (tile) => tile.auxiliaryBox?.height ?? 0);
  const vpcc = asps.asps_vpcc_extension;
  const thickness = vpcc?.asps_vpcc_surface_thickness_minus1 ?? (form === 'text' ? 0 : 3);
  return [
    ...words(width, width >> 16, height, height >> 16),
    asps.asps_geometry_3d_bit_depth_minus1,
    asps.asps_geometry_2d_bit_depth_minus1,
    asps.asps_map_count_minus1,
    asps.asps_max_number_projections_minus1,
    asps.asps_patch_precedence_order_flag,
    ...(asps.asps_map_pixel_deinterleaving_flag ?? []),
    asps.asps_raw_patch_enabled_flag,
    asps.asps_eom_patch_enabled_flag,
    ...(asps.asps_eom_fix_bit_count_minus1 === undefined ? [] : [asps.asps_eom_fix_bit_count_minus1]),
    ...(asps.asps_auxiliary_video_enabled_flag ? words(auxiliaryWidth, auxiliaryHeight) : []),
    asps.asps_plr_enabled_flag,
    ...plrInformation(asps, form),
    ...(asps.asps_miv_extension ? [] : [vpcc?.asps_vpcc_remove_duplicate_point_enabled_flag ?? 0, ...words(thickness)]),
  ];
}

export function highLevelBytes(frame: HashedFrame & Pick<AtlasFrame, 'afps'>, form: HashForm): Uint8Array {
  const auxiliaryWidth =
    64 * ((frame.afps.atlas_frame_tile_information.afti_auxiliary_video_tile_row_width_minus1 ?? -1) + 1);
  let rowsSoFar = 0;
  const tiles = frame.tiles.map(({ id, box, auxiliaryBox: { height: rows } = NO_BOX }) => {
    rowsSoFar += rows;
    const auxiliary = form === 'text' ? [rowsSoFar - rows, auxiliaryWidth, rows] : [rowsSoFar, rows];
    return words(box.x, box.y, box.width, box.height, ...auxiliary, id);
  });
  const hashedTiles = form === 'text' ? tiles.slice(1) : tiles;
  return Uint8Array.from([...sequenceParameters(frame, auxiliaryWidth, form), tiles.length - 1, ...hashedTiles.flat()]);
}

/** Where a patch lies in its tile, with its size as coded: in samples, or for TMC2 in blocks. */
function boxInTile(patch: Patch, tile: Tile, unit: number): Box {
  const home = homeOf(patch, tile) ?? NO_BOX;
  const [x, y] = [(patch.box.x - home.x) / unit, (patch.box.y - home.y) / unit];
  return { x, y, width: Math.ceil(patch.w / unit), height: Math.ceil(patch.h / unit) };
}

const PATCH_TYPES = { text: { projected: 0, eom: 1, raw: 2 }, TMC2: { projected: 0, raw: 1, eom: 2 } };

function applicationBytes(patch: Patch, asps: Asps, form: HashForm, mostPlrBlocks: number): number[] {
  if (patch.type === 'raw') return words(patch.rawPointCount ?? 0);
  if (patch.eom) return words(patch.eom.length).concat(patch.eom.flatMap(({ pointCount }) => words(pointCount)));
  const rotationMode =
    form === 'text' && !asps.asps_miv_extension ? [Math.max(0, Math.floor((patch.projectionId - 2) / 4))] : [];
  const modes = (patch.plr ?? []).flatMap((map) =>
    !map ? [] : map.level === 'patch' ? [map.mode] : map.modes.slice(0, mostPlrBlocks),
  );
  return rotationMode.concat(modes.flatMap((mode) => words(Math.max(0, mode - 1))));
}

function patchBytes({ asps, tiles }: HashedFrame, patch: Patch, form: HashForm, isOfTile: boolean): number[] {
  const [tile, block, isText] = [tiles[patch.tileIndex]!, blockSizeOf(asps), form === 'text'];
  const box = boxInTile(patch, tile, isText ? 1 : block);
  const origin = isOfTile ? NO_BOX : ((isText ? homeOf(patch, tile) : tile.box) ?? NO_BOX);
  const type = PATCH_TYPES[form][patch.type];
  const tmc2Range = patch.type === 'projected' ? patch.rangeD * asps.asps_normal_axis_max_delta_value_enabled_flag : 1;
  const mostPlrBlocks = isOfTile && !isText ? Math.ceil(box.width / block) * Math.ceil(box.height / block) : Infinity;
  return [
    ...(isText && isOfTile ? words(type) : [type]),
    ...words(box.x + origin.x, box.y + origin.y, box.width, box.height, patch.offsetU, patch.offsetV),
    ...(isText ? words(patch.offsetV) : []),
    ...words(patch.offsetD, isText ? patch.rangeD : tmc2Range),
    patch.projectionId,
    patch.orientation,
    ...words(patch.lodX, patch.lodY),
    Number(patch.isAuxiliary),
  ].concat(applicationBytes(patch, asps, form, mostPlrBlocks));
}

const patchesOf = (frame: HashedFrame, tileIndex: number | undefined): Patch[] =>
  frame.patches.filter((patch) => tileIndex === undefined || patch.tileIndex === tileIndex);

/** The patches of the whole frame, or of one tile. */
export const patchListBytes = (frame: HashedFrame, form: HashForm, tileIndex?: number): Uint8Array =>
  Uint8Array.from(
    patchesOf(frame, tileIndex).flatMap((patch) => patchBytes(frame, patch, form, tileIndex !== undefined)),
  );

/** TMC2 divides by the block size twice. Of RAW and EOM patches it enters the auxiliary ones, with their position for a size. */
function tmc2Box(patch: Patch, tile: Tile, block: number, isOfTile: boolean): Box {
  if (patch.type !== 'projected' && !patch.isAuxiliary) return NO_BOX;
  const { x, y, width, height } = boxInTile(patch, tile, block);
  const size = patch.isAuxiliary ? { width: x, height: y } : { width, height };
  const corner = patch.isAuxiliary && isOfTile ? NO_BOX : { x: x - (x % block), y: y - (y % block) };
  return { x: tile.box.x + corner.x, y: tile.box.y + corner.y, ...size };
}

/** The block to patch map of the whole frame, or of one tile. */
export function blockMapBytes(frame: HashedFrame, form: HashForm, tileIndex?: number): Uint8Array {
  const { asps, tiles } = frame;
  const isOfTile = tileIndex !== undefined;
  const area = isOfTile ? { ...tiles[tileIndex]!.box } : { x: 0, y: 0, width: frame.width, height: frame.height };
  // TMC2 cuts the map of a tile down to the height of any lower tile that follows it.
  if (isOfTile && form === 'TMC2')
    for (const { box } of tiles.slice(tileIndex)) area.height = Math.min(area.height, box.height);
  const patches = patchesOf(frame, tileIndex).map((patch): Patch => {
    const box = form === 'text' ? patch.box : tmc2Box(patch, tiles[patch.tileIndex]!, blockSizeOf(asps), isOfTile);
    const index = isOfTile ? patch.indexInTile : patch.index;
    return {
      ...patch,
      index,
      isAuxiliary: form === 'text' && patch.isAuxiliary,
      box: { ...box, x: box.x - area.x, y: box.y - area.y },
    };
  });
  const owners = blockToPatch({ asps, patches, ...area }).patches;
  const bytes = new Uint8Array(2 * owners.length);
  owners.forEach((owner, i) => {
    bytes[2 * i] = owner;
    if (form === 'text') bytes[2 * i + 1] = owner >> 8;
  });
  return bytes;
}
