// 23090-5, H.12.8, as TMC2 does it for Rec1. A moved point first takes the blend of the points that were nearest to
// its new place. For Y'CbCr, each point so found then votes for the nearest point of the smoothed cloud, once for each
// time that it was found, and votes replace the blend. The result is TMC2's to the bit.
import { scratch } from '../base/scratch';
import { blend } from './attribute-blend';
import { findNearest, pointList, type Nearest } from './attribute-neighbours';
import type { Attribute } from './attributes';
import type { Points } from './points';

const NEIGHBOURS = 8;
/** A vote counts only if each component is closer than this to the point's own. The standard has no such test. */
const LIKENESS = 40;

const weightAt = (distance2: number): number => 1 / (distance2 + 4);

interface Vote {
  voter: number;
  move: number;
  distance2: number;
}

function countUp(name: string, first: number, length: number): Int32Array {
  const list = pointList(name, length);
  for (let i = 0; i < length; i++) list[i] = first + i;
  return list;
}

/** The votes that go to moved points. */
function votesOf(count: number, moved: Int32Array, sources: Nearest): Vote[] {
  const ballots = sources.points.subarray(0, sources.count * moved.length);
  const voters = pointList('searchers', ballots.length);
  // A point searches once, however often it votes. What an earlier frame left here fails the test.
  const searchOf = scratch('search of voter', Int32Array, count);
  let voterCount = 0;
  for (const voter of ballots) {
    if (searchOf[voter]! < voterCount && voters[searchOf[voter]!] === voter) continue;
    searchOf[voter] = voterCount;
    voters[voterCount++] = voter;
  }
  const smoothed = countUp('members', 0, count);
  moved.forEach((point, move) => (smoothed[point] = count + move));
  const { points, distances2 } = findNearest('chosen', smoothed, voters.subarray(0, voterCount), 1);
  const votes: Vote[] = [];
  for (const voter of ballots) {
    const search = searchOf[voter]!;
    if (points[search]! >= count) votes.push({ voter, move: points[search]! - count, distance2: distances2[search]! });
  }
  return votes;
}

function isAlike(values: Uint16Array, a: number, b: number): boolean {
  for (let c = 0; c < 3; c++) if (Math.abs(values[3 * a + c]! - values[3 * b + c]!) >= LIKENESS) return false;
  return true;
}

/** Replaces the `means` of the moves that have votes. */
function countVotes({ values }: Attribute, moved: Int32Array, votes: readonly Vote[], means: Float64Array): void {
  const totals = new Float64Array(moved.length);
  const valid = votes.filter(({ voter, move }) => isAlike(values, voter, moved[move]!));
  for (const { voter, move, distance2 } of valid.sort((a, b) => a.distance2 - b.distance2)) {
    const weight = 1 / (Math.sqrt(distance2) + 4);
    if (totals[move] === 0) means.fill(0, 3 * move, 3 * move + 3);
    for (let c = 0; c < 3; c++) means[3 * move + c]! += values[3 * voter + c]! * weight;
    totals[move]! += weight;
  }
  for (let i = 0; i < means.length; i++) means[i]! /= totals[Math.floor(i / 3)] || 1;
}

/** New attributes for the points that geometry smoothing is about to move. Their new places follow all points. */
export function transferAttributes({ count }: Points, moved: Int32Array, attributes: Attribute[]): void {
  const sources = findNearest(
    'sources',
    countUp('members', 0, count),
    countUp('searchers', count, moved.length),
    NEIGHBOURS,
  );
  const votes = attributes.some(({ form }) => form === 'ycbcr') ? votesOf(count, moved, sources) : [];
  for (const attribute of attributes) {
    const { values, dimension } = attribute;
    const means = new Float64Array(dimension * moved.length);
    for (let move = 0; move < moved.length; move++)
      for (let c = 0; c < dimension; c++) means[dimension * move + c] = blend(attribute, sources, move, c, weightAt);
    if (attribute.form === 'ycbcr') countVotes(attribute, moved, votes, means);
    for (let move = 0; move < moved.length; move++)
      for (let c = 0; c < dimension; c++)
        values[dimension * moved[move]! + c] = Math.round(means[dimension * move + c]!);
  }
}
