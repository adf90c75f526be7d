import { neighbourGraph, type NeighbourGraph } from '../../cloud/neighbours';
import { estimateNormals } from '../../cloud/normals';
import { chooseProjections } from './directions';
import { depthIn, forEachSample, project, type ProjectedPatch } from './projection';
import type { VoxelCloud } from './voxels';

const NEIGHBOURS = 12;
const ROUNDS = 6;
/** A smaller patch costs more than its points do as RAW points. */
const LEAST_POINTS = 16;
/** Neighbours farther apart than the root of this are not one surface. */
const MOST_SQUARED_GAP = 27;
/** Patches are cut at multiples of this, so that the largest clouds still fit an atlas. */
const LOG2_LONGEST_SIDE = 10;
/** Lossy coding gives up a point that has a coded one within the root of this. */
const SQUARED_TOLERANCE = 3;
/** ... and makes a RAW point only of one that has none within the root of this. */
const SQUARED_RAW_TOLERANCE = 12;

export interface SegmentedFrame {
  cloud: VoxelCloud;
  patches: ProjectedPatch[];
  /** The points that no patch holds. */
  raw: Int32Array;
}

const OPEN = 0;
const CODED = 1;
const GIVEN_UP = 2;

function squaredDistance(positions: Float32Array, a: number, b: number): number {
  const x = positions[3 * a]! - positions[3 * b]!;
  const y = positions[3 * a + 1]! - positions[3 * b + 1]!;
  const z = positions[3 * a + 2]! - positions[3 * b + 2]!;
  return x * x + y * y + z * z;
}

/** The connected sets of open points that have one label. Each is good until the next is taken. */
function* components(
  positions: Float32Array,
  { k, indices }: NeighbourGraph,
  states: Uint8Array,
  labels: Uint8Array | undefined,
): Generator<Int32Array> {
  const isTaken = states.slice();
  const found = new Int32Array(states.length);
  const isApart = (a: number, b: number): boolean =>
    ((positions[3 * a]! ^ positions[3 * b]!) |
      (positions[3 * a + 1]! ^ positions[3 * b + 1]!) |
      (positions[3 * a + 2]! ^ positions[3 * b + 2]!)) >>
      LOG2_LONGEST_SIDE !==
      0 || squaredDistance(positions, a, b) > MOST_SQUARED_GAP;
  for (let seed = isTaken.indexOf(OPEN); seed >= 0; seed = isTaken.indexOf(OPEN, seed + 1)) {
    let count = 1;
    found[0] = seed;
    isTaken[seed] = 1;
    for (let head = 0; head < count; head++) {
      const point = found[head]!;
      for (let n = point * k; n < (point + 1) * k; n++) {
        const other = indices[n]!;
        if (isTaken[other] !== OPEN || labels?.[other] !== labels?.[seed] || isApart(point, other)) continue;
        isTaken[other] = 1;
        found[count++] = other;
      }
    }
    if (count >= LEAST_POINTS) yield found.subarray(0, count);
  }
}

const sampleCount = ({ maps: [near] }: ProjectedPatch): number =>
  near.reduce((count, point) => count + Number(point >= 0), 0);

function giveUpNearCoded(
  positions: Float32Array,
  { k, indices }: NeighbourGraph,
  states: Uint8Array,
  squaredTolerance: number,
): void {
  for (let point = states.indexOf(OPEN); point >= 0; point = states.indexOf(OPEN, point + 1)) {
    const isNear = (other: number): boolean =>
      states[other] === CODED && squaredDistance(positions, point, other) <= squaredTolerance;
    if (indices.subarray(point * k, (point + 1) * k).some(isNear)) states[point] = GIVEN_UP;
  }
}

/**
 * Cuts a cloud into patches. The first round goes by the normals. Later rounds take up what was hidden or too small,
 * each piece from the side that shows most of it.
 */
export function segment(cloud: VoxelCloud, isLossless: boolean): SegmentedFrame {
  const positions = cloud.positions.subarray(0, 3 * cloud.distinctCount);
  const states = new Uint8Array(cloud.distinctCount);
  const patches: ProjectedPatch[] = [];
  if (cloud.distinctCount >= LEAST_POINTS) {
    const graph = neighbourGraph(positions, NEIGHBOURS);
    const projections = chooseProjections(estimateNormals(positions, graph), graph);
    for (let round = 0; round < ROUNDS; round++) {
      for (const points of components(positions, graph, states, round < 2 ? projections : undefined)) {
        const candidates = (round < 2 ? [projections[points[0]!]!] : [0, 1, 2]).map((projectionId) =>
          project(positions, points, projectionId),
        );
        const patch = candidates.reduce((best, other) => (sampleCount(other) > sampleCount(best) ? other : best));
        const [near, far] = patch.maps;
        forEachSample(patch, positions, points, (point, sample, depth) => {
          if (point === near[sample] || point === far[sample]) states[point] = CODED;
          else if (!isLossless && depth < depthIn(patch, positions, far[sample]!)) states[point] = GIVEN_UP;
        });
        patches.push(patch);
      }
      if (!isLossless)
        giveUpNearCoded(positions, graph, states, round < ROUNDS - 1 ? SQUARED_TOLERANCE : SQUARED_RAW_TOLERANCE);
    }
  }
  const raw = new Int32Array(cloud.positions.length / 3)
    .map((_, point) => point)
    .filter((point) => (states[point] ?? OPEN) === OPEN);
  return { cloud, patches, raw };
}
