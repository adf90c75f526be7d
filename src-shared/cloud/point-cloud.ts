import type { Finding } from '../base/findings';

/** How a point came to be. `PointOrigins.type` holds indices into this. */
export const POINT_TYPES = ['projected', 'interpolated', 'plr', 'eom', 'raw'] as const;

/** An attribute besides the colour: reflectance, normals, a second texture. */
export interface PointAttribute {
  name: string;
  /** Values for each point. */
  dimension: number;
  values: Uint8Array | Uint16Array | Float32Array;
}

/** Where each point comes from. */
export interface PointOrigins {
  atlas: Uint8Array;
  /** `Patch.index` */
  patch: Uint32Array;
  /** The sample in the atlas, or in the auxiliary video for a patch that lies there. */
  x: Uint16Array;
  y: Uint16Array;
  map: Uint8Array;
  type: Uint8Array;
  /** How far geometry smoothing moved it; absent where that did not run. */
  displacement?: Float32Array;
}

/** Each array holds exactly `count` points. */
export interface PointCloud {
  count: number;
  /** Before thinning, if it was thinned. */
  wholeCount?: number;
  /** x, y, z */
  positions: Float32Array;
  /** The same in double precision, from a file that has more than single. */
  exactPositions?: Float64Array;
  /** Red, green, blue. */
  colours?: Uint8Array;
  attributes: PointAttribute[];
  origins?: PointOrigins;
}

export interface Reconstruction {
  cloud: PointCloud;
  findings: Finding[];
}
