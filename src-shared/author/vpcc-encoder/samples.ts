import { CELL_SIDE, lowestBit } from './cells';
import type { AtlasSizes, PlacedPatch } from './layout';
import { occupiedAt } from './occupancy';
import { TILE_SAMPLES } from './projection';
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

export function samplesOf(
  { pieces, box, offsetU, offsetV, offsetD }: PlacedPatch,
  { sizes, precision }: Canvas,
): PatchSamples {
  const most = pieces.reduce((sum, piece) => sum + piece.fronts.length, 0);
  const [places, fronts, backs] = [new Int32Array(most), new Uint8Array(most), new Uint8Array(most)];
  const origin = (BLOCK_SIZE * box.y - offsetV) * sizes.width + BLOCK_SIZE * box.x - offsetU;
  let count = 0;
  for (const piece of pieces) {
    for (let tile = 0; tile < piece.shown.length; tile++) {
      const corner = origin + CELL_SIDE * (piece.tiles[3 * tile + 1]! * sizes.width + piece.tiles[3 * tile]!);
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
