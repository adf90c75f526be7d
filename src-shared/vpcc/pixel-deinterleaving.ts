import { valueAt, type CodedPlane } from './atlas-input';
import type { Column } from './column';

const STEPS_X = [-1, 1, 0, 0];
const STEPS_Y = [0, 0, -1, 1];

/** TMC2 subtracts without a sign, so a neighbour behind the origin counts as endlessly far. */
const WRAPPED = 2 ** 64;

/**
 * 23090-5, H.11.2.3: the coordinate of the surface that the sample does not carry, or nothing if it has no neighbours.
 * Even samples carry the surface nearer to the plane.
 */
export function otherSurface(
  { layout, x, y }: Column,
  coordinate: number,
  geometry: CodedPlane,
  isOccupied: (x: number, y: number) => boolean,
  thickness: number,
): number | undefined {
  const { direction } = layout.projection;
  let count = 0;
  let sum = 0;
  let nearest = coordinate;
  for (let i = 0; i < 4; i++) {
    const nx = x + STEPS_X[i]!;
    const ny = y + STEPS_Y[i]!;
    if (nx >= geometry.width || ny >= geometry.height || !layout.owns(nx, ny) || !isOccupied(nx, ny)) continue;
    const signed = layout.originD + direction * valueAt(geometry, nx, ny);
    const neighbour = signed < 0 ? WRAPPED : signed;
    if (direction * neighbour < direction * nearest) nearest = neighbour;
    sum += neighbour;
    count++;
  }
  if (count === 0) return undefined;
  const limited = (distance: number): number => Math.max(0, Math.min(thickness, distance));
  if ((x + y) % 2 === 1) return coordinate - direction * limited(direction * (coordinate - nearest));
  // TMC2 rounds the mean, where the text truncates it.
  return coordinate + direction * limited(direction * (Math.round(sum / count) - coordinate));
}
