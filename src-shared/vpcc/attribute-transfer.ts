// 23090-5, H.12.8, as TMC2 does it for Rec1: new attributes for the points that geometry smoothing moves.
import type { Attribute } from './attributes';
import { blend } from './blend';
import type { CellIndex } from './cell-index';
import type { Moves } from './geometry-smoothing';
import { VoxelSearch } from './voxel-search';
import type { Points } from './points';
import { scratch } from '../scratch';

const NEIGHBOURS = 8;
const forwardWeight = (distance2: number): number => 1 / (distance2 + 4);
const backwardWeight = (distance2: number): number => 1 / (Math.sqrt(distance2) + 4);

/** A vote counts only if each 16-bit component is closer than this to the point's own. The text has no such test. */
const LIKENESS = 40;

/** The clouds that a point is in. A moved point is there twice: in its old place, and behind all others in its new one. */
const [BEFORE, AFTER] = [1, 2];

/** The points that some search found, each with how often that is to be expected and the chance that it never was. */
class Voters {
  readonly points: number[] = [];
  readonly times: number[] = [];
  readonly misses: number[] = [];
  /** Good only for the points that are listed. */
  private readonly places: Int32Array;

  constructor(count: number) {
    this.places = scratch('voters', Int32Array, count);
  }

  add(point: number, share: number): void {
    const place = this.places[point]!;
    if (place < this.points.length && this.points[place] === point) {
      this.times[place]! += share;
      this.misses[place]! *= 1 - share;
      return;
    }
    this.places[point] = this.points.push(point) - 1;
    this.times.push(share);
    this.misses.push(1 - share);
  }
}

/**
 * Each point that was found votes for the nearest point of the smoothed cloud, and votes replace the forward value.
 * Where ties leave it open whether there is a vote, the two are mixed by that chance.
 */
function countVotes(
  search: VoxelSearch,
  voters: Voters,
  moves: Moves,
  first: number,
  { values }: Attribute,
  means: Float64Array,
): void {
  const sums = new Float64Array(4 * moves.points.length);
  const noVote = new Float64Array(moves.points.length).fill(1);
  voters.points.forEach((voter, place) => {
    for (let i = 0, count = search.find(voter, 1, AFTER); i < count; i++) {
      const move = search.found[i]! - first;
      if (move < 0) continue;
      const from = 3 * voter;
      const own = 3 * moves.points[move]!;
      let gap = 0;
      for (let c = 0; c < 3; c++) gap = Math.max(gap, Math.abs(values[from + c]! - values[own + c]!));
      if (gap >= LIKENESS) continue;
      const weight = search.shares[i]! * voters.times[place]! * backwardWeight(search.distances2[i]!);
      for (let c = 0; c < 3; c++) sums[4 * move + c]! += weight * values[from + c]!;
      sums[4 * move + 3]! += weight;
      noVote[move]! *= 1 - search.shares[i]! * (1 - voters.misses[place]!);
    }
  });
  noVote.forEach((chance, move) => {
    for (let c = 0; c < 3 && chance < 1; c++)
      means[3 * move + c] = chance * means[3 * move + c]! + ((1 - chance) * sums[4 * move + c]!) / sums[4 * move + 3]!;
  });
}

/** `index` holds the points in their old places, in cells of `BRICK_SIDE`. */
export function transferAttributes(points: Points, index: CellIndex, moves: Moves, attributes: Attribute[]): void {
  const [first, moveCount] = [points.count, moves.points.length];
  points.reserve(moveCount);
  points.positions.set(moves.positions, 3 * first);
  index.add(points.positions, first, first + moveCount, 0);
  const roles = scratch('roles', Uint8Array, first + moveCount)
    .fill(BEFORE | AFTER, 0, first)
    .fill(AFTER, first, first + moveCount);
  for (const point of moves.points) roles[point] = BEFORE;

  const search = new VoxelSearch(index, points.positions, roles);
  const voters = new Voters(first);
  const means = attributes.map(({ dimension }) => new Float64Array(dimension * moveCount));
  moves.points.forEach((point, move) => {
    const count = search.find(first + move, NEIGHBOURS, BEFORE);
    for (let i = 0; i < count; i++) voters.add(search.found[i]!, search.shares[i]!);
    for (let a = 0; a < attributes.length; a++) {
      const { values, dimension } = attributes[a]!;
      if (count > 0) blend(search, count, attributes[a]!, forwardWeight, means[a]!, move * dimension);
      else means[a]!.set(values.subarray(point * dimension, (point + 1) * dimension), move * dimension);
    }
  });
  attributes.forEach((attribute, a) => {
    const { values, dimension, form } = attribute;
    if (form === 'ycbcr') countVotes(search, voters, moves, first, attribute, means[a]!);
    moves.points.forEach((point, move) => {
      for (let c = 0; c < dimension; c++) values[point * dimension + c] = means[a]![move * dimension + c]! + 0.5;
    });
  });
}
