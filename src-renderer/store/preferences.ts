import type { z } from 'zod';
import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { sessionService } from '@shared/protocol/session';
import { call } from '../engine/client';
import { reportError } from './toasts';

const SAVE_DELAY_MS = 300;

let stored: Record<string, unknown> | undefined;
const waiting: (() => void)[] = [];

/** A zustand store of plain JSON that is kept between runs. What no longer fits `schema` gives way to `initial`. */
export function remembered<T extends object>(
  key: string,
  schema: z.ZodType<T>,
  initial: NoInfer<T>,
): UseBoundStore<StoreApi<T>> {
  const store = create<T>(() => initial);
  let timer: number | undefined;
  const restore = (): void => {
    const { data } = schema.safeParse(stored?.[key]);
    if (data) store.setState(data);
    store.subscribe((value) => {
      clearTimeout(timer);
      const save = (): unknown => call(sessionService.remember, { key, value }).catch(reportError);
      timer = window.setTimeout(save, SAVE_DELAY_MS);
    });
  };
  if (stored) restore();
  else waiting.push(restore);
  return store;
}

export function restorePreferences(preferences: Record<string, unknown>): void {
  stored = preferences;
  for (const restore of waiting.splice(0)) restore();
}
