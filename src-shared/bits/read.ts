import { StreamError } from '../base/errors';
import type { Finding, Path } from '../base/findings';
import { BitReader } from './bit-reader';
import { Channel, type Element } from './channel';
import { Coder, type Table } from './coder';
import type { ElementValue } from './field';
import type { TraceNode } from './trace';

export interface ReadOptions {
  trace?: boolean;
  /** Where the bytes lie in the file, so that positions count from its start. */
  bitOffset?: number;
}

export type ReadResult<T> = {
  /** Empty unless asked for. */
  trace: TraceNode[];
  findings: Finding[];
  bitCount: number;
} & ({ isComplete: true; value: T } | { isComplete: false; value: Partial<T> });

class ReadChannel extends Channel {
  readonly isReading = true;

  constructor(
    private readonly bits: BitReader,
    bitOffset: number,
  ) {
    super(bitOffset);
  }

  get position(): number {
    return this.bits.position;
  }

  code({ coding }: Element): ElementValue {
    return coding.read(this.bits);
  }

  has(_path: () => Path, _given: unknown, lookAhead: (bits: BitReader) => boolean): boolean {
    return this.bits.peek(lookAhead);
  }

  measure(): undefined {
    return undefined;
  }

  fence(bitCount: number, body: () => void): boolean {
    this.bits.require(bitCount);
    const outerEnd = this.bits.end;
    this.bits.end = this.position + bitCount;
    const isComplete = this.survive(body);
    this.bits.position = this.bits.end;
    this.bits.end = outerEnd;
    return isComplete;
  }

  choose<C extends string>(_path: () => Path, _given: unknown, choices: readonly C[], attempt: (choice: C) => void): C {
    let best = { choice: choices[0]!, faults: Infinity };
    for (const choice of choices) {
      const findingCount = this.findings.length;
      const isComplete = this.bits.peek(() => this.survive(() => attempt(choice)));
      const errors = this.findings.splice(findingCount).filter(({ severity }) => severity === 'error');
      if (isComplete && errors.length < best.faults) best = { choice, faults: errors.length };
      if (best.faults === 0) break;
    }
    return best.choice;
  }

  /** Turns a fault of the stream into a finding. */
  survive(body: () => void): boolean {
    try {
      body();
      return true;
    } catch (error) {
      if (!(error instanceof StreamError)) throw error;
      this.findings.push({ bitOffset: this.bitOffset + this.position, ...error.finding });
      return false;
    }
  }
}

/** Never throws for a fault of the stream: what was read is kept, and the fault is the last finding. */
export function read<T>(table: Table<T>, bytes: Uint8Array, options: ReadOptions = {}): ReadResult<T> {
  const channel = new ReadChannel(new BitReader(bytes), options.bitOffset ?? 0);
  const value = {} as T;
  const trace: TraceNode[] = [];
  const isComplete = channel.survive(() =>
    table(new Coder(channel, value, undefined, options.trace ? trace : undefined, [])),
  );
  const result = { trace, findings: channel.findings, bitCount: channel.position, value };
  return isComplete ? { ...result, isComplete } : { ...result, isComplete };
}
