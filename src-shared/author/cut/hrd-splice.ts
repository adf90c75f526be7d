import { joinSources, memorySource, sliceSource, type ByteSource } from '../../base/byte-source';
import type { Path } from '../../base/findings';
import { largestOf } from '../../base/math';
import { nodeAt } from '../../bits/trace';
import { checkedGroup } from '../../check/checked-group';
import { timedCommonUnitsOf, timedUnitsOf, type TimedUnit } from '../../check/hrd/access-units';
import { TIME_TOLERANCE, timesOf, type BufferedUnit, type UnitTimes } from '../../check/hrd/buffers';
import { bufferedUnits, CLOCK_RATE, isTimedByStream, modeOf, schedulesOf } from '../../check/hrd/parameters';
import type { Placed } from '../../check/rule';
import type { Bitstream } from '../../stream/bitstream';
import { splice } from '../splice';

/** A new value for an element of a buffering period or frame timing message. */
type Change = [message: Placed<unknown> | undefined, element: Path, value: number];

/** One test of the HRD: a type of parameters, and a schedule. */
interface Trial {
  mode: 'acl' | 'nal';
  index: number;
  units: BufferedUnit[];
}

/** For each sub-bitstream, its access units in each part. `firstUnits` are the V3C units at which later parts begin. */
function timedParts(joined: Bitstream, firstUnits: readonly number[]): TimedUnit[][][] {
  const found = new Map<number | undefined, TimedUnit[][]>();
  for (const group of joined.groups) {
    if (!group.vps) continue;
    const unit = group.units[0]!.index;
    const [checked, part] = [
      checkedGroup(group, { value: group.vps, place: { unit } }),
      firstUnits.filter((first) => first <= unit).length,
    ];
    const add = (atlas: number | undefined, units: TimedUnit[]): void => {
      const parts = found.get(atlas) ?? found.set(atlas, []).get(atlas)!;
      parts[part] = (parts[part] ?? []).concat(units);
    };
    for (const atlas of checked.atlases) add(atlas.id, timedUnitsOf(checked, atlas, group.firstFrame));
    if (checked.common) add(undefined, timedCommonUnitsOf(checked, checked.common, group.firstFrame));
  }
  return [...found.values()].map((parts) => parts.filter(({ length }) => length > 0));
}

function trialsOf(units: readonly TimedUnit[]): Trial[] {
  const fallback = { bitRate: Infinity, cabSize: 0, isCbr: false, isLowDelay: false };
  const setups = (['I', 'II'] as const).flatMap((type) =>
    schedulesOf(units[0]!.hrd, type).map((_, index) => ({ type, index })),
  );
  return (setups.length > 0 ? setups : [{ type: 'II' as const, index: 0 }]).map((setup) => {
    const whole = { ...setup, subLayer: 7, fallback, options: {}, frameRate: 1 };
    return { mode: modeOf(setup.type), index: setup.index, units: bufferedUnits(units, whole) };
  });
}

/** In seconds: how much later the access unit at `seam` must leave the buffer, for its part to follow without a pause. */
function lagAt(times: readonly UnitTimes[], start: number, seam: number, { tick, period }: BufferedUnit): number {
  const outputs = (part: readonly UnitTimes[]): number[] => part.map(({ output }) => output).sort((a, b) => a - b);
  const [before, after] = [outputs(times.slice(start, seam)), outputs(times.slice(seam))];
  const step = before.length > 1 ? before.at(-1)! - before.at(-2)! : after.length > 1 ? after[1]! - after[0]! : tick;
  const [previous, { nominalRemoval }] = [times[seam - 1]!, times[seam]!];
  const due = Math.max(previous.removal + tick, previous.arrivalEnd + period!.initialDelay - 1 / CLOCK_RATE);
  return Math.max(before.at(-1)! + step - after[0]!, due - nominalRemoval);
}

/** E.2.3: the first access unit of a part is timed from the last one before it that cannot be discarded. */
function* concatenate(
  units: TimedUnit[],
  trials: Trial[],
  start: number,
  seam: number,
  end: number,
): Generator<Change> {
  const anchor = Math.max(
    0,
    units.slice(0, seam).findLastIndex(({ isNonDiscardable }) => isNonDiscardable),
  );
  const { tick } = trials[0]!.units[seam]!;
  const needs = trials.map((trial) => {
    const times = timesOf(trial.units.slice(0, end));
    const lag = lagAt(times, start, seam, trial.units[seam]!);
    return { lag, delay: times[seam]!.nominalRemoval + lag - times[anchor]!.nominalRemoval };
  });
  // So it is with parts that were one stream before.
  if (needs.some(({ lag }) => Math.abs(lag) < tick / 2) && needs.every(({ lag }) => lag < TIME_TOLERANCE)) return;
  const ticks = Math.max(1, Math.ceil(largestOf(needs, ({ delay }) => delay) / tick - 1e-6));
  const { period, timing } = units[seam]!;
  const sincePeriod = ticks + (units[anchor]!.period ? 0 : trials[0]!.units[anchor]!.removalDelay);
  // The flag lets a decoder add a tick to fill its buffer. At a constant rate, rounding alone would make it do so.
  const isExplicit =
    trials.some((trial) => trial.units[seam]!.schedule.isCbr) &&
    sincePeriod <= 2 ** (period!.value.bp_au_cab_removal_delay_length_minus1 + 1);
  for (const { [seam]: unit } of trials.map((trial) => trial.units)) {
    unit!.period!.concatenationDelay = isExplicit ? undefined : ticks;
    if (isExplicit) unit!.removalDelay = sincePeriod;
  }
  yield [period, ['bp_concatenation_flag'], isExplicit ? 0 : 1];
  yield [period, ['bp_atlas_cab_removal_delay_delta_minus1'], ticks - 1];
  if (isExplicit) yield [timing, ['aft_au_cab_removal_delay_minus1', 0], sincePeriod - 1];
}

/** E.4: at a constant rate bits never pause, so each later initial delay is just the time that its unit spends in the buffer. */
function* constantRateDelays(units: TimedUnit[], { mode, index, units: buffered }: Trial): Generator<Change> {
  const times = timesOf(buffered);
  let rise = 0;
  for (const [n, { period, schedule }] of buffered.entries()) {
    if (n === 0 || !period || !schedule.isCbr) continue;
    const [delay, offset] = [period.initialDelay, period.initialOffset].map((time) => Math.round(time * CLOCK_RATE));
    const wanted = CLOCK_RATE * (times[n]!.nominalRemoval - times[n - 1]!.arrivalEnd);
    if (units[n]!.startsSequence) rise = 0;
    const shift = Math.abs(wanted - delay!) < 1 ? 0 : Math.floor(wanted) - delay!;
    if (units[n]!.startsSequence) rise = shift;
    // Delay and offset keep one sum through a sequence.
    if (shift !== 0) yield [units[n]!.period, [`bp_${mode}_initial_cab_removal_delay`, 0, index], delay! + shift];
    if (shift !== rise)
      yield [units[n]!.period, [`bp_${mode}_initial_cab_removal_offset`, 0, index], offset! + rise - shift];
  }
}

function* changesOf(parts: TimedUnit[][]): Generator<Change> {
  const units = parts.flat();
  if (parts.length < 2 || !isTimedByStream(units) || !parts.every(([first]) => first!.period)) return;
  const trials = trialsOf(units);
  for (
    let [i, start, seam] = [1, 0, parts[0]!.length];
    i < parts.length;
    [start, seam] = [seam, seam + parts[i++]!.length]
  )
    yield* concatenate(units, trials, start, seam, seam + parts[i]!.length);
  for (const trial of trials) yield* constantRateDelays(units, trial);
}

/** Carries the times of the hypothetical reference decoder on over the seams. No element changes its length. */
export function withSplicedTiming(joined: Bitstream, firstUnits: readonly number[]): ByteSource {
  const { source } = joined;
  const patches = new Map<number, Uint8Array>();
  for (const [message, element, value] of timedParts(joined, firstUnits).flatMap((parts) => [...changesOf(parts)])) {
    const { unit, nal, path = [] } = message!.place;
    const node = nodeAt(joined.nalSyntax(unit, nal!), [...path, ...element]);
    // What does not fit stays as it is, and the check of the joined stream tells of it.
    if (!node || value < 0 || value >= 2 ** node.bitCount) continue;
    const { byteOffset, byteLength } = joined.unitSyntax(unit).nals[nal!]!;
    patches.set(
      byteOffset,
      splice(patches.get(byteOffset) ?? source.read(byteOffset, byteLength), byteOffset, node, value),
    );
  }
  let at = 0;
  const pieces = [...patches]
    .sort(([a], [b]) => a - b)
    .flatMap(([byteOffset, bytes]) => {
      const before = sliceSource(source, at, byteOffset - at);
      at = byteOffset + bytes.length;
      return [before, memorySource(bytes)];
    });
  return joinSources([...pieces, sliceSource(source, at, source.byteLength - at)]);
}
