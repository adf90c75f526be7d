import { InputError, StreamError } from '@shared/base/errors';
import type { Finding } from '@shared/base/findings';

/** Work for a worker thread. Its input and output are plain data. */
export interface Job<I, O> {
  name: string;
  run(input: I): O | Promise<O>;
}

/**
 * The default export of `jobs/<name>.ts`. The typed arrays in the output are moved to the caller, not copied: a job
 * must not return memory that it keeps.
 */
export const defineJob = <I, O>(name: string, run: (input: I) => O | Promise<O>): Job<I, O> => ({ name, run });

export interface JobRequest {
  name: string;
  input: unknown;
}

/** The jobs whose code a thread is to load before it is given any. It does not answer. */
export interface JobForecast {
  coming: string[];
}

/** A thrown error loses its class on the way between threads. */
export type JobFailure = { finding: Finding } | { inputError: string } | { bug: unknown };
export type JobReply = { output: unknown } | JobFailure;

export function toFailure(error: unknown): JobFailure {
  if (error instanceof StreamError) return { finding: error.finding };
  return error instanceof InputError ? { inputError: error.message } : { bug: error };
}

export function fromFailure(failure: JobFailure): unknown {
  if ('finding' in failure) return new StreamError(failure.finding);
  return 'inputError' in failure ? new InputError(failure.inputError) : failure.bug;
}
