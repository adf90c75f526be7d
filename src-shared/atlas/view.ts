import type { SyntaxAddress } from '../base/findings';

export type Vec3 = [x: number, y: number, z: number];
export type Quaternion = [x: number, y: number, z: number, w: number];

/** Angles are in degrees, focal lengths and the principal point in samples, orthographic sizes in scene units. */
export type Intrinsics = { width: number; height: number } & (
  | { projection: 'equirectangular'; phiMin: number; phiMax: number; thetaMin: number; thetaMax: number }
  | { projection: 'perspective'; focal: [number, number]; principalPoint: [number, number] }
  | { projection: 'orthographic'; orthoWidth: number; orthoHeight: number }
);

/** The axes are x forward, y left and z up; `rotation` turns camera axes into scene axes. */
export type Camera = Intrinsics & { position: Vec3; rotation: Quaternion };

export type DepthQuantization = { occupancyThreshold: number } & (
  | { law: 'disparity'; normDispLow: number; normDispHigh: number }
  | { law: 'piecewise'; normDispLow: number; normDispHigh: number; pivots: number[] }
  | { law: 'linear'; near: number; far: number }
);

/** The parameters of a MIV view that are in force at a frame. */
export type View = Camera & {
  id: number;
  isInpaint: boolean;
  depth?: DepthQuantization;
  /** Indices of its parents in the pruning graph, none for a root; absent without a graph. */
  parents?: number[];
  chromaScaling?: { bitDepth: number; uMin: number; uMax: number; vMin: number; vMax: number };
  /** The structures that last set each part. */
  addresses: { extrinsics: SyntaxAddress; intrinsics: SyntaxAddress; depth?: SyntaxAddress };
};
