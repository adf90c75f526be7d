import { NeighbourSearch } from '../../cloud/neighbours';
import { normalsOf } from '../../cloud/normals';
import { numberPlaces } from '../../cloud/places';
import type { PointCloud } from '../../cloud/point-cloud';

/** A cloud with one point for each position, which is what MPEG's metrics work on. */
export interface MergedCloud {
  count: number;
  positions: Float32Array;
  colours: Uint8Array | undefined;
  normals: Float32Array | undefined;
  /** For each point of the original, the point that stands for it. */
  placeOf: Int32Array;
}

/** As in TMC2, points at one position get the mean of their colours, rounded down. */
export function mergeDuplicates(cloud: PointCloud): MergedCloud {
  const { placeOf, firstAt } = numberPlaces(cloud.positions);
  const count = firstAt.length;
  const merged = { count, positions: cloud.positions, colours: cloud.colours, normals: normalsOf(cloud), placeOf };
  if (count === cloud.count) return merged;
  const { positions, colours, normals } = merged;
  return {
    ...merged,
    positions: gather(positions, firstAt),
    colours: colours && meanColours(colours, placeOf, firstAt),
    normals: normals && gather(normals, firstAt),
  };
}

function gather(triples: Float32Array, points: Int32Array): Float32Array {
  const kept = new Float32Array(3 * points.length);
  for (let i = 0; i < points.length; i++) for (let c = 0; c < 3; c++) kept[3 * i + c] = triples[3 * points[i]! + c]!;
  return kept;
}

function meanColours(colours: Uint8Array, placeOf: Int32Array, firstAt: Int32Array): Uint8Array {
  // Links each point to another at its place, starting from the first; 0 ends the chain.
  const next = new Int32Array(placeOf.length);
  for (let i = 0; i < placeOf.length; i++) {
    const first = firstAt[placeOf[i]!]!;
    if (first === i) continue;
    next[i] = next[first]!;
    next[first] = i;
  }
  const means = new Uint8Array(3 * firstAt.length);
  for (let place = 0; place < firstAt.length; place++) {
    for (let c = 0; c < 3; c++) {
      let sum = colours[3 * firstAt[place]! + c]!;
      let count = 1;
      for (let i = next[firstAt[place]!]!; i > 0; i = next[i]!, count++) sum += colours[3 * i + c]!;
      means[3 * place + c] = count === 1 ? sum : sum / count;
    }
  }
  return means;
}

/** The nearest points in another cloud: those of point i are `indices` from `starts[i]` to before `starts[i + 1]`. */
export interface Matches {
  starts: Int32Array;
  indices: Int32Array;
  distances: Float64Array;
}

/** TMC2 looks at no more points than this that are equally near. */
const MOST_TIES = 30;

export function matchPoints(from: Float32Array, to: Float32Array): Matches {
  const search = new NeighbourSearch(to);
  const count = from.length / 3;
  const starts = new Int32Array(count + 1);
  const distances = new Float64Array(count);
  let indices = new Int32Array(2 * count + MOST_TIES);
  let end = 0;
  for (let i = 0; i < count; i++) {
    const ties = Math.min(MOST_TIES, search.allNearest(from[3 * i]!, from[3 * i + 1]!, from[3 * i + 2]!));
    if (end + ties > indices.length) {
      const full = indices;
      indices = new Int32Array(2 * full.length);
      indices.set(full);
    }
    for (let j = 0; j < ties; j++) indices[end++] = search.found[j]!;
    starts[i + 1] = end;
    distances[i] = search.distances[0]!;
  }
  return { starts, indices, distances };
}

/**
 * Normals for a cloud that has none, as TMC2 makes them: the mean, not scaled to unit length, of the normals of the
 * points that have it as their nearest; failing those, of its own nearest points.
 */
export function borrowNormals(normals: Float32Array, fromLender: Matches, toLender: Matches): Float32Array {
  const count = toLender.distances.length;
  const sums = new Float32Array(3 * count);
  const votes = new Uint32Array(count);
  const add = (to: number, from: number): void => {
    votes[to]!++;
    for (let c = 0; c < 3; c++) sums[3 * to + c]! += normals[3 * from + c]!;
  };
  for (let i = 0; i < fromLender.distances.length; i++) {
    for (let j = fromLender.starts[i]!; j < fromLender.starts[i + 1]!; j++) add(fromLender.indices[j]!, i);
  }
  for (let i = 0; i < count; i++) {
    if (votes[i] === 0)
      for (let j = toLender.starts[i]!; j < toLender.starts[i + 1]!; j++) add(i, toLender.indices[j]!);
    for (let c = 0; c < 3; c++) sums[3 * i + c]! /= votes[i]!;
  }
  return sums;
}

/** Squared errors for each point. Colours count in 8-bit steps. */
export interface PointErrors {
  d1: Float64Array;
  d2?: Float64Array;
  y?: Float64Array;
  cb?: Float64Array;
  cr?: Float64Array;
}

export const pointErrors = (from: MergedCloud, to: MergedCloud, matches: Matches): PointErrors => ({
  d1: matches.distances,
  ...(to.normals && { d2: planeErrors(from.positions, to.positions, to.normals, matches) }),
  ...(from.colours && to.colours && colourErrors(from.colours, to.colours, matches)),
});

/** The squared distance along the normal of the nearest point, averaged over equally near ones. */
function planeErrors(
  from: Float32Array,
  to: Float32Array,
  normals: Float32Array,
  { starts, indices }: Matches,
): Float64Array {
  const errors = new Float64Array(from.length / 3);
  for (let i = 0; i < errors.length; i++) {
    let sum = 0;
    for (let j = starts[i]!; j < starts[i + 1]!; j++) {
      const at = 3 * indices[j]!;
      let along = 0;
      for (let c = 0; c < 3; c++) along += (from[3 * i + c]! - to[at + c]!) * normals[at + c]!;
      sum += along * along;
    }
    errors[i] = sum / (starts[i + 1]! - starts[i]!);
  }
  return errors;
}

const squared = (value: number): number => value * value;

/** Against the rounded mean colour of the nearest points, in BT.709 with the four decimals that MPEG's tools use. */
function colourErrors(
  from: Uint8Array,
  to: Uint8Array,
  { starts, indices }: Matches,
): Pick<PointErrors, 'y' | 'cb' | 'cr'> {
  const count = from.length / 3;
  const [y, cb, cr] = [new Float64Array(count), new Float64Array(count), new Float64Array(count)];
  for (let i = 0; i < count; i++) {
    let red = 0;
    let green = 0;
    let blue = 0;
    for (let j = starts[i]!; j < starts[i + 1]!; j++) {
      red += to[3 * indices[j]!]!;
      green += to[3 * indices[j]! + 1]!;
      blue += to[3 * indices[j]! + 2]!;
    }
    const ties = starts[i + 1]! - starts[i]!;
    red = from[3 * i]! - Math.floor(red / ties + 0.5);
    green = from[3 * i + 1]! - Math.floor(green / ties + 0.5);
    blue = from[3 * i + 2]! - Math.floor(blue / ties + 0.5);
    y[i] = squared(0.2126 * red + 0.7152 * green + 0.0722 * blue);
    // Written in differences, so that a grey error leaves no rounding residue in chroma.
    cb[i] = squared(0.1146 * (blue - red) + 0.3854 * (blue - green));
    cr[i] = squared(0.4542 * (red - green) + 0.0458 * (red - blue));
  }
  return { y, cb, cr };
}
