import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { useStudio } from './studio';

const kept = new Set<Map<number, unknown>>();

/** A store that outlives its panel. Each tab has its own state in it, which starts as `initial`. */
export function streamState<T extends object>(initial: T): UseBoundStore<StoreApi<T>> & { of(id: number): T } {
  const store = create<T>(() => initial);
  const states = new Map<number, T>();
  let shownId = useStudio.getState().stream?.id;
  kept.add(states);
  useStudio.subscribe(() => {
    const id = useStudio.getState().stream?.id;
    if (id === shownId) return;
    if (shownId !== undefined) states.set(shownId, store.getState());
    shownId = id;
    store.setState(states.get(id ?? -1) ?? initial, true);
  });
  return Object.assign(store, {
    of: (id: number) => (id === shownId ? store.getState() : (states.get(id) ?? initial)),
  });
}

/** Frees what was kept for a tab that has been closed. */
export function forgetStreamState(id: number): void {
  for (const states of kept) states.delete(id);
}
