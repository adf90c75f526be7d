import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { useStudio } from './studio';

/** A store that outlives its panel, and starts afresh when another file is opened. */
export function streamState<T extends object>(initial: T): UseBoundStore<StoreApi<T>> {
  const store = create<T>(() => initial);
  useStudio.subscribe(({ stream }, before) => stream?.id !== before.stream?.id && store.setState(initial, true));
  return store;
}
