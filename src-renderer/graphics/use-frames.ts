import { LRUCache } from 'lru-cache';
import { useEffect, useState } from 'react';
import { isAbort } from '@shared/errors';
import type { Finding } from '@shared/findings';
import { decodeMessage } from '@shared/protocol/encoding';
import { parcelPart, type Parcel } from '@shared/protocol/display';
import type { Method } from '@shared/protocol/service';
import { call, onEngineEvent } from '../engine/client';
import { holdPlayback } from '../store/playback';
import { addFindings, useStudio } from '../store/studio';

interface Received {
  value: unknown;
  byteLength: number;
}

/** An eighth of the machine's memory, which the browser reports as at most 8 GB. */
const CACHE_BYTES = Math.min(8, (navigator as { deviceMemory?: number }).deviceMemory ?? 4) * 2 ** 27;
const FRAMES_AHEAD = { playing: Math.min(6, navigator.hardwareConcurrency), paused: 1 };

const cache = new LRUCache<string, Received>({ maxSize: CACHE_BYTES, sizeCalculation: ({ byteLength }) => byteLength });
const underWay = new Map<string, { result: Promise<Received>; controller: AbortController; users: number }>();
let lastTicket = 0;

useStudio.subscribe(({ stream }, before) => stream?.revision !== before.stream?.revision && cache.clear());

/** Asks for a large result, which comes in parts so that no message holds up the window. */
async function receiveParcel<P extends { ticket: number }, R>(
  method: Method<P, Parcel<R>>,
  params: NoInfer<Omit<P, 'ticket'>>,
  signal?: AbortSignal,
): Promise<{ value: R; byteLength: number }> {
  const ticket = ++lastTicket;
  let whole: Uint8Array | undefined;
  const stop = onEngineEvent(parcelPart, (part) => {
    if (part.ticket === ticket) (whole ??= new Uint8Array(part.wholeByteLength)).set(part.bytes, part.byteOffset);
  });
  const { byteLength } = await call(method, { ...params, ticket } as P, { signal }).finally(stop);
  return { value: decodeMessage(whole!) as R, byteLength };
}

/** Joins a request that is under way. One that nobody has wanted for a moment is cancelled. */
function request(
  key: string,
  start: (signal: AbortSignal) => Promise<Received>,
  signal: AbortSignal,
): Promise<Received> {
  const cached = cache.get(key);
  if (cached) return Promise.resolve(cached);
  if (!underWay.has(key)) {
    const controller = new AbortController();
    const result = start(controller.signal).then((received) => (cache.set(key, received), received));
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

export interface Frames<R> {
  /** The last result for this file, which stays while the next one loads. */
  data: R | undefined;
  error: Error | undefined;
  isLoading: boolean;
}

/** The result of `method` for the current frame, from a bounded cache that is filled ahead of playback. */
export function useFrames<P extends { frame: number; ticket: number }, R extends { findings: Finding[] }>(
  method: Method<P, Parcel<R>>,
  params: NoInfer<Omit<P, 'frame' | 'ticket'>>,
): Frames<R> {
  const { id, revision, frameCount = 0 } = useStudio((state) => state.stream) ?? {};
  const frame = useStudio((state) => state.frame);
  const isPlaying = useStudio((state) => state.isPlaying);
  const json = JSON.stringify(params);
  const series = `${method.name} ${revision} ${json}`;
  const key = `${series} ${frame}`;
  const [outcome, setOutcome] = useState<{ id?: number | undefined; key?: string; data?: R; error?: Error }>({});

  useEffect(() => {
    if (frameCount === 0) return;
    const controller = new AbortController();
    const fetch = (index: number): Promise<Received> =>
      request(
        `${series} ${index}`,
        (signal) => receiveParcel(method, { ...(JSON.parse(json) as P), frame: index }, signal),
        controller.signal,
      );
    const readAhead = (count: number): void => {
      for (let i = 1; i <= count && !controller.signal.aborted; i++) fetch((frame + i) % frameCount).catch(() => {});
    };
    const shown = fetch(frame).then(
      ({ value }) => {
        if (controller.signal.aborted) return;
        setOutcome({ id, key, data: value as R });
        addFindings((value as R).findings);
        if (frame + 1 < frameCount) readAhead(FRAMES_AHEAD.paused);
      },
      (error: Error) => !isAbort(error) && !controller.signal.aborted && setOutcome({ id, key, error }),
    );
    holdPlayback(shown);
    if (isPlaying) readAhead(FRAMES_AHEAD.playing);
    return () => controller.abort();
  }, [method, json, series, key, id, frame, frameCount, isPlaying]);

  const last = outcome.id === id ? outcome : {};
  const cached = cache.peek(key)?.value as R | undefined;
  if (cached) return { data: cached, error: undefined, isLoading: false };
  return { data: last.data, error: last.error, isLoading: last.key !== key };
}
