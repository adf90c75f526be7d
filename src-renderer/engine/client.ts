import { createBirpc, type BirpcReturn } from 'birpc';
import { decodeMessage, encodeMessage } from '@shared/protocol/encoding';
import type { EngineEvent, Method, Progress } from '@shared/protocol/service';
import { toError, type Channel, type EngineSide, type WindowSide } from '@shared/protocol/wire';

export interface CallOptions {
  /** By default the tab that is shown when the call is made. */
  tab?: number | undefined;
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
}

let engine: BirpcReturn<EngineSide, WindowSide> | undefined;
let [lastId, currentTab] = [0, 0];
const progressListeners = new Map<number, CallOptions['onProgress']>();
const eventListeners = new Set<WindowSide['event']>();

export const setCurrentTab = (tab: number): void => void (currentTab = tab);

export function attachEngine(channel: Channel): void {
  detachEngine();
  const local: WindowSide = {
    progress: (id, progress) => progressListeners.get(id)?.(progress),
    event: (...event) => eventListeners.forEach((listener) => listener(...event)),
  };
  engine = createBirpc<EngineSide, WindowSide>(local, {
    ...channel,
    serialize: encodeMessage,
    deserialize: decodeMessage,
    eventNames: ['cancel'],
    timeout: -1,
  });
}

/** The calls that are under way end as cancelled; the window says once that the engine is gone. */
export function detachEngine(): void {
  void engine?.$rejectPendingCalls(({ reject }) => reject(toError({ kind: 'abort' })));
  engine?.$close();
  engine = undefined;
}

/** Rejects with an InputError, a StreamError, an AbortError, or an Error for a bug. */
export async function call<P, R>(
  method: Method<P, R>,
  params: NoInfer<P>,
  { signal, onProgress, tab = currentTab }: CallOptions = {},
): Promise<R> {
  signal?.throwIfAborted();
  const remote = engine;
  if (!remote) throw toError({ kind: 'abort' });
  const id = ++lastId;
  const cancel = (): void => void remote.cancel(id);
  signal?.addEventListener('abort', cancel);
  progressListeners.set(id, onProgress);
  try {
    const reply = await remote.call(id, method.name, params, tab);
    signal?.throwIfAborted();
    if ('failure' in reply) throw toError(reply.failure);
    return reply.result as R;
  } finally {
    signal?.removeEventListener('abort', cancel);
    progressListeners.delete(id);
  }
}

export function onEngineEvent<T>(event: EngineEvent<T>, listener: (payload: T, tab: number) => void): () => void {
  const filter: WindowSide['event'] = (name, payload, tab) => name === event.name && listener(payload as T, tab);
  eventListeners.add(filter);
  return () => eventListeners.delete(filter);
}
