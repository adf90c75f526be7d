import { clamp } from '@shared/base/math';

export const ROW_HEIGHT = 22;

/** The row that a key leads to in a list, if it is one that moves. */
export function rowAfterKey(key: string, at: number, count: number, viewHeight: number): number | undefined {
  const page = Math.max(1, Math.floor(viewHeight / ROW_HEIGHT) - 2);
  const next = { ArrowDown: at + 1, ArrowUp: at - 1, PageDown: at + page, PageUp: at - page, Home: 0, End: count }[key];
  return next === undefined || count === 0 ? undefined : clamp(next, 0, count - 1);
}
