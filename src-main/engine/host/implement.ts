import type { Method, Service } from '@shared/protocol/service';
import type { Session } from '../session';

export interface CallContext {
  session: Session;
  /** Aborted when the window no longer wants the result. */
  signal: AbortSignal;
  progress(done: number, total: number): void;
}

type Handler<M> = M extends Method<infer P, infer R> ? (params: P, context: CallContext) => R | Promise<R> : never;

export interface Implementation {
  method: Method;
  run(params: unknown, context: CallContext): unknown;
}

/** Each file in `services/` exports one of these as its default. */
export const implement = <S extends Service>(
  service: S,
  handlers: { [K in keyof S]: Handler<S[K]> },
): Implementation[] =>
  Object.entries(service).map(([key, method]) => ({ method, run: handlers[key] as Implementation['run'] }));
