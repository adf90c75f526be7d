import type { Nearest } from './attribute-neighbours';
import type { Attribute } from './attributes';

/** A material ID has no mean: 23090-5, H.11.1 takes the lower median among the nearest. */
function medianOf(
  { values, dimension }: Attribute,
  { points, distances2 }: Nearest,
  start: number,
  end: number,
  c: number,
): number {
  const labels: number[] = [];
  for (let i = start; i < end && distances2[i] === distances2[start]; i++)
    labels.push(values[dimension * points[i]! + c]!);
  return labels.sort((a, b) => a - b)[(labels.length - 1) >> 1]!;
}

/**
 * Component `c` of the weighted mean of the points that search number `search` found. A point at the very place counts
 * alone. The sums run in TMC2's order, as the last bit can decide how the mean is rounded.
 */
export function blend(
  attribute: Attribute,
  nearest: Nearest,
  search: number,
  c: number,
  weightAt: (distance2: number) => number,
): number {
  const { values, dimension } = attribute;
  const { count, points, distances2 } = nearest;
  const start = search * count;
  if (attribute.type === 'material ID') return medianOf(attribute, nearest, start, start + count, c);
  if (count === 1 || distances2[start] === 0) return values[dimension * points[start]! + c]!;
  let sum = 0;
  let total = 0;
  for (let i = start; i < start + count; i++) {
    const weight = weightAt(distances2[i]!);
    sum += values[dimension * points[i]! + c]! * weight;
    total += weight;
  }
  return sum / total;
}
