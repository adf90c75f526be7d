export const BLOCK_SIZE = 16;
/** Of the geometry video. It bounds the depth of a patch, and the cubes in which RAW points are gathered. */
export const DEPTH_LEVELS = 256;
/** The second map lies at most this far behind the first. */
export const SURFACE_THICKNESS = 4;

export const LOG2_ORDER_COUNTS = 10;
export const MOST_FRAMES_IN_GROUP = 2 ** LOG2_ORDER_COUNTS / 2;

export interface Rate {
  /** Absent for lossless coding. */
  qp?: { geometry: number; attribute: number };
  /** The side of the square of samples that share one occupancy value. */
  occupancyPrecision: 1 | 2 | 4;
}

/** From the smallest stream to the largest. */
export const RATES = {
  r1: { qp: { geometry: 32, attribute: 42 }, occupancyPrecision: 4 },
  r2: { qp: { geometry: 28, attribute: 38 }, occupancyPrecision: 4 },
  r3: { qp: { geometry: 21, attribute: 34 }, occupancyPrecision: 2 },
  r4: { qp: { geometry: 18, attribute: 28 }, occupancyPrecision: 2 },
  r5: { qp: { geometry: 14, attribute: 22 }, occupancyPrecision: 1 },
  lossless: { occupancyPrecision: 1 },
} as const satisfies Record<string, Rate>;
