import { add, scale, type Vec3 } from './vector';

/** A box along the axes of the scene. */
export interface Bounds {
  min: Vec3;
  max: Vec3;
  /** It holds points whose coordinates are all whole numbers. */
  isVoxels?: boolean;
}

export const longestSideOf = ({ min, max }: Bounds): number => Math.max(...max.map((high, axis) => high - min[axis]!));

export const middleOfBounds = ({ min, max }: Bounds): Vec3 => scale(add(min, max), 0.5);

/** All zeros for no points. */
export function boundsOf(positions: Float32Array): Required<Bounds> {
  const min: Vec3 = [0, 0, 0];
  const max: Vec3 = [0, 0, 0];
  let isVoxels = true;
  for (let axis = 0; axis < 3; axis++) {
    let low = positions[axis] ?? 0;
    let high = low;
    for (let at = axis; at < positions.length; at += 3) {
      const value = positions[at]!;
      if (value < low) low = value;
      if (value > high) high = value;
      if (value !== Math.floor(value)) isVoxels = false;
    }
    min[axis] = low;
    max[axis] = high;
  }
  return { min, max, isVoxels };
}

/** Bit k of a corner's index says whether it is at the high end of axis k. */
export const cornersOf = ({ min, max }: Bounds): Vec3[] =>
  Array.from({ length: 8 }, (_, corner) => [0, 1, 2].map((axis) => ((corner >> axis) & 1 ? max : min)[axis]!) as Vec3);
