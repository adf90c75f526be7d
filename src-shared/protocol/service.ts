import { z } from 'zod';

// The window's content security policy forbids compiling validators.
z.config({ jitless: true });

/** Something that the window can ask of the engine. Its parameters are validated there. */
export interface Method<P = unknown, R = unknown> {
  name: string;
  params: z.ZodType<P>;
  /** Carries the type only. */
  result?: R;
}

export type Service = Record<string, Method>;

/** `method(z.object({ frame: index })).returns<Patch[]>()` */
export const method = <P>(params: z.ZodType<P>) => ({
  returns: <R = void>(): Method<P, NoInfer<R>> => ({ name: '', params }),
});

export function defineService<S extends Service>(service: string, methods: S): S {
  for (const [key, each] of Object.entries(methods)) each.name = `${service}.${key}`;
  return methods;
}

/** Something that the engine tells the window unasked. */
export interface EngineEvent<T> {
  name: string;
  /** Carries the type only. */
  payload?: T;
}

export const defineEvent = <T = void>(name: string): EngineEvent<T> => ({ name });

export interface Progress {
  done: number;
  total: number;
}
