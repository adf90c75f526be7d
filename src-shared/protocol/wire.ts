import { InputError, isAbort, messageOf, StreamError } from '../base/errors';
import type { Finding } from '../base/findings';
import type { Progress } from './service';

/** Carries encoded messages: a MessagePort, a WebSocket or a child process's channel. */
export interface Channel {
  post(message: Uint8Array<ArrayBuffer>): void;
  on(listener: (message: Uint8Array) => void): void;
}

export type Failure =
  | { kind: 'input' | 'bug'; message: string }
  | { kind: 'stream'; finding: Finding }
  | { kind: 'abort' };

export interface EngineSide {
  /** `tab` is the window's number for the stream that the call is about. */
  call(id: number, method: string, params: unknown, tab: number): Promise<{ result: unknown } | { failure: Failure }>;
  cancel(id: number): void;
}

export interface WindowSide {
  progress(id: number, progress: Progress): void;
  event(name: string, payload: unknown, tab: number): void;
}

export function toFailure(error: unknown): Failure {
  if (isAbort(error)) return { kind: 'abort' };
  if (error instanceof StreamError) return { kind: 'stream', finding: error.finding };
  const isUsers = error instanceof InputError || (error instanceof Error && 'syscall' in error);
  return { kind: isUsers ? 'input' : 'bug', message: messageOf(error) };
}

export function toError(failure: Failure): Error {
  if (failure.kind === 'abort') return Object.assign(new Error('Cancelled.'), { name: 'AbortError' });
  if (failure.kind === 'stream') return new StreamError(failure.finding);
  return failure.kind === 'input'
    ? new InputError(failure.message)
    : new Error(`This is a bug in V3C Studio: ${failure.message}`);
}
