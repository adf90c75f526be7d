import type { SyntaxAddress } from '../base/findings';
import type { Vec3 } from '../space/vector';

export interface SamplePosition {
  atlas: number;
  x: number;
  y: number;
  /** In the auxiliary video. */
  aux?: boolean;
}

/** One step on the way from an atlas sample to a point, with its numbers. */
export interface HistoryStep {
  /** Such as `occupancy`, `block`, `patch`, `depth`, `projection`, `smoothing`, `colour`. */
  step: string;
  /** One line that says what happened. */
  text: string;
  clause?: string;
  values: Record<string, number | number[] | string>;
  /** The syntax that decided it. */
  syntax?: SyntaxAddress[];
}

export interface PointHistory {
  position: Vec3;
  colour?: [red: number, green: number, blue: number];
  map: number;
  steps: HistoryStep[];
}

export interface SampleHistory extends SamplePosition {
  patch?: number;
  /** What all its points share. */
  steps: HistoryStep[];
  points: PointHistory[];
  /** Why there is no point, if there is none. */
  reason?: string;
}
