import type { SyntaxAddress } from '../base/findings';
import type { Camera } from '../space/camera';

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
