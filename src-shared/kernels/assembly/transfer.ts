// What vpcc/attribute-transfer.ts does, without TMC2's order among equally near points. Where ties leave it open
// whether there is a vote, blend and vote are mixed by that chance.
import { Attribute, blend } from './blend';
import { Items, itemsAt, recordAt } from './items';
import { distances2, findNearest, found, MOST_FOUND, roles, shares } from './voxel-search';

const NEIGHBOURS = 8;
/** A vote counts only if each component is closer than this to the point's own. The text has no such test. */
const LIKENESS = 40;

/** The roles: in the cloud before smoothing, in the cloud after it, and found by an earlier search. */
const BEFORE: u8 = 1;
const AFTER: u8 = 2;
const HAS_VOTED: u8 = 4;

/** For a point that has voted: how often it is expected to be found, and the chance that it never is. */
@unmanaged
class Tally {
  times: f32;
  miss: f32;
}

@unmanaged
class Vote {
  voter: i32;
  move: i32;
  share: f32;
  distance2: i32;
}

/** The votes for one move, followed by the weighted sums of their three components. */
const WEIGHT = 0;
const NO_VOTE = 1;
const SUMS = 2;
const RESULT_LENGTH = 5;

const newVoters = itemsAt<i32>(memory.data(4 * MOST_FOUND, 16));

/** As vpcc/attribute-transfer-quick.ts writes it. */
@unmanaged
class Transfer {
  /** The points that move. Their new places follow all points, from `firstPlace` on. */
  moved: Items<i32>;
  moveCount: i32;
  firstPlace: i32;
  /** Room for: a value of each move, a `Tally` for each point, the result of each move's votes, and the votes. */
  means: Items<f64>;
  tallies: usize;
  results: Items<f64>;
  votes: usize;
  mostVotes: i32;
  voteCount: i32;

  /** Takes the results of a forward search. It searches again at once, while the voxels are at hand. */
  addVoters(attribute: Attribute, count: i32): void {
    let newCount = 0;
    for (let i = 0; i < count; i++) {
      const voter = found[i];
      const tally = recordAt<Tally>(this.tallies, voter);
      if (!(roles[voter] & HAS_VOTED)) {
        roles[voter] |= HAS_VOTED;
        tally.times = 0;
        tally.miss = 1;
        newVoters[newCount++] = voter;
      }
      tally.times += f32(shares[i]);
      tally.miss *= f32(1 - shares[i]);
    }
    for (let n = 0; n < newCount; n++) {
      for (let i = 0, nearest = findNearest(newVoters[n], 1, AFTER); i < nearest && this.voteCount < this.mostVotes; i++) {
        const move = found[i] - this.firstPlace;
        if (move < 0 || !isAlike(attribute.of(newVoters[n]), attribute.of(this.moved[move]))) continue;
        const vote = recordAt<Vote>(this.votes, this.voteCount++);
        vote.voter = newVoters[n];
        vote.move = move;
        vote.share = f32(shares[i]);
        vote.distance2 = distances2[i];
      }
    }
  }

  countVotes(attribute: Attribute): void {
    for (let i = 0; i < RESULT_LENGTH * this.moveCount; i++) this.results[i] = i % RESULT_LENGTH === NO_VOTE ? 1 : 0;
    for (let i = 0; i < this.voteCount; i++) {
      const vote = recordAt<Vote>(this.votes, i);
      const tally = recordAt<Tally>(this.tallies, vote.voter);
      const result = this.results.from(RESULT_LENGTH * vote.move);
      const weight = f64(vote.share * tally.times) / (sqrt(f64(vote.distance2)) + 4);
      for (let c = 0; c < 3; c++) result[SUMS + c] += weight * f64(attribute.of(vote.voter)[c]);
      result[WEIGHT] += weight;
      result[NO_VOTE] *= 1 - vote.share * (1 - tally.miss);
    }
    for (let move = 0; move < this.moveCount; move++) {
      const result = this.results.from(RESULT_LENGTH * move);
      const mean = this.means.from(3 * move);
      const chance = result[NO_VOTE];
      for (let c = 0; c < 3 && chance < 1; c++) mean[c] = chance * mean[c] + ((1 - chance) * result[SUMS + c]) / result[WEIGHT];
    }
  }
}

function isAlike(a: Items<u16>, b: Items<u16>): bool {
  for (let c = 0; c < 3; c++) if (abs(i32(a[c]) - i32(b[c])) >= LIKENESS) return false;
  return true;
}

export function transferAttribute(attribute: Attribute, transfer: Transfer): void {
  const dimension = attribute.dimension;
  const moved = transfer.moved;
  memory.fill(roles.address(0), BEFORE | AFTER, transfer.firstPlace);
  memory.fill(roles.address(transfer.firstPlace), AFTER, transfer.moveCount);
  for (let move = 0; move < transfer.moveCount; move++) roles[moved[move]] = BEFORE;

  for (let move = 0; move < transfer.moveCount; move++) {
    const mean = transfer.means.from(move * dimension);
    const count = findNearest(transfer.firstPlace + move, NEIGHBOURS, BEFORE);
    if (count > 0) blend(attribute, count, mean);
    else for (let c = 0; c < dimension; c++) mean[c] = f64(attribute.of(moved[move])[c]);
    if (attribute.isYCbCr) transfer.addVoters(attribute, count);
  }
  if (attribute.isYCbCr) transfer.countVotes(attribute);
  for (let move = 0; move < transfer.moveCount; move++)
    for (let c = 0; c < dimension; c++) attribute.of(moved[move])[c] = u16(transfer.means[move * dimension + c] + 0.5);
}
