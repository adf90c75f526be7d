// 23090-5, H.12.8, as TMC2 does it for Rec1: new attributes for the points that geometry smoothing moves.
import { scratch } from '../scratch';
import type { Attribute } from './attributes';
import { blend } from './blend';
import type { CellIndex } from './cell-index';
import type { Moves } from './geometry-smoothing';
import type { Points } from './points';
import { MOST_FOUND, VoxelSearch } from './voxel-search';

const NEIGHBOURS = 8;
const forwardWeight = (distance2: number): number => 1 / (distance2 + 4);
const backwardWeight = (distance2: number): number => 1 / (Math.sqrt(distance2) + 4);

/** A vote counts only if each 16-bit component is closer than this to the point's own. The text has no such test. */
const LIKENESS = 40;

/** The clouds that a point is in. A moved point is there twice: in its old place, and behind all others in its new one. */
const [BEFORE, AFTER] = [1, 2];
const HAS_VOTED = 4;

/**
 * Each point that the forward search finds votes for the nearest point of the smoothed cloud, once for each time
 * that it is found, and votes replace the forward value. Where ties leave it open whether there is a vote, the two are
 * mixed by that chance.
 */
class Ballot {
  /** Four numbers a vote: the voter, the move, the voter's share in it, and their squared distance. */
  private readonly votes: number[] = [];
  /** Two numbers for each point that has voted: how often it is expected to be found, and the chance that it never is. */
  private readonly tallies: number[] = [];
  private readonly tallyOf: Int32Array;
  private readonly newVoters = new Int32Array(MOST_FOUND);

  constructor(
    private readonly search: VoxelSearch,
    private readonly moved: number[],
    private readonly firstMove: number,
  ) {
    this.tallyOf = scratch('tallies', Int32Array, firstMove);
  }

  /** Takes the results of a forward search. It searches again at once, while the voxels are at hand. */
  addVoters(count: number): void {
    const { tallies, tallyOf, newVoters, votes, search } = this;
    const { found, shares, distances2, roles } = search;
    let newCount = 0;
    for (let i = 0; i < count; i++) {
      const voter = found[i]!;
      if ((roles[voter]! & HAS_VOTED) === 0) {
        roles[voter]! |= HAS_VOTED;
        tallyOf[voter] = tallies.push(0, 1) - 2;
        newVoters[newCount++] = voter;
      }
      tallies[tallyOf[voter]!]! += shares[i]!;
      tallies[tallyOf[voter]! + 1]! *= 1 - shares[i]!;
    }
    for (let n = 0; n < newCount; n++) {
      for (let i = 0, nearest = search.find(newVoters[n]!, 1, AFTER); i < nearest; i++)
        if (found[i]! >= this.firstMove)
          votes.push(newVoters[n]!, found[i]! - this.firstMove, shares[i]!, distances2[i]!);
    }
  }

  /** Changes the forward values of a Y'CbCr attribute. */
  apply(values: Uint16Array, means: Float64Array): void {
    const { votes, tallies, moved } = this;
    const sums = new Float64Array(4 * moved.length);
    const noVote = new Float64Array(moved.length).fill(1);
    for (let at = 0; at < votes.length; at += 4) {
      const voter = votes[at]! | 0;
      const move = votes[at + 1]! | 0;
      let gap = 0;
      for (let c = 0; c < 3; c++) gap = Math.max(gap, Math.abs(values[3 * voter + c]! - values[3 * moved[move]! + c]!));
      if (gap >= LIKENESS) continue;
      const tally = this.tallyOf[voter]!;
      const weight = votes[at + 2]! * tallies[tally]! * backwardWeight(votes[at + 3]!);
      for (let c = 0; c < 3; c++) sums[4 * move + c]! += weight * values[3 * voter + c]!;
      sums[4 * move + 3]! += weight;
      noVote[move]! *= 1 - votes[at + 2]! * (1 - tallies[tally + 1]!);
    }
    for (let move = 0; move < moved.length; move++) {
      const chance = noVote[move]!;
      for (let c = 0; c < 3 && chance < 1; c++)
        means[3 * move + c] =
          chance * means[3 * move + c]! + ((1 - chance) * sums[4 * move + c]!) / sums[4 * move + 3]!;
    }
  }
}

/** `index` holds the points in their old places, in cells of `BRICK_SIDE`. */
export function transferAttributes(points: Points, index: CellIndex, moves: Moves, attributes: Attribute[]): void {
  const [first, end] = [points.count, points.count + moves.points.length];
  points.reserve(end - first);
  points.positions.set(moves.positions, 3 * first);
  index.add(first, end, 0);
  const search = new VoxelSearch(index, end);
  search.roles.fill(BEFORE | AFTER, 0, first).fill(AFTER, first, end);
  for (const point of moves.points) search.roles[point] = BEFORE;

  const ballot = attributes.some(({ form }) => form === 'ycbcr') ? new Ballot(search, moves.points, first) : undefined;
  const means = attributes.map(({ dimension }) => new Float64Array(dimension * (end - first)));
  moves.points.forEach((point, move) => {
    const count = search.find(first + move, NEIGHBOURS, BEFORE);
    for (let a = 0; a < attributes.length; a++) {
      const { values, dimension } = attributes[a]!;
      if (count > 0) blend(search, count, attributes[a]!, forwardWeight, means[a]!, move * dimension);
      else means[a]!.set(values.subarray(point * dimension, (point + 1) * dimension), move * dimension);
    }
    ballot?.addVoters(count);
  });
  attributes.forEach(({ values, dimension, form }, a) => {
    if (form === 'ycbcr') ballot!.apply(values, means[a]!);
    moves.points.forEach((point, move) => {
      for (let c = 0; c < dimension; c++) values[point * dimension + c] = means[a]![move * dimension + c]! + 0.5;
    });
  });
}
