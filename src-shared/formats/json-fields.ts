import { InputError } from '../base/errors';

const plain = (key: string): string => key.toLowerCase().replaceAll(/[\s_-]/g, '');

/** NaN for what is no number. JSON has no infinity, so TMIV writes "inf". */
export function numberOf(value: unknown): number {
  if (typeof value === 'number') return value;
  if (typeof value !== 'string' || value.trim() === '') return NaN;
  return /^\s*\+?inf(inity)?\s*$/i.test(value) ? Infinity : Number(value);
}

/** The members of a JSON object that people edit: keys match whatever their case or separators, and faults are named. */
export class JsonFields {
  private readonly members = new Map<string, unknown>();

  /** `place` names the object in messages. */
  constructor(
    value: unknown,
    readonly place: string,
  ) {
    if (typeof value !== 'object' || value === null || Array.isArray(value))
      throw new InputError(`${place} must be a JSON object.`);
    for (const [key, member] of Object.entries(value)) {
      if (member === null) continue;
      if (this.members.has(plain(key))) throw new InputError(`${place} gives "${key}" twice.`);
      this.members.set(plain(key), member);
    }
  }

  has(key: string): boolean {
    return this.members.has(plain(key));
  }

  fault(key: string, expected: string): InputError {
    if (!this.has(key)) return new InputError(`${this.place} lacks "${key}", which must be ${expected}.`);
    const found = JSON.stringify(this.members.get(plain(key))).slice(0, 60);
    return new InputError(`${this.place}: "${key}" is ${found}, but must be ${expected}.`);
  }

  number(key: string, expected = 'a number', isValid: (value: number) => boolean = () => true): number {
    const value = numberOf(this.members.get(plain(key)));
    if (!Number.isFinite(value) || !isValid(value)) throw this.fault(key, expected);
    return value;
  }

  numbers<T extends number[]>(
    key: string,
    count: T['length'],
    expected: string,
    isValid: (values: T) => boolean = () => true,
  ): T {
    const values = this.list(key, expected).map(numberOf) as T;
    if (values.length !== count || !values.every(Number.isFinite) || !isValid(values)) throw this.fault(key, expected);
    return values;
  }

  list(key: string, expected: string): unknown[] {
    const value = this.members.get(plain(key));
    if (!Array.isArray(value)) throw this.fault(key, expected);
    return value;
  }

  text(key: string): string {
    const value = this.members.get(plain(key));
    if (typeof value === 'object' || value === undefined) throw this.fault(key, 'text');
    return String(value).trim();
  }

  /** The one of `choices` that the member names. */
  choice<T extends string>(key: string, choices: readonly T[]): T {
    const chosen = choices.find((choice) => plain(choice) === plain(String(this.members.get(plain(key)))));
    if (chosen === undefined) throw this.fault(key, `one of ${choices.join(', ')}`);
    return chosen;
  }
}
