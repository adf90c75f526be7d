/** The side of a packing block. */
export const BLOCK_SIZE = 8;
/** Of the geometry video. It bounds the depth of a patch, and the cubes in which RAW points are gathered. */
export const DEPTH_LEVELS = 256;

export const LOG2_ORDER_COUNTS = 10;
export const MOST_FRAMES_IN_GROUP = 2 ** LOG2_ORDER_COUNTS / 2;

/** The side of the square of samples that share one occupancy value. */
export type OccupancyPrecision = 1 | 2 | 4;

export interface Rate {
  /** Absent for lossless coding. */
  qp?: { geometry: number; attribute: number };
  /** One map takes the middle of a thick surface, and two take its front and its back. */
  mapCount: 1 | 2;
  /** A point that lies within the root of this from a coded one is given up. */
  squaredTolerance: number;
}

/** From the smallest stream to the largest. */
export const RATES = {
  r1: { qp: { geometry: 33, attribute: 42 }, mapCount: 1, squaredTolerance: 6 },
  r2: { qp: { geometry: 29, attribute: 38 }, mapCount: 1, squaredTolerance: 5 },
  r3: { qp: { geometry: 25, attribute: 34 }, mapCount: 2, squaredTolerance: 3 },
  r4: { qp: { geometry: 19, attribute: 30 }, mapCount: 2, squaredTolerance: 2 },
  r5: { qp: { geometry: 13, attribute: 26 }, mapCount: 2, squaredTolerance: 2 },
  lossless: { mapCount: 2, squaredTolerance: 0 },
} as const satisfies Record<string, Rate>;
