import type { Path, Finding, Severity, SyntaxAddress } from '../base/findings';
import { labelOf, pathOf, valueAt, type Field, type StructAt } from '../bits/field';
import type { CheckedGroup } from './checked-group';

export interface Rule {
  clause: string;
  /** What it demands, in one sentence. */
  says: string;
  /** By default an error. */
  severity?: Severity;
  /** The breach of it that a reference encoder is known for, which is only a note unless the check is strict. */
  departure?: string;
}

/** Rules that belong together. Each file in `rules/` exports one as its default. */
export interface Family<Id extends string = string> {
  title: string;
  /** Its place among the families, in the documentation. */
  order: number;
  rules: Record<Id, Rule>;
  /** Absent if its findings come from elsewhere. */
  check?(group: CheckedGroup, report: Reporter<Id>): void;
}

export const family = <Id extends string>(definition: Family<Id>): Family<Id> => definition;

export type ReporterOf<F> = F extends Family<infer Id> ? Reporter<Id> : never;

export interface CheckFinding extends Finding {
  /** Set on a reference encoder's known departure from the text: who does so. */
  knownIn?: string | undefined;
  /** How many more findings like this one are not listed. */
  repeats?: number;
}

export type Place = SyntaxAddress & Pick<Finding, 'atlas' | 'frame' | 'patch'>;

/** A syntax structure, and where it stands. */
export interface Placed<T> {
  value: T;
  place: Place;
}

export const below = (place: Place, ...path: Path): Place => ({ ...place, path: [...(place.path ?? []), ...path] });

/** A structure within a structure, if it is there. */
export function child<T, const F extends Field<T, object>>(
  parent: Placed<T> | undefined,
  field: F,
): Placed<StructAt<T, F>> | undefined {
  const value = valueAt(parent?.value, pathOf(field)) as StructAt<T, F> | undefined;
  return parent && value && { value, place: below(parent.place, ...pathOf(field)) };
}

/** One value, a choice of values, or a range. */
export type Allowed = number | readonly number[] | { min?: number; max?: number };

function permits(allowed: Allowed, value: number): boolean {
  if (typeof allowed === 'number') return value === allowed;
  return 'length' in allowed
    ? allowed.includes(value)
    : value >= (allowed.min ?? -Infinity) && value <= (allowed.max ?? Infinity);
}

function describe(allowed: Allowed): string {
  if (typeof allowed === 'number') return `${allowed}`;
  if ('length' in allowed) return allowed.join(', ').replace(/, (?=[^,]*$)/, ' or ') || 'absent';
  const { min, max } = allowed;
  return min === undefined
    ? `at most ${max}`
    : max === undefined
      ? `at least ${min}`
      : min === max
        ? `${min}`
        : `${min} to ${max}`;
}

type Details = Partial<Pick<CheckFinding, 'found' | 'allowed' | 'knownIn' | 'severity' | 'clause'>>;

/** Makes the findings of one family. */
export class Reporter<Id extends string = string> {
  constructor(
    private readonly rules: Record<Id, Rule>,
    private readonly take: (finding: CheckFinding) => void,
  ) {}

  add(rule: Id, place: Partial<Place>, message: string, details: Details = {}): void {
    const { clause, severity = 'error' } = this.rules[rule];
    this.take({
      rule,
      clause,
      message,
      ...place,
      ...details,
      severity: details.knownIn ? 'note' : (details.severity ?? severity),
    });
  }

  /** Reports an element that is there and has another value than those allowed. `why` ends the sentence. */
  expect<T>(
    rule: Id,
    structure: Placed<T> | undefined,
    field: Field<T>,
    allowed: Allowed,
    why = '',
    details: Details = {},
  ): void {
    const [name, ...indices] = pathOf(field);
    const found = valueAt(structure?.value, pathOf(field));
    if (!structure || typeof found !== 'number' || permits(allowed, found)) return;
    const message =
      `${labelOf(name as string, indices as number[])} is ${found}, and must be ${describe(allowed)} ${why}`.trimEnd();
    this.add(rule, below(structure.place, ...pathOf(field)), message, {
      found,
      allowed: describe(allowed),
      ...details,
    });
  }

  /** Reports each item of an array of elements that repeats an earlier one. */
  expectDistinct<T>(rule: Id, structure: Placed<T> | undefined, name: Field<T, number[]> & string): void {
    const firstIndices = new Map<number, number>();
    for (const [i, found] of ((valueAt(structure?.value, [name]) as number[] | undefined) ?? []).entries()) {
      const first = firstIndices.get(found);
      if (first === undefined) firstIndices.set(found, i);
      else
        this.add(rule, below(structure!.place, name, i), `${name}[${i}] is ${found}, as ${name}[${first}] is`, {
          found,
          allowed: 'a value that no other has',
        });
    }
  }
}

/** Whether two structures hold the same elements with the same values. */
export const isSameContent = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);
