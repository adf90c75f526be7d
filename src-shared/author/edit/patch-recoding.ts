import { decodePatch, type TilePatch, type TileState } from '../../atlas/patch-decoding';
import type { DecodedPatch, DecodedTile } from '../../atlas/tile-frames';
import { InputError } from '../../base/errors';
import { tileNal } from '../../document/compose';
import { NalType } from '../../syntax/atlas/nal-types';
import type { PatchDataUnit } from '../../syntax/atlas/patches';
import { nextPredictor, type PatchInformation } from '../../syntax/atlas/tile';
import { TileType } from '../../syntax/atlas/tile-header';
import type { Draft } from './draft';
import { codePatch, isSamePatch, withPlrFrom } from './patch-coding';

/** What has become of each patch of a tile, by its old index: its values and its new index, or nothing if it is gone. */
type Fates = ({ patch: TilePatch; index: number } | undefined)[];

const isSkipTile = ({ coded }: DecodedTile): boolean => coded.header.ath_type === TileType.SKIP;

const referenceTileOf = ({ coded }: DecodedTile, { reference }: DecodedPatch): DecodedTile | undefined =>
  reference?.frame.tiles.get(coded.header.ath_id);

const syntaxOf = (tile: DecodedTile, p: number): PatchInformation =>
  tile.coded.patches[p]?.data ?? { skip_patch_data_unit: {} };

function originOf(tile: DecodedTile, p: number): PatchDataUnit | undefined {
  let [from, at] = [tile, p];
  for (let patch = from.patches[at]!; patch.reference; patch = from.patches[at]!)
    [from, at] = [referenceTileOf(from, patch)!, patch.reference.indexInTile];
  return syntaxOf(from, at).patch_data_unit;
}

/** A skip tile has no quantizers. To code patches in it, it takes those of the tile that it repeats. */
export function codingStateOf(tile: DecodedTile): TileState {
  let source = tile;
  while (isSkipTile(source) && source.patches[0]) source = referenceTileOf(source, source.patches[0])!;
  if (source === tile) return tile.coded;
  const quantizers = Object.entries(source.coded.header).filter(([name]) => /quantizer|raw_3d/.test(name));
  return { ...tile.coded, header: { ...tile.coded.header, ...Object.fromEntries(quantizers), ath_type: TileType.P } };
}

/** An EOM patch names the patches that it serves by index. One that serves none any more says so with a count of 0. */
function renumbered(patch: TilePatch, newIndices: readonly (number | undefined)[]): TilePatch {
  if (!patch.eom) return patch;
  const eom = patch.eom.flatMap(({ patchIndex, pointCount }) => {
    const index = patchIndex < newIndices.length ? newIndices[patchIndex] : patchIndex;
    return index === undefined ? [] : { patchIndex: index, pointCount };
  });
  return { ...patch, eom: eom.length > 0 ? eom : [{ patchIndex: 0, pointCount: 0 }] };
}

function putTile(draft: Draft, tile: DecodedTile, state: TileState, patches: PatchInformation[]): void {
  const { unit, nal } = tile.coded.address;
  const nals = draft.nalsOf(unit);
  const { nal_unit_header: header, bytes } = nals[nal!] ?? {};
  const isWhole = isSkipTile(tile) || tile.patches.length === tile.coded.patches.length;
  if (bytes !== undefined || !header || !isWhole)
    throw new InputError(`The tile in NAL unit ${nal} of unit ${unit} is damaged, so its patches cannot be edited.`);
  const type = header.nal_unit_type!;
  const nal_unit_type = type === NalType.SKIP_N || type === NalType.SKIP_R ? type - NalType.SKIP_N : type;
  nals[nal!] = { ...tileNal(nal_unit_type, state.header, patches), nal_unit_header: { ...header, nal_unit_type } };
}

export interface PatchChange {
  tile: DecodedTile;
  index: number;
  /** Nothing to delete it. */
  patch: TilePatch | undefined;
  follow: boolean;
}

/** Codes a tile anew, and gives what has become of its patches unless that is nothing. */
function recodeTile(
  draft: Draft,
  tile: DecodedTile,
  change: PatchChange,
  fates: Map<DecodedTile, Fates>,
): Fates | undefined {
  const state = codingStateOf(tile);
  const references = tile.patches.map((decoded) => {
    const from = referenceTileOf(tile, decoded);
    const index = decoded.reference?.indexInTile ?? 0;
    return from && (fates.has(from) ? fates.get(from)![index] : { patch: from.patches[index]!.patch, index });
  });
  const wanted = tile.patches.map(({ patch, reference }, p) => {
    if (tile === change.tile && p === change.index) return change.patch;
    if (!change.follow || !reference) return patch;
    const from = references[p];
    const data = syntaxOf(tile, p);
    const followed = from && decodePatch(state, data, () => from.patch);
    const hasOwnPlr = (data.inter_patch_data_unit ?? data.merge_patch_data_unit)?.plr_data;
    return followed && { ...(hasOwnPlr ? withPlrFrom(state, followed, patch) : followed), eom: patch.eom };
  });
  let count = 0;
  const newIndices = wanted.map((patch) => patch && count++);
  const syntax: PatchInformation[] = [];
  let predictor = 0;
  const result = wanted.map((values, p) => {
    if (!values) return undefined;
    const [from, present] = [references[p], syntaxOf(tile, p)];
    const refIndex =
      present.inter_patch_data_unit?.ipdu_ref_index ?? present.merge_patch_data_unit?.mpdu_ref_index ?? 0;
    const prediction = from && { refIndex, step: from.index - predictor, patch: from.patch };
    const { data, patch } = codePatch(state, renumbered(values, newIndices), present, {
      prediction,
      origin: originOf(tile, p),
    });
    predictor = nextPredictor(predictor, data);
    return { patch, index: syntax.push(data) - 1 };
  });
  const repeated = isSkipTile(tile) && referenceTileOf(tile, tile.patches[0]!)!;
  const staysSkipped =
    repeated &&
    syntax.every((data) => data.skip_patch_data_unit) &&
    syntax.length === (fates.get(repeated)?.filter(Boolean) ?? repeated.patches).length;
  if (!staysSkipped) putTile(draft, tile, state, syntax);
  return result.every((fate, p) => fate && isSamePatch(fate.patch, tile.patches[p]!.patch)) ? undefined : result;
}

/** Puts one change of a patch in the draft, with every tile that has to change because it is predicted from it. */
export function recodePatches(draft: Draft, change: PatchChange): void {
  const fates = new Map<DecodedTile, Fates>();
  for (const tile of draft.decoder!.tiles.frames.flatMap(({ tiles }) => [...tiles.values()])) {
    const isTouched = tile === change.tile || tile.patches.some((patch) => fates.has(referenceTileOf(tile, patch)!));
    const result = isTouched && recodeTile(draft, tile, change, fates);
    if (result) fates.set(tile, result);
  }
}
