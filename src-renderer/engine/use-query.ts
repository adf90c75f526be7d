import { useEffect, useState } from 'react';
import { isAbort } from '@shared/base/errors';
import type { Method, Progress } from '@shared/protocol/service';
import { holdPlayback } from '../store/playback';
import { useStudio } from '../store/studio';
import { call } from './client';

export interface Query<P, R> {
  /** The last result for this file, which stays while the next one loads. */
  data: R | undefined;
  /** The parameters that gave `data`. */
  params: P | undefined;
  error: Error | undefined;
  isLoading: boolean;
  progress: Progress | undefined;
}

interface Outcome<P, R> {
  streamId?: number | undefined;
  key?: string;
  data?: R;
  params?: P;
  error?: Error;
}

/**
 * Asks the engine about the open stream, and again when the parameters (plain JSON) or the revision change. A request
 * that is out of date is cancelled. Without parameters nothing is asked. Playback waits for it, unless `isBackground`.
 */
export function useQuery<P, R>(
  method: Method<P, R>,
  params: NoInfer<P> | undefined,
  { isBackground = false } = {},
): Query<P, R> {
  const streamId = useStudio((state) => state.stream?.id);
  const revision = useStudio((state) => state.stream?.revision);
  const json = params === undefined || streamId === undefined ? undefined : JSON.stringify(params);
  const key = json && `${method.name} ${revision} ${json}`;
  const [outcome, setOutcome] = useState<Outcome<P, R>>({});
  const [progress, setProgress] = useState<Progress & { key: string }>();

  useEffect(() => {
    if (!json || !key) return;
    const controller = new AbortController();
    const asked = JSON.parse(json) as P;
    const onProgress = (state: Progress): void => setProgress({ ...state, key });
    const work = call(method, asked, { signal: controller.signal, onProgress }).then(
      (data) => setOutcome({ streamId, key, data, params: asked }),
      (error: Error) => {
        if (!isAbort(error) && !controller.signal.aborted) setOutcome({ streamId, key, error });
      },
    );
    if (!isBackground) holdPlayback(work);
    return () => controller.abort();
  }, [method, json, key, streamId, isBackground]);

  const shown = key && outcome.streamId === streamId ? outcome : {};
  const isLoading = key !== undefined && shown.key !== key;
  return {
    data: shown.data,
    params: shown.params,
    error: shown.error,
    isLoading,
    progress: isLoading && progress?.key === key ? progress : undefined,
  };
}
