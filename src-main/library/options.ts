import type { z } from 'zod';
import { InputError } from '@shared/base/errors';

/** Callers in plain JavaScript have no type checker, so a wrong value is named here, before any work. */
export function checked<T>(schema: z.ZodType<T>, given: unknown, what: string): T {
  const { data, error } = schema.safeParse(given);
  if (!error) return data;
  const [{ path, message }] = error.issues as [z.core.$ZodIssue];
  throw new InputError(`${[what, ...path.map(String)].join('.')}: ${message}.`);
}
