import type { Bounds } from '../../space/bounds';
import { distance, type Vec3 } from '../../space/vector';

export type Segment = [from: Vec3, to: Vec3];
type Field = (point: Vec3) => number;

const [SEARCH_CELLS, SEARCH_ROUNDS] = [12, 4];
const [SLICES, SLICE_CELLS] = [5, 32];

const placeIn = ({ min, max }: Bounds, parts: number[]): Vec3 =>
  min.map((low, axis) => low + (max[axis]! - low) * parts[axis]!) as Vec3;

/** The cells of `bounds` that the shape may reach into. */
function narrowed(field: Field, bounds: Bounds): Bounds | undefined {
  const found: Bounds = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
  const reach = distance(bounds.min, bounds.max) / SEARCH_CELLS / 2;
  for (let i = 0; i < SEARCH_CELLS ** 3; i++) {
    const cell = [0, 1, 2].map((axis) => Math.floor(i / SEARCH_CELLS ** axis) % SEARCH_CELLS);
    const at = (offset: number): Vec3 =>
      placeIn(
        bounds,
        cell.map((index) => (index + offset) / SEARCH_CELLS),
      );
    if (!(field(at(0.5)) < reach)) continue;
    found.min = at(0).map((value, axis) => Math.min(value, found.min[axis]!)) as Vec3;
    found.max = at(1).map((value, axis) => Math.max(value, found.max[axis]!)) as Vec3;
  }
  return found.min[0] < found.max[0] ? found : undefined;
}

/** Marching squares. The outermost nodes count as outside, which closes a shape that has no end. */
function contour(field: Field, nodeAt: (i: number, j: number) => Vec3): Segment[] {
  const nodes = Array.from({ length: (SLICE_CELLS + 1) ** 2 }, (_, n) => {
    const [i, j] = [n % (SLICE_CELLS + 1), Math.floor(n / (SLICE_CELLS + 1))];
    const [point, isOutermost] = [nodeAt(i, j), i % SLICE_CELLS === 0 || j % SLICE_CELLS === 0];
    return { point, value: Math.max(field(point), isOutermost ? 0 : -Infinity) };
  });
  const segments: Segment[] = [];
  for (let n = 0; n < SLICE_CELLS * (SLICE_CELLS + 1); n++) {
    if (n % (SLICE_CELLS + 1) === SLICE_CELLS) continue;
    const ring = [n, n + 1, n + SLICE_CELLS + 2, n + SLICE_CELLS + 1].map((index) => nodes[index]!);
    const crossings = ring.flatMap((a, side) => {
      const b = ring[(side + 1) % 4]!;
      const part = a.value / (a.value - b.value);
      return a.value < 0 === b.value < 0 ? [] : [placeIn({ min: a.point, max: b.point }, [part, part, part])];
    });
    for (let i = 0; i + 1 < crossings.length; i += 2) segments.push([crossings[i]!, crossings[i + 1]!]);
  }
  return segments;
}

/** Outlines of a shape in slices across each axis, as far as it lies in `within`. `field` is the signed distance to it. */
export function contoursOf(field: Field, within: Bounds): Segment[] {
  let bounds: Bounds | undefined = within;
  for (let round = 0; bounds && round < SEARCH_ROUNDS; round++) bounds = narrowed(field, bounds);
  if (!bounds) return [];
  return Array.from({ length: 3 * SLICES }, (_, n) => {
    const [axis, level] = [n % 3, (Math.floor(n / 3) + 1) / (SLICES + 1)];
    return contour(field, (i, j) => {
      const parts = [(i - 0.5) / (SLICE_CELLS - 1), (j - 0.5) / (SLICE_CELLS - 1)];
      parts.splice(axis, 0, level);
      return placeIn(bounds, parts);
    });
  }).flat();
}
