import { useEffect, useState } from 'react';
import { isAbort } from '@shared/base/errors';
import type { Finding } from '@shared/base/findings';
import type { Parcel } from '@shared/protocol/display';
import type { Method } from '@shared/protocol/service';
import { frameShown, holdPlayback } from '../store/playback';
import { addFindings, useStudio } from '../store/studio';
import { frameCache, isCachedOrComing, receiveParcel, request, type Received } from './frame-cache';

const FRAMES_AHEAD_OF_PLAYBACK = Math.min(6, navigator.hardwareConcurrency);
/** A frame that is left sooner than this is only being scrubbed over, and its preview will do. */
const DWELL_MS = 100;

export interface Frames<R> {
  /** The last result for this file, which stays while the next one loads. */
  data: R | undefined;
  error: Error | undefined;
  isLoading: boolean;
}

/** A smaller result, which comes first and is all that playback shows. */
export interface Preview<P, R> {
  /** Those that differ from the whole result's. */
  params: Partial<P>;
  /** Whether nothing was left out after all. Give the same function each time. */
  isWhole(result: R): boolean;
}

const keyOf = (series: string, frame: number, json: string): string => `${series} ${frame} ${json}`;

function cachedPreview(series: string, frame: number, json: string, wholeJson: string): Received | undefined {
  const whole = frameCache.get(keyOf(series, frame, wholeJson));
  return whole?.isOwnPreview ? whole : frameCache.get(keyOf(series, frame, json));
}

/** The result of `method` for the current frame, from a bounded cache that is filled ahead of playback. */
export function useFrames<P extends { frame: number; ticket: number }, R extends { findings: Finding[] }>(
  method: Method<P, Parcel<R>>,
  params: NoInfer<Omit<P, 'frame' | 'ticket'>>,
  preview?: NoInfer<Preview<P, R>>,
): Frames<R> {
  const { id, revision, frameCount = 0 } = useStudio((state) => state.stream) ?? {};
  const frame = useStudio((state) => state.frame);
  const isPlaying = useStudio((state) => state.isPlaying);
  const series = `${method.name} ${revision}`;
  const wholeJson = JSON.stringify(params);
  const previewJson = JSON.stringify({ ...params, ...preview?.params });
  const isWhole = preview?.isWhole;
  const key = keyOf(series, frame, isPlaying ? previewJson : wholeJson);
  const [outcome, setOutcome] = useState<{ id?: number | undefined; key?: string; data?: R; error?: Error }>({});

  useEffect(() => {
    if (frameCount === 0) return;
    const controller = new AbortController();
    const { signal } = controller;

    async function fetch(index: number, json: string): Promise<Received> {
      signal.throwIfAborted();
      const asked = keyOf(series, index, json);
      const cached = json === wholeJson ? frameCache.get(asked) : cachedPreview(series, index, json, wholeJson);
      const receive = async (stop: AbortSignal): Promise<Received> => {
        // A paused frame is wanted whole right after its preview, which an engine may take as a hint.
        const next = !isPlaying && json !== wholeJson ? (JSON.parse(wholeJson) as unknown) : undefined;
        const received = await receiveParcel(method, { ...(JSON.parse(json) as P), frame: index, next }, stop);
        received.isOwnPreview = json !== wholeJson && isWhole?.(received.value);
        frameCache.set(received.isOwnPreview ? keyOf(series, index, wholeJson) : asked, received);
        return received;
      };
      return cached ?? request(asked, receive, signal);
    }

    /** Gives whether that was the whole result. */
    async function show(json: string): Promise<boolean> {
      const fetched = fetch(frame, json);
      holdPlayback(fetched);
      const { value, isOwnPreview = false } = await fetched;
      signal.throwIfAborted();
      setOutcome({ id, key: isOwnPreview ? key : keyOf(series, frame, json), data: value as R });
      addFindings((value as R).findings);
      return isOwnPreview || json === wholeJson;
    }

    async function showPaused(): Promise<void> {
      if (!(await show(isCachedOrComing(key) ? wholeJson : previewJson))) {
        await frameShown();
        await new Promise((resolve) => setTimeout(resolve, DWELL_MS));
        await show(wholeJson);
      }
      await frameShown();
      if (frame + 1 < frameCount) fetch(frame + 1, wholeJson).catch(() => {});
    }

    (isPlaying ? show(previewJson) : showPaused()).catch(
      (error: Error) => !isAbort(error) && !signal.aborted && setOutcome({ id, key, error }),
    );
    for (let i = 1; isPlaying && i <= FRAMES_AHEAD_OF_PLAYBACK; i++)
      fetch((frame + i) % frameCount, previewJson).catch(() => {});
    return () => controller.abort();
  }, [method, series, wholeJson, previewJson, isWhole, key, id, frame, frameCount, isPlaying]);

  const last = outcome.id === id ? outcome : {};
  const cached = isPlaying ? cachedPreview(series, frame, previewJson, wholeJson) : frameCache.peek(key);
  if (cached) return { data: cached.value as R, error: undefined, isLoading: false };
  return { data: last.data, error: last.error, isLoading: last.key !== key };
}
