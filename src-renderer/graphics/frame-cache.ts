import { LRUCache } from 'lru-cache';
import { parcelPart, type Parcel } from '@shared/protocol/display';
import { decodeMessage } from '@shared/protocol/encoding';
import type { Method } from '@shared/protocol/service';
import { call, onEngineEvent } from '../engine/client';
import { useStudio } from '../store/studio';

export interface Received<R = unknown> {
  value: R;
  byteLength: number;
  /** It came as a preview, but nothing was left out. */
  isOwnPreview?: boolean;
}

/** An eighth of the machine's memory, which the browser reports as at most 8 GB. */
const CACHE_BYTES = Math.min(8, (navigator as { deviceMemory?: number }).deviceMemory ?? 4) * 2 ** 27;

export const frameCache = new LRUCache<string, Received>({
  maxSize: CACHE_BYTES,
  sizeCalculation: ({ byteLength }) => byteLength,
});
const underWay = new Map<string, { result: Promise<Received>; controller: AbortController; users: number }>();
let lastTicket = 0;

useStudio.subscribe(({ stream }, before) => stream?.revision !== before.stream?.revision && frameCache.clear());

/** Asks for a large result, which comes in parts so that no message holds up the window. */
export async function receiveParcel<P extends { ticket: number }, R>(
  method: Method<P, Parcel<R>>,
  params: NoInfer<Omit<P, 'ticket'>>,
  signal?: AbortSignal,
): Promise<Received<R>> {
  const ticket = ++lastTicket;
  let whole: Uint8Array | undefined;
  const stop = onEngineEvent(parcelPart, (part) => {
    if (part.ticket === ticket) (whole ??= new Uint8Array(part.wholeByteLength)).set(part.bytes, part.byteOffset);
  });
  const { byteLength } = await call(method, { ...params, ticket } as P, { signal }).finally(stop);
  return { value: decodeMessage(whole!) as R, byteLength };
}

export const isCachedOrComing = (key: string): boolean => frameCache.has(key) || underWay.has(key);

/** Joins a request that is under way. One that nobody has wanted for a moment is cancelled. */
export function request(
  key: string,
  start: (signal: AbortSignal) => Promise<Received>,
  signal: AbortSignal,
): Promise<Received> {
  if (!underWay.has(key)) {
    const controller = new AbortController();
    const result = start(controller.signal);
    underWay.set(key, { result, controller, users: 0 });
  }
  const entry = underWay.get(key)!;
  const forget = (): unknown => underWay.get(key) === entry && underWay.delete(key);
  const leave = (): void => {
    if (--entry.users > 0) return;
    forget();
    entry.controller.abort();
  };
  entry.users++;
  signal.addEventListener('abort', () => setTimeout(leave));
  return entry.result.finally(forget);
}
