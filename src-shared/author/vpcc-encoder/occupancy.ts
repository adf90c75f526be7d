import { bitCount } from './cells';
import type { Piece } from './projection';
import type { OccupancyPrecision, Rate } from './settings';

/** The part of the occupied samples that may show no voxel, for each unit of a rate's squared tolerance. */
const INVENTED_SHARE = 0.04;

/** The samples of a tile that are occupied at a precision, if those of `shown` must be. */
export function occupiedAt(precision: OccupancyPrecision, shown: number): number {
  if (precision === 1 || shown === 0) return shown;
  if (precision === 4) return 0xffff;
  const corners = (shown | (shown >> 1) | (shown >> 4) | (shown >> 5)) & 0x0505;
  return corners * 0x33;
}

function inventedShare(pieces: readonly Piece[], precision: OccupancyPrecision): number {
  let [invented, occupied] = [0, 0];
  for (const { shown } of pieces) {
    for (const samples of shown) {
      const count = bitCount(occupiedAt(precision, samples));
      occupied += count;
      invented += count - bitCount(samples);
    }
  }
  return occupied && invented / occupied;
}

/** The coarsest at which few samples become points that the cloud lacks. Only sparse or ragged clouds need a fine one. */
export const precisionFor = (pieces: readonly Piece[], { squaredTolerance }: Rate): OccupancyPrecision =>
  ([4, 2] as const).find((precision) => inventedShare(pieces, precision) < INVENTED_SHARE * squaredTolerance) ?? 1;
