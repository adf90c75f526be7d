export const BLOCK_SIZE = 8;

/** The quantisers of the two videos. */
export const MIV_RATES = {
  r1: { texture: 42, geometry: 28 },
  r2: { texture: 37, geometry: 24 },
  r3: { texture: 32, geometry: 20 },
  r4: { texture: 27, geometry: 15 },
  r5: { texture: 22, geometry: 10 },
} as const;

/** The largest picture of HEVC's level 5, which hardware decoders take. */
export const MOST_ATLAS_SAMPLES = 8_912_896;
export const MOST_ATLAS_SIDE = 8192;
/** Video encoders refuse smaller pictures. */
export const LEAST_ATLAS_SIDE = 64;
/** 23090-5, 8.4.4.1 */
export const MOST_ATLASES = 63;
