import type { Box } from '../space/box';
import type { AtlasFrame, Patch, Tile } from './frame';
import { orientationOf } from './orientation';
import type { TilePatch } from './patch-decoding';
import type { Readings } from './readings';

export type Placement = Pick<Readings, 'patchSize' | 'patchOrigin'>;

type Placed = Pick<TilePatch, 'x' | 'y' | 'w' | 'h' | 'orientation' | 'isAuxiliary'>;

/** 23090-5, 9.2.7.3: the rectangle that a patch covers in the atlas, or in the auxiliary video. */
export function boxOf(patch: Placed, tile: Tile, { patchSize, patchOrigin }: Placement): Box {
  const isTurned = patchSize === 'before-orientation' && orientationOf(patch.orientation).isSwapped;
  const origin = patchOrigin === 'tile' ? homeOf(patch, tile) : undefined;
  const [width, height] = isTurned ? [patch.h, patch.w] : [patch.w, patch.h];
  return { x: patch.x + (origin?.x ?? 0), y: patch.y + (origin?.y ?? 0), width, height };
}

/** The part of the atlas, or of the auxiliary video, that a patch must stay in. */
export const homeOf = (patch: Pick<Patch, 'isAuxiliary'>, tile: Tile): Box | undefined =>
  patch.isAuxiliary ? tile.auxiliaryBox : tile.box;

/** The patches of a frame as they would lie under other readings. */
export function placedAnew({ patches, tiles, readings }: AtlasFrame, changes: Partial<Placement>): Patch[] {
  const placement = { ...readings, ...changes };
  return patches.map((patch) => {
    const { box, w, h, orientation, isAuxiliary } = patch;
    const tile = tiles[patch.tileIndex]!;
    const origin = readings.patchOrigin === 'tile' ? homeOf(patch, tile) : undefined;
    const coded = { x: box.x - (origin?.x ?? 0), y: box.y - (origin?.y ?? 0), w, h, orientation, isAuxiliary };
    return { ...patch, box: boxOf(coded, tile, placement) };
  });
}
