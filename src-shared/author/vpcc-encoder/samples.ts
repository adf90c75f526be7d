import { CELL_SIDE, lowestBit } from './cells';
import type { AtlasSizes, PlacedPatch } from './layout';
import { occupiedAt } from './occupancy';
import { TILE_SAMPLES, type Piece } from './projection';
import { BLOCK_SIZE, type OccupancyPrecision, type Rate } from './settings';

/** What the pictures of a group have in common. */
export interface Canvas {
  sizes: AtlasSizes;
  rate: Rate;
  precision: OccupancyPrecision;
}

/** The occupied samples of a patch. */
export interface PatchSamples {
  /** Each `y * width + x` in the atlas. */
  places: Int32Array;
  /** As values of the geometry video. */
  fronts: Uint8Array;
  backs: Uint8Array;
}

/** The place in the atlas of a tile's first sample. */
export const cornerOf = (
  { box, offsetU, offsetV }: PlacedPatch,
  { tiles }: Piece,
  tile: number,
  width: number,
): number =>
  (BLOCK_SIZE * box.y - offsetV + CELL_SIDE * tiles[3 * tile + 1]!) * width +
  BLOCK_SIZE * box.x -
  offsetU +
  CELL_SIDE * tiles[3 * tile]!;

export function samplesOf(patch: PlacedPatch, { sizes, precision }: Canvas): PatchSamples {
  const { pieces, offsetD } = patch;
  const most = pieces.reduce((sum, piece) => sum + piece.fronts.length, 0);
  const [places, fronts, backs] = [new Int32Array(most), new Uint8Array(most), new Uint8Array(most)];
  let count = 0;
  for (const piece of pieces) {
    for (let tile = 0; tile < piece.shown.length; tile++) {
      const corner = cornerOf(patch, piece, tile, sizes.width);
      for (let rest = occupiedAt(precision, piece.shown[tile]!); rest !== 0; rest &= rest - 1) {
        const sample = lowestBit(rest);
        places[count] = corner + (sample >> 2) * sizes.width + (sample & 3);
        fronts[count] = piece.fronts[TILE_SAMPLES * tile + sample]! - offsetD;
        backs[count++] = piece.backs[TILE_SAMPLES * tile + sample]! - offsetD;
      }
    }
  }
  return { places: places.subarray(0, count), fronts: fronts.subarray(0, count), backs: backs.subarray(0, count) };
}
