import { neighbourGraph, type NeighbourGraph } from './neighbours';
import type { PointCloud } from './point-cloud';

const NEIGHBOURS = 16;
const CONFIDENCE_LEVELS = 16;

/** The name of the attribute that holds normals as floats. */
export const NORMALS = 'normal';

export const normalsOf = ({ attributes }: PointCloud): Float32Array | undefined =>
  attributes.flatMap(({ name, dimension, values }) =>
    name === NORMALS && dimension === 3 && values instanceof Float32Array ? [values] : [],
  )[0];

/** Unit normals of the planes that best fit each point's neighbours, turned to agree and to face outwards. */
export function estimateNormals(positions: ArrayLike<number>): Float32Array {
  const graph = neighbourGraph(positions, NEIGHBOURS);
  const normals = new Float32Array(positions.length);
  for (let i = 0; 3 * i < positions.length; i++) fitPlane(positions, graph, i, normals);
  orient(positions, graph, normals);
  return normals;
}

function fitPlane(positions: ArrayLike<number>, { k, indices }: NeighbourGraph, i: number, out: Float32Array): void {
  let sx = 0, sy = 0, sz = 0, xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0; // prettier-ignore
  for (let j = k * i; j < k * i + k; j++) {
    const at = 3 * indices[j]!;
    const x = positions[at]! - positions[3 * i]!;
    const y = positions[at + 1]! - positions[3 * i + 1]!;
    const z = positions[at + 2]! - positions[3 * i + 2]!;
    sx += x;
    sy += y;
    sz += z;
    xx += x * x;
    xy += x * y;
    xz += x * z;
    yy += y * y;
    yz += y * z;
    zz += z * z; // prettier-ignore
  }
  xx -= (sx * sx) / k;
  xy -= (sx * sy) / k;
  xz -= (sx * sz) / k;
  yy -= (sy * sy) / k;
  yz -= (sy * sz) / k;
  zz -= (sz * sz) / k;
  storeNormal(out, i, xx, xy, xz, yy, yz, zz);
}

/** The normal is the eigenvector of the covariance that has the least eigenvalue. */
export function storeNormal(
  out: Float32Array,
  i: number,
  xx: number,
  xy: number,
  xz: number,
  yy: number,
  yz: number,
  zz: number,
): void {
  // The least root of the characteristic cubic, by its trigonometric solution.
  const mean = (xx + yy + zz) / 3;
  xx -= mean;
  yy -= mean;
  zz -= mean;
  const spread = Math.sqrt((xx * xx + yy * yy + zz * zz + 2 * (xy * xy + xz * xz + yz * yz)) / 6);
  const determinant = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
  const cosine = spread > 0 ? Math.max(-1, Math.min(1, determinant / (2 * spread * spread * spread))) : 1;
  const least = 2 * spread * Math.cos((Math.acos(cosine) + 2 * Math.PI) / 3);
  xx -= least;
  yy -= least;
  zz -= least;

  // Each column of the adjugate is a multiple of the eigenvector; the one with the largest diagonal is the most exact.
  const a = yy * zz - yz * yz;
  const b = xx * zz - xz * xz;
  const c = xx * yy - xy * xy;
  const axis = a >= b && a >= c ? 0 : b >= c ? 1 : 2;
  let x = axis === 0 ? a : axis === 1 ? xz * yz - xy * zz : xy * yz - xz * yy;
  let y = axis === 1 ? b : axis === 0 ? xz * yz - xy * zz : xy * xz - xx * yz;
  let z = axis === 2 ? c : axis === 0 ? xy * yz - xz * yy : xy * xz - xx * yz;
  if (Math.max(a, b, c) <= 1e-6 * spread * spread) {
    // The points lie on a line, or coincide: any direction across will do.
    [x, y, z] = spread === 0 ? [0, 0, 1] : xx >= yy && xx >= zz ? [-xy, xx, 0] : yy >= zz ? [yy, -xy, 0] : [zz, 0, -xz];
  }
  const length = Math.sqrt(x * x + y * y + z * z);
  out[3 * i] = x / length;
  out[3 * i + 1] = y / length;
  out[3 * i + 2] = z / length;
}

/** Spreads a side over each connected part, across the flattest joints first. */
function orient(positions: ArrayLike<number>, { k, indices }: NeighbourGraph, normals: Float32Array): void {
  const count = positions.length / 3;
  const isDone = new Uint8Array(count);
  const offered = new Int8Array(count).fill(-1);
  const isOpposed = new Uint8Array(count);
  const visited = new Int32Array(count);
  const queues = Array.from({ length: CONFIDENCE_LEVELS + 1 }, (): number[] => []);
  let visitedCount = 0;
  for (let seed = 0; seed < count; seed++) {
    if (isDone[seed]) continue;
    const start = visitedCount;
    let contact = 0;
    queues[0]!.push(seed);
    for (let level = 0; level >= 0;) {
      const i = queues[level]!.pop();
      if (i === undefined) level--;
      if (i === undefined || isDone[i]) continue;
      isDone[i] = 1;
      visited[visitedCount++] = i;
      if (isOpposed[i]) flip(normals, i);
      for (let j = k * i; j < k * i + k; j++) {
        const next = indices[j]!;
        if (isDone[next]) {
          if (i === seed && next !== i) contact += dot(normals, i, next);
          continue;
        }
        const agreement = dot(normals, i, next);
        const confidence = Math.floor(Math.abs(agreement) * CONFIDENCE_LEVELS);
        if (confidence <= offered[next]!) continue;
        offered[next] = confidence;
        isOpposed[next] = agreement < 0 ? 1 : 0;
        queues[confidence]!.push(next);
        level = Math.max(level, confidence);
      }
    }
    // A stray part beside a finished one follows it.
    const part = visited.subarray(start, visitedCount);
    if ((contact || outwardness(positions, normals, part)) < 0) for (const i of part) flip(normals, i);
  }
}

const dot = (normals: Float32Array, i: number, j: number): number =>
  normals[3 * i]! * normals[3 * j]! +
  normals[3 * i + 1]! * normals[3 * j + 1]! +
  normals[3 * i + 2]! * normals[3 * j + 2]!;

function flip(normals: Float32Array, i: number): void {
  for (let at = 3 * i; at < 3 * i + 3; at++) normals[at] = -normals[at]!;
}

/** Positive if the normals mostly point away from the middle of the part. */
function outwardness(positions: ArrayLike<number>, normals: Float32Array, part: Int32Array): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const middle = part.reduce((total, i) => total + positions[3 * i + axis]!, 0) / part.length;
    for (const i of part) sum += (positions[3 * i + axis]! - middle) * normals[3 * i + axis]!;
  }
  return sum;
}
