import { StreamError } from '../base/errors';
import type { Finding, Path } from '../base/findings';
import { requireWithin } from '../base/limits';
import type { BitReader } from './bit-reader';
import type { Channel, Element, ElementOptions } from './channel';
import * as codings from './codings';
import {
  labelOf,
  pathOf,
  setValueAt,
  valueAt,
  type AnyField,
  type ElementValue,
  type Field,
  type StructAt,
  type SyntaxValues,
} from './field';
import type { TraceNode } from './trace';

/** A syntax table. The one description reads, writes and traces. */
export type Table<T = SyntaxValues> = (s: Coder<T>) => void;

const NO_OPTIONS: ElementOptions = {};

/** What syntax tables are written against. Each call returns the element's value, so a table branches alike both ways. */
export class Coder<T = SyntaxValues> {
  constructor(
    private readonly channel: Channel,
    /** The elements of this structure so far, inferred ones included. */
    readonly value: T,
    /** When writing: the values to write. */
    private readonly given: unknown,
    private readonly trace: TraceNode[] | undefined,
    private readonly path: Path,
  ) {}

  u(field: Field<T>, bitCount: number, options?: ElementOptions): number {
    return this.element(field, () => codings.unsigned(bitCount), options) as number;
  }

  flag(field: Field<T>, options?: ElementOptions): number {
    return this.u(field, 1, options);
  }

  i(field: Field<T>, bitCount: number, options?: ElementOptions): number {
    return this.element(field, () => codings.signed(bitCount), options) as number;
  }

  ue(field: Field<T>, options?: ElementOptions): number {
    return this.element(field, () => codings.expGolomb, options) as number;
  }

  se(field: Field<T>, options?: ElementOptions): number {
    return this.element(field, () => codings.signedExpGolomb, options) as number;
  }

  fl(field: Field<T>, bitCount: 16 | 32, options?: ElementOptions): number {
    return this.element(field, () => (bitCount === 16 ? codings.float16 : codings.float32), options) as number;
  }

  st(field: Field<T, string>, options?: Pick<Element['options'], 'presetText'>): string {
    return this.element(field, () => codings.text, options) as string;
  }

  /** Bytes as hexadecimal digits: `count` of them, or all that the unit or payload has left. */
  bytes(field: Field<T, string>, count?: number): string {
    return this.element(field, () =>
      codings.run('bytes', count ?? ((bits) => Math.floor(bits.remaining / 8))),
    ) as string;
  }

  /** Bits as binary digits: `count` of them, or all up to the trailing bits, as extension data runs. */
  bits(field: Field<T, string>, count?: number): string {
    return this.element(field, () => codings.run('bits', count ?? ((bits) => bits.bitsBeforeTrailing()))) as string;
  }

  /** An element coded in a way of its own, such as a run of bytes that add up. */
  custom<V extends ElementValue>(field: Field<T, V>, coding: codings.Coding<V>, options?: ElementOptions): V {
    return this.element(field, () => coding, options) as V;
  }

  /** f(n). Another pattern is a finding, and is kept so that it writes back. */
  fixed(field: AnyField, bitCount: number, pattern: number): void {
    this.element(field, () => codings.fixedPattern(bitCount), { min: pattern, max: pattern }, pattern);
  }

  /** Bits that the table leaves unread at the end of a unit or payload: a finding, and kept so that they write back. */
  leftover(field: AnyField): void {
    const isThere = this.channel.isReading ? this.has(field, (bits) => bits.remaining > 0) : this.givenAt(field);
    if (!isThere) return;
    const start = this.channel.position;
    const { length } = this.element(
      field,
      () => codings.run('bits', (bits) => bits.remaining),
      NO_OPTIONS,
      '',
    ) as string;
    this.channel.findings.push({
      severity: 'error',
      rule: 'syntax.leftover',
      message: `${length} bit(s) follow the end of the syntax`,
      ...this.place(field, start),
    });
  }

  /** A flag that is coded only if `isPresent`, and otherwise inferred. */
  flagIf(isPresent: number | boolean | undefined, field: Field<T>, inferred = 0): number {
    return isPresent ? this.flag(field) : this.infer(field, inferred);
  }

  /** The value of an element that is absent. */
  infer(field: Field<T>, value: number): number {
    this.keep(field, value, this.channel.position, { descriptor: 'inferred', value, isDerived: true });
    return value;
  }

  struct<const F extends Field<T, object>>(field: F, table: Table<StructAt<T, F>>): StructAt<T, F> {
    const path = [...this.path, ...pathOf(field)];
    requireWithin('nesting of syntax structures', path.length / 2);
    const value = {} as StructAt<T, F>;
    const start = this.channel.position;
    const children = this.trace && [];
    const node = this.keep(field, value, start, { children });
    try {
      table(new Coder(this.channel, value, this.givenAt(field), children, path));
    } finally {
      if (node) node.bitCount = this.channel.position - start;
    }
    return value;
  }

  /** Whether `field` comes next: a reader asks `lookAhead` and steps back, a writer looks for its value. */
  has(field: AnyField, lookAhead: (bits: BitReader) => boolean): boolean {
    return this.channel.has(() => [...this.path, ...pathOf(field)], this.givenAt(field), lookAhead);
  }

  /** more_rbsp_data( ), where `field` is what would come next. */
  more(field: AnyField): boolean {
    return this.has(field, (bits) => bits.bitsBeforeTrailing() > 0);
  }

  /** From the start of the unit. */
  get bitPosition(): number {
    return this.channel.position;
  }

  /** How many bits are missing to a byte boundary, counted from the start of the unit or payload. */
  get bitsToAlignment(): number {
    return (8 - ((this.channel.position - this.channel.origin) % 8)) % 8;
  }

  /** When writing, the bytes that `body` will take, for a length that is coded before it. When reading, nothing. */
  measure(body: Table<T>): number | undefined {
    const bitCount = this.channel.measure(() => body(this.scratch()));
    return bitCount === undefined ? undefined : Math.ceil(bitCount / 8);
  }

  /**
   * Codes a payload of known length. If a reader fails inside it, that becomes a finding, the result is false,
   * the payload's values are incomplete, and reading goes on behind it.
   */
  payload(byteLength: number, body: Table<T>): boolean {
    const outer = this.channel.origin;
    this.channel.origin = this.channel.position;
    try {
      return this.channel.fence(byteLength * 8, () => body(this));
    } finally {
      this.channel.origin = outer;
    }
  }

  /**
   * Where editions or programs differ. A reader takes the first choice under which `body` gives no finding, so `body`
   * must reach the bits that tell, and must change nothing outside the coder. The choice is kept in `field`.
   */
  dialect<const C extends string>(
    field: Field<T, string>,
    choices: readonly C[],
    body: (s: Coder<T>, choice: C) => void,
  ): C {
    const path = (): Path => [...this.path, ...pathOf(field)];
    const choice = this.channel.choose(path, this.givenAt(field), choices, (tried) => body(this.scratch(), tried));
    this.keep(field, choice, this.channel.position, { descriptor: 'dialect', value: choice });
    body(this, choice);
    return choice;
  }

  /** Adds a finding at the present position, and goes on. To stop, throw a `StreamError`. */
  report(finding: Finding): void {
    this.channel.findings.push({
      path: this.path,
      bitOffset: this.channel.bitOffset + this.channel.position,
      ...finding,
    });
  }

  private scratch(): Coder<T> {
    return new Coder(this.channel, structuredClone(this.value), this.given, undefined, this.path);
  }

  private givenAt(field: AnyField): unknown {
    return this.given === undefined ? undefined : valueAt(this.given, pathOf(field));
  }

  private place(field: AnyField, start: number): Partial<Finding> {
    const [name, ...indices] = typeof field === 'string' ? [field] : field;
    return {
      element: labelOf(name, indices),
      path: [...this.path, name, ...indices],
      bitOffset: this.channel.bitOffset + start,
      bitCount: this.channel.position - start,
    };
  }

  private keep(field: AnyField, value: unknown, start: number, facts: Partial<TraceNode>): TraceNode | undefined {
    requireWithin('syntax elements in a unit', ++this.channel.elementCount);
    if (typeof field === 'string') (this.value as Record<string, unknown>)[field] = value;
    else setValueAt(this.value as object, field, value);
    if (!this.trace) return undefined;
    const [name, ...indices] = typeof field === 'string' ? [field] : field;
    const node = {
      name,
      indices,
      bitOffset: this.channel.bitOffset + start,
      bitCount: this.channel.position - start,
      ...facts,
    };
    this.trace.push(node);
    return node;
  }

  private element(
    field: AnyField,
    codingOf: () => codings.Coding,
    options = NO_OPTIONS,
    implied?: ElementValue,
  ): ElementValue {
    const start = this.channel.position;
    try {
      const element: Element = { coding: codingOf(), options, implied, path: () => [...this.path, ...pathOf(field)] };
      const value = this.channel.code(element, this.givenAt(field));
      this.keep(field, value, start, this.trace ? describe(element, value) : NO_FACTS);
      const broken = options === NO_OPTIONS ? undefined : brokenRange(element, value);
      if (broken) {
        const place = this.place(field, start);
        this.channel.findings.push({ ...broken, ...place, message: `${place.element} ${broken.message}` });
      }
      return value;
    } catch (error) {
      if (!(error instanceof StreamError)) throw error;
      const place = this.place(field, start);
      throw new StreamError({ ...error.finding, ...place, message: `${place.element}: ${error.message}` });
    }
  }
}

const NO_FACTS: Partial<TraceNode> = {};

function describe({ coding, options, implied }: Element, value: ElementValue): Partial<TraceNode> {
  const facts: Partial<TraceNode> = { descriptor: coding.descriptor, value };
  if ('derived' in options || value === implied) facts.isDerived = true;
  if (typeof value !== 'number') return facts;
  const { meaning, min = coding.min, max = coding.max } = options;
  if (min !== undefined) facts.min = min;
  if (max !== undefined) facts.max = max;
  if (typeof meaning === 'object') facts.labels = meaning;
  const said = typeof meaning === 'function' ? meaning(value) : meaning?.[value];
  if (said !== undefined) facts.meaning = said;
  return facts;
}

function brokenRange({ coding, options, implied }: Element, value: ElementValue): Finding | undefined {
  const { min = coding.min ?? -Infinity, max = coding.max ?? Infinity } = options;
  if (typeof value !== 'number' || !(value < min || value > max)) return undefined;
  const allowed = min === max ? `${min}` : `${min} to ${max}`;
  const rule = implied === undefined ? 'syntax.range' : 'syntax.fixed-pattern';
  return { severity: 'error', rule, message: `is ${value}, and must be ${allowed}`, found: value, allowed };
}
