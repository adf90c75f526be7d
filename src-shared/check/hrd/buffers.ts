import { lastAtOrBelow } from '../../base/math';

// The hypothetical reference decoder of 23090-5, E.2 and E.3. Times are in seconds and sizes in bits.

export interface Schedule {
  bitRate: number;
  cabSize: number;
  isCbr: boolean;
  isLowDelay: boolean;
}

export interface BufferingStart {
  initialDelay: number;
  initialOffset: number;
  /** Where streams were joined: the least number of ticks after the last frame that is not discardable. */
  concatenationDelay?: number | undefined;
  /** In ticks, where the leading frames that the delays count on are not there. */
  cabDelayOffset?: number | undefined;
  dabDelayOffset?: number | undefined;
}

/** What the buffers need to know of an access unit. */
export interface BufferedUnit {
  bits: number;
  schedule: Schedule;
  tick: number;
  /** Set where a buffering period starts. */
  period?: BufferingStart | undefined;
  /** AuCabRemovalDelayVal, and the ticks from removal to output. */
  removalDelay: number;
  outputDelay: number;
  isNonDiscardable: boolean;
}

export interface UnitTimes {
  arrivalStart: number;
  arrivalEnd: number;
  nominalRemoval: number;
  removal: number;
  output: number;
}

/** Times that are meant to be equal differ by rounding. */
export const TIME_TOLERANCE = 1e-9;

const ticksUpTo = (time: number, tick: number): number => Math.ceil((time - TIME_TOLERANCE) / tick);

/** E.2.2, E.2.3 and E.3.3. The first unit starts a buffering period. */
export function timesOf(units: readonly BufferedUnit[]): UnitTimes[] {
  const times: UnitTimes[] = [];
  let [period, periodStart, anchor] = [units[0]!.period!, 0, 0];
  for (const { bits, schedule, tick, period: starting, removalDelay, outputDelay, isNonDiscardable } of units) {
    const before = times.at(-1);
    const cabDelayOffset = period.cabDelayOffset ?? 0;
    let nominalRemoval = before ? periodStart + tick * (removalDelay - cabDelayOffset) : period.initialDelay;
    if (before && starting?.concatenationDelay !== undefined) {
      const filling = ticksUpTo(starting.initialDelay + before.arrivalEnd - before.nominalRemoval, tick);
      nominalRemoval = anchor + tick * (Math.max(starting.concatenationDelay, filling) - cabDelayOffset);
    }
    if (starting) [period, periodStart] = [starting, nominalRemoval];
    if (isNonDiscardable || !before) anchor = nominalRemoval;

    const earliest = nominalRemoval - period.initialDelay - (starting ? 0 : period.initialOffset);
    const arrivalStart = !before ? 0 : schedule.isCbr ? before.arrivalEnd : Math.max(before.arrivalEnd, earliest);
    const arrivalEnd = arrivalStart + bits / schedule.bitRate;
    // The text leaves the removal of a late unit in low delay operation open. As in HEVC, it waits for a whole tick.
    const removal =
      nominalRemoval + (schedule.isLowDelay ? tick * Math.max(0, ticksUpTo(arrivalEnd - nominalRemoval, tick)) : 0);
    const output = removal + tick * (outputDelay - (starting?.dabDelayOffset ?? 0));
    times.push({ arrivalStart, arrivalEnd, nominalRemoval, removal, output });
  }
  return times;
}

export interface CabFullness {
  /** For each unit, just before it is removed: the bits in the buffer, and the size of the buffer. */
  peaks: { bits: number; cabSize: number }[];
  /** The corners of the curve in order of time. A removal has two; an underflow goes below 0. */
  curve: { time: number[]; bits: number[] };
}

export function cabFullness(units: readonly BufferedUnit[], times: readonly UnitTimes[]): CabFullness {
  const starts = times.map(({ arrivalStart }) => arrivalStart);
  let total = 0;
  const bitsBefore = units.map(({ bits }) => (total += bits) - bits);
  const events = times.flatMap(({ arrivalStart, arrivalEnd, removal }, n) => [
    { time: arrivalStart, removes: -1 },
    { time: arrivalEnd, removes: -1 },
    { time: removal, removes: n },
  ]);
  const fullness: CabFullness = { peaks: [], curve: { time: [], bits: [] } };
  const mark = (time: number, bits: number): void => {
    const { curve } = fullness;
    if (curve.time.at(-1) === time && curve.bits.at(-1) === bits) return;
    curve.time.push(time);
    curve.bits.push(bits);
  };
  let removed = 0;
  for (const { time, removes } of events.sort((a, b) => a.time - b.time)) {
    const arriving = lastAtOrBelow(starts, time);
    const { bits, schedule } = units[arriving]!;
    const part =
      time >= times[arriving]!.arrivalEnd ? bits : Math.max(0, (time - starts[arriving]!) * schedule.bitRate);
    const held = bitsBefore[arriving]! + part - removed;
    mark(time, held);
    const unit = units[removes];
    if (!unit) continue;
    // A larger buffer holds from when its first unit starts to arrive, a smaller one from when that is removed.
    fullness.peaks[removes] = {
      bits: held,
      cabSize: Math.max(schedule.cabSize, (units[removes - 1] ?? unit).schedule.cabSize, unit.schedule.cabSize),
    };
    removed += unit.bits;
    mark(time, held - unit.bits);
  }
  return fullness;
}

export interface StoredFrame {
  isOutput: boolean;
  /** Whether it empties the buffer without output. */
  discardsEarlier: boolean;
  /** How many frames back each frame of its reference lists lies. */
  references: readonly number[];
}

/** More frames than this are far past any buffer, and need not be counted. */
const MOST_WAITING = 256;

/** E.3.2: how many frames are in the decoded atlas buffer when each frame is about to be stored. */
export function dabFullness(frames: readonly StoredFrame[], times: readonly UnitTimes[]): number[] {
  let waiting: number[] = [];
  return frames.map(({ isOutput, discardsEarlier, references }, n) => {
    waiting = discardsEarlier
      ? []
      : waiting.filter((k) => times[k]!.output > times[n]!.removal + TIME_TOLERANCE).slice(-MOST_WAITING);
    const count = new Set([...waiting, ...references.map((back) => n - back)]).size;
    if (isOutput) waiting.push(n);
    return count;
  });
}
