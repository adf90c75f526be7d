import { invalid, located } from '../base/errors';
import type { SyntaxAddress } from '../base/findings';
import { requireWithin } from '../base/limits';
import type { Aaps } from '../syntax/atlas/aaps';
import type { NalHeader } from '../syntax/atlas/nal';
import { isCra, isIrap, isLeading, isRasl, isSubLayerNonReference } from '../syntax/atlas/nal-types';
import type { PatchSize } from '../syntax/atlas/patches';
import { nextPredictor, type PatchInformation } from '../syntax/atlas/tile';
import { activeReferenceCount, TileType, type ActiveSets, type TileHeader } from '../syntax/atlas/tile-header';
import { outputFrames, type AccessUnit, type SeiStart } from './access-units';
import type { AtlasFrame, Patch, Tile } from './frame';
import { decodePatch, type TilePatch, type TileState } from './patch-decoding';
import { boxOf } from './placement';
import type { Readings } from './readings';
import { isReferredTo, orderCountOf, referenceEntries } from './references';
import { tilesOf } from './tiles';

export interface DecodedPatch extends Pick<Patch, 'address' | 'bitCount'> {
  patch: TilePatch;
  reference: { frame: Frame; indexInTile: number } | undefined;
}

export interface DecodedTile {
  coded: CodedTile;
  patches: DecodedPatch[];
}

interface Frame extends AccessUnit, ActiveSets {
  lsb: number;
  /** A RASL frame without its references, which has no time in the output. */
  isSkipped: boolean;
  aaps: Aaps | undefined;
  /** By tile ID. */
  tiles: Map<number, DecodedTile>;
}

export interface CodedTile extends TileState {
  nal: NalHeader;
  aaps: Aaps | undefined;
  address: SyntaxAddress;
  /** Those that were read whole. */
  patches: { data: PatchInformation; bitCount: number }[];
}

/** A long-term reference can be any earlier frame, but none is ever looked for farther back than this. */
const MOST_FRAMES_BACK = 2 ** 12;

/** Decodes the tiles of one atlas into frames (23090-5, 9.2). */
export class TileFrames {
  /** In decoding order. */
  readonly frames: Frame[] = [];
  private anchor: number | undefined;
  private sequence = 0;
  private hasEnded = true;
  /** Set from a CRA frame at which decoding starts: its RASL frames lack their references. */
  private skipsRasl = false;

  endSequence(): void {
    this.hasEnded = true;
  }

  /** Whether this is a RASL frame whose references came before the point at which decoding started. */
  isUndecodable(nalType: number): boolean {
    return isRasl(nalType) && this.skipsRasl;
  }

  /** The frame that a tile belongs to, if that has begun. */
  private frameOf(header: TileHeader): Frame | undefined {
    const last = this.frames.at(-1);
    return last && !this.hasEnded && last.lsb === header.ath_atlas_frm_order_cnt_lsb && !last.tiles.has(header.ath_id)
      ? last
      : undefined;
  }

  private startsSequence(nalType: number): boolean {
    return this.hasEnded || (isIrap(nalType) && !isCra(nalType));
  }

  private orderCountOf(header: TileHeader, { asps }: ActiveSets, nalType: number): number {
    return orderCountOf(
      header.ath_atlas_frm_order_cnt_lsb,
      asps,
      this.startsSequence(nalType) ? undefined : this.anchor,
    );
  }

  /** The frame that an entry of a tile's reference list stands for, and its tile of the same ID. */
  private referenceTile(
    header: TileHeader,
    sets: ActiveSets,
    current: Frame | undefined,
    orderCount: number,
    refIndex: number,
  ) {
    const entry =
      refIndex < activeReferenceCount(header, sets) ? referenceEntries(header, sets, orderCount)[refIndex] : undefined;
    const fail = (what: string) => invalid('atlas.reference', what, { clause: 'V3C 9.2.4.3' });
    if (!entry) throw fail(`the tile's reference list has no active entry ${refIndex}`);
    const frame = this.frames.findLast(
      (other, i) => i < this.frames.length - MOST_FRAMES_BACK || (other !== current && isReferredTo(entry, other)),
    );
    if (!frame || !isReferredTo(entry, frame))
      throw fail(`the reference frame with order count ${entry.orderCount} is not there`);
    const tile = frame.tiles.get(header.ath_id);
    if (!tile) throw fail(`the reference frame with order count ${frame.orderCount} has no tile ${header.ath_id}`);
    return { frame, patches: tile.patches };
  }

  /** For a tile that is being parsed. */
  referencePatch(
    header: TileHeader,
    sets: ActiveSets,
    nalType: number,
    refIndex: number,
    patchIndex: number,
  ): PatchSize {
    // 9.2.4.2 makes up the frames that are unavailable, with patches of one sample.
    if (this.isUndecodable(nalType)) return { w: 1, h: 1 };
    const current = this.frameOf(header);
    const orderCount = current?.orderCount ?? this.orderCountOf(header, sets, nalType);
    return patchIn(this.referenceTile(header, sets, current, orderCount, refIndex).patches, patchIndex);
  }

  /** Gives the frame of a tile, which is a new one if the tile is its first. */
  begin({ header, nal, asps, afps, aaps }: CodedTile): Frame {
    const known = this.frameOf(header);
    if (known) return known;
    const nalType = nal.nal_unit_type;
    const orderCount = this.orderCountOf(header, { asps, afps }, nalType);
    if (this.startsSequence(nalType)) this.sequence++;
    if (isIrap(nalType)) this.skipsRasl = this.startsSequence(nalType);
    const temporalId = nal.nal_temporal_id_plus1 - 1;
    // TMC2 and TMIV mark frames as non-reference and still count on from them, so only later sub-layers are passed over.
    const isAnchor =
      temporalId <= 0 && !isLeading(nalType) && !(isSubLayerNonReference(nalType) && orderCount < (this.anchor ?? 0));
    if (isAnchor || this.startsSequence(nalType)) this.anchor = orderCount;
    this.hasEnded = false;
    const isOutput = header.ath_atlas_output_flag === 1 && !this.isUndecodable(nalType);
    const timing = {
      decodeIndex: this.frames.length,
      sequence: this.sequence,
      orderCount,
      lsb: header.ath_atlas_frm_order_cnt_lsb,
      isOutput,
      isSkipped: this.isUndecodable(nalType),
    };
    const frame = {
      ...timing,
      nalType,
      temporalId,
      isRandomAccess: isIrap(nalType),
      byteLength: 0,
      sei: [],
      asps,
      afps,
      aaps,
      tiles: new Map(),
    };
    this.frames.push(frame);
    return frame;
  }

  /** Throws at the first patch that cannot be decoded, and keeps those before it. */
  decode(frame: Frame, tile: CodedTile): void {
    const { header, address } = tile;
    const patches: DecodedPatch[] = [];
    frame.tiles.set(header.ath_id, { coded: tile, patches });
    if (this.isUndecodable(frame.nalType)) return;
    const references = new Map<number, ReturnType<TileFrames['referenceTile']>>();
    const referenceOf = (refIndex: number) => {
      if (!references.has(refIndex))
        references.set(refIndex, this.referenceTile(header, tile, frame, frame.orderCount, refIndex));
      return references.get(refIndex)!;
    };
    const isSkipped = header.ath_type === TileType.SKIP;
    const coded = isSkipped
      ? referenceOf(0).patches.map(() => ({ data: { skip_patch_data_unit: {} }, bitCount: 0 }))
      : tile.patches;
    requireWithin(
      'patches in an atlas frame',
      [...frame.tiles.values()].reduce((sum, other) => sum + other.patches.length, coded.length),
    );
    let predictor = 0;
    for (const [p, { data, bitCount }] of coded.entries()) {
      predictor = nextPredictor(predictor, data);
      const path = isSkipped ? address.path : [...address.path!, 'atlas_tile_data_unit', 'patch_information_data', p];
      let reference: DecodedPatch['reference'];
      try {
        const patch = decodePatch(tile, data, (refIndex) => {
          reference = { frame: referenceOf(refIndex).frame, indexInTile: predictor - 1 };
          return patchIn(referenceOf(refIndex).patches, predictor - 1);
        });
        patches.push({ patch, reference, address: { ...address, path }, bitCount });
      } catch (error) {
        throw located(error, { path, element: `patch_information_data[${p}]` });
      }
    }
  }

  /** 23090-5, 9.2.7: from tiles to whole frames, in output order. */
  finish(atlasId: number, readings: Readings, start: SeiStart): AtlasFrame[] {
    const layouts = new Map<ActiveSets['afps'], Tile[]>();
    const layoutOf = (frame: Frame): Tile[] =>
      layouts.get(frame.afps) ?? layouts.set(frame.afps, tilesOf(frame)).get(frame.afps)!;
    const placed = (frame: Frame) =>
      layoutOf(frame).flatMap((tile, tileIndex) =>
        (frame.tiles.get(tile.id)?.patches ?? []).map((decoded, indexInTile) => ({
          patch: decoded.patch,
          decoded,
          tile,
          tileIndex,
          indexInTile,
        })),
      );
    const byFrame = this.frames.map(placed);
    const { patchSize, patchOrigin, farPlanes } = readings;
    const conventions = { patchSize, patchOrigin, farPlanes };

    return outputFrames(this.frames, start, (frame) => {
      const { asps, afps, aaps } = frame;
      const tiles = layoutOf(frame).map((tile): Tile => {
        const coded = frame.tiles.get(tile.id)?.coded;
        return coded
          ? { ...tile, type: (['P', 'I', 'skip'] as const)[coded.header.ath_type], address: coded.address }
          : tile;
      });
      const firstOfTile = new Map<string, number>();
      const patches = byFrame[frame.decodeIndex]!.map(
        ({ patch, decoded, tile, tileIndex, indexInTile }, index): Patch => {
          const { reference, address, bitCount } = decoded;
          const box = boxOf(patch, tile, readings);
          const result = inFrame(patch, { index, tileIndex, indexInTile, box, address, bitCount });
          if (!reference) return result;
          const { decodeIndex } = reference.frame;
          const key = `${decodeIndex} ${tile.id}`;
          if (!firstOfTile.has(key))
            firstOfTile.set(
              key,
              byFrame[decodeIndex]!.findIndex((other) => other.tile.id === tile.id),
            );
          result.reference = { decodeIndex, patchIndex: firstOfTile.get(key)! + reference.indexInTile };
          return result;
        },
      );
      const size = { width: asps.asps_frame_width, height: asps.asps_frame_height };
      return {
        atlasId,
        ...size,
        asps,
        afps,
        ...(aaps && { aaps }),
        readings,
        conventions,
        tiles,
        patches,
      };
    });
  }
}

/** Spelt out, since spreading and rest patterns took half of the time of decoding atlas data. */
function inFrame(patch: TilePatch, place: Omit<Patch, keyof TilePatch>): Patch {
  const { type, mode, w, h, offsetU, offsetV, offsetD, rangeD, projectionId, orientation, lodX, lodY, isAuxiliary } =
    patch;
  const { index, tileIndex, indexInTile, box, address, bitCount } = place;
  // oxfmt-ignore
  const result: Patch = {
    index, tileIndex, indexInTile, type, mode, box, w, h, offsetU, offsetV, offsetD, rangeD,
    projectionId, orientation, lodX, lodY, isAuxiliary, address, bitCount,
  };
  if (patch.rawPointCount !== undefined) result.rawPointCount = patch.rawPointCount;
  if (patch.eom) result.eom = patch.eom;
  if (patch.plr) result.plr = patch.plr;
  if (patch.miv) result.miv = patch.miv;
  return result;
}

function patchIn(patches: readonly DecodedPatch[], index: number): TilePatch {
  const found = patches[index];
  if (found) return found.patch;
  const allowed = patches.length > 0 ? `0 to ${patches.length - 1}` : 'none';
  throw invalid('atlas.reference', `the reference tile has no patch ${index}`, {
    clause: 'V3C 9.2.5.5.2',
    found: index,
    allowed,
  });
}
