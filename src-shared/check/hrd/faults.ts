import type { CheckFinding, Place } from '../rule';
import { below } from '../rule';
import type hrd from '../rules/hrd';
import type { TimedUnit } from './access-units';
import { TIME_TOLERANCE, type BufferedUnit, type CabFullness, type UnitTimes } from './buffers';
import { CLOCK_RATE } from './parameters';

export interface HrdFault extends Pick<CheckFinding, 'message' | 'found' | 'allowed'> {
  rule: keyof (typeof hrd)['rules'];
  unit: TimedUnit;
  place: Place;
}

const milliseconds = (time: number): string => `${(time * 1000).toFixed(3)} ms`;

/** The conditions of 23090-5, E.4, on the coded atlas buffer. */
export function* cabFaults(
  units: readonly TimedUnit[],
  buffered: readonly BufferedUnit[],
  times: readonly UnitTimes[],
  { peaks }: CabFullness,
): Generator<HrdFault> {
  for (const [n, unit] of units.entries()) {
    const { schedule, period } = buffered[n]!;
    const { arrivalEnd, nominalRemoval } = times[n]!;
    const [before, { bits, cabSize }, { place }] = [times[n - 1], peaks[n]!, unit];
    if (bits > cabSize + 1e-3) {
      const found = Math.ceil(bits - 1e-3);
      yield {
        rule: 'hrd.cab-overflow',
        unit,
        place,
        message: `the buffer of ${cabSize} bits holds ${found} before the frame is removed`,
        found,
        allowed: `at most ${cabSize}`,
      };
    }
    if (!schedule.isLowDelay && arrivalEnd > nominalRemoval + TIME_TOLERANCE) {
      const [found, due] = [milliseconds(arrivalEnd), milliseconds(nominalRemoval)];
      yield {
        rule: 'hrd.cab-underflow',
        unit,
        place,
        message: `the frame is due at ${due}, and its last bit arrives at ${found}`,
        found,
        allowed: `at most ${due}`,
      };
    }
    if (!before || !period || !unit.period) continue;
    const [found, available] = [
      Math.round(period.initialDelay * CLOCK_RATE),
      CLOCK_RATE * (nominalRemoval - before.arrivalEnd),
    ];
    const [least, most] = [schedule.isCbr ? Math.floor(available + 1e-4) : -Infinity, Math.ceil(available - 1e-4)];
    if (found >= least && found <= most) continue;
    const allowed = least === most ? `${most}` : schedule.isCbr ? `${least} to ${most}` : `at most ${most}`;
    yield {
      rule: 'hrd.period-start',
      unit,
      place: unit.period.place,
      message: `the initial delay is ${found} ticks of 90 kHz, and must be ${allowed}`,
      found,
      allowed,
    };
  }
}

/** The indices of the units that are output, sequence by sequence in rising order count. */
export function outputOrder(units: readonly TimedUnit[]): number[] {
  return [...units.keys()].filter((n) => units[n]!.isOutput).sort((a, b) => units[a]!.turn - units[b]!.turn);
}

/** The conditions on times that SEI messages give, and on the decoded atlas buffer. */
export function* timingFaults(
  units: readonly TimedUnit[],
  times: readonly UnitTimes[],
  dab: readonly number[],
  subLayer: number,
): Generator<HrdFault> {
  const delayPlace = ({ timing, place }: TimedUnit, name: string): Place =>
    timing
      ? below(timing.place, name, Math.min(subLayer, (timing.value.aft_dab_output_delay?.length ?? 1) - 1))
      : place;
  let sequenceCount = 0;
  const sequences = units.map(({ startsSequence }) => (sequenceCount += Number(startsSequence)));
  for (const [n, unit] of units.entries()) {
    if (n > 0 && times[n]!.nominalRemoval < times[n - 1]!.removal + TIME_TOLERANCE) {
      const [found, earlier] = [milliseconds(times[n]!.nominalRemoval), milliseconds(times[n - 1]!.removal)];
      const message = `the frame is due at ${found}, and the one before it is removed at ${earlier}`;
      yield {
        rule: 'hrd.removal-order',
        unit,
        place: delayPlace(unit, 'aft_au_cab_removal_delay_minus1'),
        message,
        found,
        allowed: `after ${earlier}`,
      };
    }
    // Too many references alone are a fault of the reference lists, and reported there.
    if (unit.dabSize > 0 && dab[n]! >= unit.dabSize && dab[n]! > unit.references.length) {
      const message = `${dab[n]} earlier frame(s) are still in the decoded atlas buffer of ${unit.dabSize}`;
      yield {
        rule: 'hrd.dab-overflow',
        unit,
        place: unit.place,
        message,
        found: dab[n],
        allowed: `at most ${unit.dabSize - 1}`,
      };
    }
  }
  const order = outputOrder(units);
  for (const [i, n] of order.entries()) {
    const [unit, before] = [units[n]!, order[i - 1]];
    if (before === undefined || (unit.discardsEarlier && sequences[n] !== sequences[before])) continue;
    const place = delayPlace(unit, 'aft_dab_output_delay');
    const interval = times[n]!.output - times[before]!.output;
    const { hrd: parameters, tick = 0 } = units[before]!;
    const isFixed =
      parameters?.hrd_fixed_atlas_rate_general_flag ||
      (parameters?.hrd_fixed_atlas_rate_within_cas_flag && sequences[n] === sequences[before]);
    const fixed = tick * ((parameters?.hrd_elemental_duration_in_tc_minus1 ?? 0) + 1);
    if (interval < TIME_TOLERANCE) {
      const [found, earlier] = [milliseconds(times[n]!.output), milliseconds(times[before]!.output)];
      yield {
        rule: 'hrd.output-order',
        unit,
        place,
        message: `the frame is output at ${found}, and the one before it in output order at ${earlier}`,
        found,
        allowed: `after ${earlier}`,
      };
    } else if (isFixed && Math.abs(interval - fixed) > TIME_TOLERANCE) {
      const [found, allowed] = [milliseconds(interval), milliseconds(fixed)];
      yield {
        rule: 'hrd.fixed-rate',
        unit,
        place,
        message: `the frame is output ${found} after the one before, and the fixed interval is ${allowed}`,
        found,
        allowed,
      };
    }
  }
}
