import type { Finding, Path } from '../base/findings';
import type { BitReader } from './bit-reader';
import type { Coding } from './codings';
import type { ElementValue } from './field';

/** What a table says of an element besides its descriptor. */
export interface ElementOptions {
  /** The range that the semantics demand. A value outside it is a finding, and coding goes on. */
  min?: number;
  max?: number;
  /** The names of values, or a function that says what a value stands for. */
  meaning?: Readonly<Record<number, string>> | ((value: number) => string | undefined);
  /** The value that an edit gives the element when it brings it in; by default the allowed value nearest to 0. */
  preset?: number;
  /** The same for st(v); by default empty. */
  presetText?: string;
  /**
   * For a length or count that follows from other values: a writer puts this in place of the given value.
   * Naming the key marks the element as derived, also where the value is unknown because we are reading.
   */
  derived?: number | undefined;
}

export interface Element {
  coding: Coding;
  options: ElementOptions;
  path: () => Path;
  /** Written when no value is given, and never invented. */
  implied?: ElementValue;
}

/** The direction in which a table runs: from bits to values, or from values to bits. */
export abstract class Channel {
  readonly findings: Finding[] = [];
  /** Where the innermost payload began; alignment counts from there. */
  origin = 0;
  elementCount = 0;

  constructor(readonly bitOffset: number) {}

  abstract readonly isReading: boolean;
  abstract get position(): number;
  abstract code(element: Element, given: unknown): ElementValue;
  abstract has(path: () => Path, given: unknown, lookAhead: (bits: BitReader) => boolean): boolean;
  /** Gives the bits that `body` takes without keeping them, or nothing when reading. */
  abstract measure(body: () => void): number | undefined;
  /** Runs `body` on exactly `bitCount` bits. False if a reader had to give up inside them. */
  abstract fence(bitCount: number, body: () => void): boolean;
  abstract choose<C extends string>(
    path: () => Path,
    given: unknown,
    choices: readonly C[],
    attempt: (choice: C) => void,
  ): C;
}
