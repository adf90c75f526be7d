import { structure, takeCopy, type Address } from '../kernels/miv';
import { unproject, type Intrinsics } from '../space/camera';

/**
 * Unprojection as tables, for a grid of positions. With X = level[j] * forward[i], Y = level[j] * left[i] and Z = up[j],
 * column i and row j at depth d is d * (X, Y, Z), or (d, Y, Z) if the rays are parallel.
 */
export interface Rays {
  forward: Float64Array;
  left: Float64Array;
  level: Float64Array;
  up: Float64Array;
  isParallel: boolean;
}

export function raysOf(
  camera: Intrinsics,
  columns: number,
  uOf: (i: number) => number,
  rows: number,
  vOf: (j: number) => number,
): Rays {
  const isSpherical = camera.projection === 'equirectangular';
  const horizon = isSpherical ? (camera.height * camera.thetaMax) / (camera.thetaMax - camera.thetaMin) : 0;
  const [forward, left] = [new Float64Array(columns), new Float64Array(columns)];
  const [level, up] = [new Float64Array(rows), new Float64Array(rows)];
  for (let i = 0; i < columns; i++) {
    const [x, y] = unproject(camera, [uOf(i), horizon, 1]);
    [forward[i], left[i]] = [x, y];
  }
  for (let j = 0; j < rows; j++) {
    const [x, y, z] = unproject(camera, [0, vOf(j), 1]);
    [level[j], up[j]] = [isSpherical ? Math.hypot(x, y) : 1, z];
  }
  return { forward, left, level, up, isParallel: camera.projection === 'orthographic' };
}

/** The kernels' `Rays`. */
export function kernelRays({ forward, left, level, up, isParallel }: Rays): Address {
  const tables = [forward, left, level, up].map((table) => takeCopy(Float32Array, table).byteOffset);
  return structure([], [...tables, Number(isParallel)]);
}

/** Completes `point`, whose last element is a disparity, to (x, y, z, 1) times that disparity, for column i and row j. */
export function aim(rays: Rays, i: number, j: number, point: Float64Array): void {
  const level = rays.level[j]!;
  const spread = rays.isParallel ? point[3]! : 1;
  point[0] = level * rays.forward[i]!;
  point[1] = level * rays.left[i]! * spread;
  point[2] = rays.up[j]! * spread;
}
