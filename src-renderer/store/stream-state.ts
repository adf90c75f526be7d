import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { useStudio } from './studio';

/** The store itself holds the state of the tab that is shown. Work that may outlast a switch of tabs names its tab. */
export type StreamStore<T> = UseBoundStore<StoreApi<T>> & {
  of(tab: number): T;
  setOf(tab: number, changed: Partial<T>): void;
};

const kept = new Set<Map<number, unknown>>();
const switches = new Set<() => void>();
let shownId: number | undefined;

// This listens before any module that uses it can, so each finds its stores switched already.
useStudio.subscribe(() => {
  if (useStudio.getState().stream?.id === shownId) return;
  const pending = [...switches];
  shownId = useStudio.getState().stream?.id;
  for (const follow of pending) follow();
});

/** A store that outlives its panel. Each tab has its own state in it, which starts as `initial`. */
export function streamState<T extends object>(initial: T): StreamStore<T> {
  const store = create<T>(() => initial);
  const states = new Map<number, T>();
  let heldId = shownId;
  kept.add(states);
  switches.add(() => {
    if (heldId !== undefined) states.set(heldId, store.getState());
    heldId = shownId;
    store.setState(states.get(heldId ?? -1) ?? initial, true);
  });
  const of = (tab: number): T => (tab === heldId ? store.getState() : (states.get(tab) ?? initial));
  const setOf = (tab: number, changed: Partial<T>): void =>
    tab === heldId ? store.setState(changed) : void states.set(tab, { ...of(tab), ...changed });
  return Object.assign(store, { of, setOf });
}

/** Frees what was kept for a tab that has been closed. */
export function forgetStreamState(tab: number): void {
  for (const states of kept) states.delete(tab);
}
