import { valuesOf, type ReadingName, type Readings } from '../../atlas/readings';

/** What one kind of evidence says of a reading. */
export interface Verdict<Name extends ReadingName = ReadingName> {
  /** Absent where it does not tell. */
  value?: Readings[Name] | undefined;
  evidence: string;
  /** Nothing speaks against the value, but not much for it either. */
  isDefault?: boolean;
  /** It does not tell, although it should have if the marks were right. They are then no ground for confidence. */
  isContested?: boolean;
}

/** Faults in a stream, or edits of it, count against both values. So one must have this many times fewer. */
const CLEAR_RATIO = 8;

/**
 * Counts under each value of a reading what a sound stream does not have. A value wins if the other has at least
 * `least` of those, and far more than it has itself.
 */
export function weigh<Name extends ReadingName>(
  name: Name,
  what: string,
  faultsUnder: (value: Readings[Name]) => number,
  least: (winner: Readings[Name]) => number = () => 1,
): Verdict<Name> {
  const values = valuesOf(name);
  const faults = values.map(faultsUnder);
  const wins = (value: Readings[Name], i: number): boolean =>
    faults[1 - i]! >= least(value) && faults[1 - i]! > CLEAR_RATIO * faults[i]!;
  return {
    value: values.find(wins),
    evidence: `${what}: ${values.map((value, i) => `${faults[i]} under ${String(value)}`).join(', ')}`,
  };
}
