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

/** Adds to a fault of the stream what the caller knows of its place. Other errors come back as they are. */
export const located = (error: unknown, place: Details): unknown =>
  error instanceof StreamError ? new StreamError({ ...place, ...error.finding }) : error;

/** Runs `work`, and turns a fault of the stream into one more finding. */
export function surviving<T>(findings: Finding[], work: () => T, place: Details = {}): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof StreamError)) throw error;
    findings.push({ ...place, ...error.finding });
    return undefined;
  }
}
