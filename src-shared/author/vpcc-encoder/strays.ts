import type { Samples } from '../../video/picture';
import { CELL_SIDE, lowestBit } from './cells';
import type { PlacedPatch } from './layout';
import { occupiedAt } from './occupancy';
import { TILE_SAMPLES, type Piece } from './projection';
import { cornerOf, type Canvas } from './samples';

/** A depth that decodes further than this from the surface is a point in the air. */
const GREATEST_ERROR = 5;

const [SOUND, ASTRAY] = [1, 2];

function isAstray(
  patch: PlacedPatch,
  piece: Piece,
  tile: number,
  depths: Samples,
  { sizes, precision }: Canvas,
): boolean {
  const { fronts, backs, shown } = piece;
  const corner = cornerOf(patch, piece, tile, sizes.width);
  for (let rest = occupiedAt(precision, shown[tile]!); rest !== 0; rest &= rest - 1) {
    const sample = lowestBit(rest);
    const at = TILE_SAMPLES * tile + sample;
    const depth = patch.offsetD + depths[corner + (sample >> 2) * sizes.width + (sample & 3)]!;
    if (depth < fronts[at]! - GREATEST_ERROR || depth > backs[at]! + GREATEST_ERROR) return true;
  }
  return false;
}

/**
 * Video blurs steps in depth. So the tiles whose `maps` decode far from the surface are left unoccupied, as long as a
 * tile beside them is sound, so that no piece goes whole.
 */
export function withoutStrays(
  patches: readonly PlacedPatch[],
  maps: readonly Samples[],
  canvas: Canvas,
): PlacedPatch[] {
  const { width } = canvas.sizes;
  // By the corner sample of each tile.
  const states = new Uint8Array(maps[0]!.length);
  for (const patch of patches) {
    for (const piece of patch.pieces) {
      for (let tile = 0; tile < piece.shown.length; tile++) {
        const corner = cornerOf(patch, piece, tile, width);
        states[corner] = maps.some((depths) => isAstray(patch, piece, tile, depths, canvas)) ? ASTRAY : SOUND;
      }
    }
  }
  const isDropped = (corner: number): boolean =>
    states[corner] === ASTRAY &&
    [-CELL_SIDE, 0, CELL_SIDE].some((across) => {
      const x = (corner % width) + across;
      return (
        x >= 0 &&
        x < width &&
        [-CELL_SIDE, 0, CELL_SIDE].some((down) => states[corner + across + down * width] === SOUND)
      );
    });
  return patches.map((patch) => ({
    ...patch,
    pieces: patch.pieces.map((piece) => ({
      ...piece,
      shown: piece.shown.map((samples, tile) => (isDropped(cornerOf(patch, piece, tile, width)) ? 0 : samples)),
    })),
  }));
}
