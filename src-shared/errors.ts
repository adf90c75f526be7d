import type { Finding } from './findings';

/** What the user gave cannot be used: an argument, a setting, a file that is not what it should be. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** The stream is invalid, or valid but beyond us. Anything else that is thrown is our own bug. */
export class StreamError extends Error {
  override readonly name: string = 'StreamError';

  constructor(readonly finding: Finding) {
    super(finding.message);
  }
}

type Details = Partial<Omit<Finding, 'rule' | 'message'>>;

export const invalid = (rule: string, message: string, details: Details = {}): StreamError =>
  new StreamError({ severity: 'error', rule, message, ...details });

/** Something valid that we cannot decode is a warning about the stream, although it stops the work. */
export const unsupported = (rule: string, message: string, details: Details = {}): StreamError =>
  new StreamError({ severity: 'warning', rule, message, ...details });

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const isAbort = (error: unknown): boolean => error instanceof Error && error.name === 'AbortError';
