import type { NeighbourGraph } from '../../cloud/neighbours';

const SMOOTHING_PASSES = 3;
const MOST_VOTING_PASSES = 24;
/** How much the neighbours' choice counts against the point's own normal. */
const AGREEMENT = 3;

/** Projections 0 to 2 look along +x, +y and +z, so they see what faces the other way; 3 to 5 look back. */
const facing = (normals: Float32Array, point: number, projection: number): number =>
  projection < 3 ? -normals[3 * point + projection]! : normals[3 * point + projection - 3]!;

function smoothed(normals: Float32Array, { k, indices }: NeighbourGraph): Float32Array {
  const result = new Float32Array(normals.length);
  for (let at = 0, n = 0; at < normals.length; at += 3) {
    let x = 0;
    let y = 0;
    let z = 0;
    for (const end = n + k; n < end; n++) {
      const other = 3 * indices[n]!;
      x += normals[other]!;
      y += normals[other + 1]!;
      z += normals[other + 2]!;
    }
    const length = Math.sqrt(x * x + y * y + z * z) || 1;
    result[at] = x / length;
    result[at + 1] = y / length;
    result[at + 2] = z / length;
  }
  return result;
}

/** For each point the projection plane that it faces most, evened out among neighbours so that patches are few and large. */
export function chooseProjections(rawNormals: Float32Array, graph: NeighbourGraph): Uint8Array {
  const { k, indices } = graph;
  let normals = rawNormals;
  for (let pass = 0; pass < SMOOTHING_PASSES; pass++) normals = smoothed(normals, graph);
  const votes = new Int32Array(6);
  const best = (point: number): number => {
    let winner = 0;
    for (let projection = 0, top = -Infinity; projection < 6; projection++) {
      const score = facing(normals, point, projection) + (AGREEMENT * votes[projection]!) / k;
      if (score <= top) continue;
      top = score;
      winner = projection;
    }
    return winner;
  };
  const projections = new Uint8Array(normals.length / 3).map((_, point) => best(point));

  const isUnsettled = new Uint8Array(projections.length).fill(1);
  for (let pass = 0; pass < MOST_VOTING_PASSES; pass++) {
    for (let point = isUnsettled.indexOf(1); point >= 0; point = isUnsettled.indexOf(1, point + 1)) {
      votes.fill(0);
      for (let n = point * k; n < (point + 1) * k; n++) votes[projections[indices[n]!]!]!++;
      const projection = best(point);
      if (projection !== projections[point])
        for (let n = point * k; n < (point + 1) * k; n++) isUnsettled[indices[n]!] = 1;
      projections[point] = projection;
      isUnsettled[point] = 0;
    }
  }
  return projections;
}
