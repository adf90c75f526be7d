import { useEffect } from 'react';

/** Frees what a value holds on the GPU once another takes its place. Give it a memoised value. */
export function useDisposed<T extends { dispose(): void } | undefined>(value: T): T {
  useEffect(() => () => value?.dispose(), [value]);
  return value;
}
