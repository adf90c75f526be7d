import { invalid } from '../base/errors';
import type { Finding, Path } from '../base/findings';
import { clamp } from '../base/math';
import { BitWriter } from './bit-writer';
import { Channel, type Element } from './channel';
import { Coder, type Table } from './coder';
import { misfit } from './codings';
import type { ElementValue } from './field';
import type { TraceNode } from './trace';

/** Supplies what the given values lack. */
export interface Filler {
  value(element: Element): ElementValue;
  /** Whether an optional part, or one more turn of an open loop, is there. */
  isPresent(path: Path): boolean;
  choice<C extends string>(choices: readonly C[], path: Path): C;
}

/** Gives an element that an edit brings in its preset, or the allowed value nearest to 0. */
export const presets: Filler = {
  value({ coding, options }) {
    if (coding.kind === 'bytes' || coding.kind === 'bits') {
      return (coding.kind === 'bytes' ? '00' : '0').repeat(coding.length ?? 0);
    }
    return coding.kind === 'text'
      ? (options.presetText ?? '')
      : (options.preset ?? clamp(0, options.min ?? -Infinity, options.max ?? Infinity));
  },
  isPresent: () => false,
  choice: (choices) => choices[0]!,
};

export interface WriteOptions {
  trace?: boolean;
  /** Without one, a missing element is an error. */
  fill?: Filler;
}

export interface WriteResult<T> {
  bytes: Uint8Array;
  bitCount: number;
  /** The values as written: with what was inferred, derived or filled in, and without what the table passed over. */
  value: T;
  trace: TraceNode[];
  /** Values outside their range. They are written all the same, since a wrong stream can be what the user wants. */
  findings: Finding[];
}

/** Any part of a structure, to any depth. */
export type Given<T> = T extends (infer Item)[]
  ? Given<Item>[]
  : T extends object
    ? { [K in keyof T]?: Given<T[K]> }
    : T;

class WriteChannel extends Channel {
  readonly isReading = false;
  bits = new BitWriter();
  /** What the filler said, so that measuring and writing see the same. */
  private readonly filled = new Map<string, unknown>();

  constructor(private readonly filler: Filler | undefined) {
    super(0);
  }

  get position(): number {
    return this.bits.position;
  }

  code(element: Element, given: unknown): ElementValue {
    const { coding, options, implied } = element;
    const value =
      options.derived ?? given ?? implied ?? this.fill('value', element.path, (filler) => filler.value(element));
    if (value === undefined) throw invalid('write.missing', 'no value is given');
    const needed = misfit(coding, value);
    if (needed) {
      const shown = JSON.stringify(value).slice(0, 40);
      throw invalid('write.misfit', `${shown} does not fit ${coding.descriptor}, which takes ${needed}`, {
        allowed: needed,
      });
    }
    coding.write(this.bits, value as ElementValue);
    return value as ElementValue;
  }

  has(path: () => Path, given: unknown): boolean {
    return given !== undefined || (this.fill('has', path, (filler) => filler.isPresent(path())) ?? false);
  }

  measure(body: () => void): number {
    const { bits, origin, findings } = this;
    const findingCount = findings.length;
    this.bits = new BitWriter();
    this.origin = 0;
    try {
      body();
      return this.position;
    } finally {
      this.bits = bits;
      this.origin = origin;
      findings.length = findingCount;
    }
  }

  fence(bitCount: number, body: () => void): boolean {
    const start = this.position;
    body();
    const written = this.position - start;
    if (written !== bitCount)
      throw invalid('write.length', `the payload takes ${written} bits, but its length says ${bitCount}`);
    return true;
  }

  choose<C extends string>(path: () => Path, given: unknown, choices: readonly C[]): C {
    if (given === undefined)
      return this.fill('choice', path, (filler) => filler.choice(choices, path())) ?? choices[0]!;
    const choice = choices.find((known) => known === given);
    if (choice !== undefined) return choice;
    throw invalid('write.misfit', `${path().at(-1)} must be one of ${choices.join(', ')}`, { path: path() });
  }

  private fill<V>(question: string, path: () => Path, ask: (filler: Filler) => V): V | undefined {
    if (!this.filler) return undefined;
    const key = `${question} ${path().join(' ')}`;
    if (!this.filled.has(key)) this.filled.set(key, ask(this.filler));
    return this.filled.get(key) as V;
  }
}

/** Throws a `StreamError` that names the element if a value is missing or does not fit. */
export function write<T>(table: Table<T>, given: NoInfer<Given<T>>, options: WriteOptions = {}): WriteResult<T> {
  const channel = new WriteChannel(options.fill);
  const value = {} as T;
  const trace: TraceNode[] = [];
  table(new Coder(channel, value, given, options.trace ? trace : undefined, []));
  return { bytes: channel.bits.bytes(), bitCount: channel.position, value, trace, findings: channel.findings };
}
