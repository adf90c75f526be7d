import type { FrameMatches } from '@shared/inspect/syntax-search';
import { streamState } from './stream-state';

/** What the query above the Stream tree has found, by frame. Nothing while there is no query. */
export const useMatches = streamState<{ byFrame?: Record<number, FrameMatches> | undefined }>({});

const NONE: FrameMatches = { patches: [], views: [] };

/** The patches and views to light in a frame; nothing without a query. It stays the same object until they change. */
export const useMatchesAt = (frame: number): FrameMatches | undefined =>
  useMatches(({ byFrame }) => byFrame && (byFrame[frame] ?? NONE));
