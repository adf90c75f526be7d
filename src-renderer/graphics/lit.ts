import { useMemo } from 'react';
import type { FrameMetadata, Patch } from '@shared/atlas/frame';
import { patchesOf } from '@shared/inspect/display/cloud';
import { useMatchesAt } from '../store/matches';

/** The patches of a frame that match the query, or whose view does; nothing if there are none. */
export function useLitPatches(metadata: FrameMetadata): Set<Patch> | undefined {
  const matches = useMatchesAt(metadata.index);
  return useMemo(() => {
    const keys = new Set(matches?.patches.map(({ atlas, index }) => `${atlas} ${index}`));
    const lit = (matches ? patchesOf(metadata) : []).filter(
      ({ atlas, patch }) => keys.has(`${atlas} ${patch.index}`) || matches!.views.includes(patch.projectionId),
    );
    return lit.length > 0 ? new Set(lit.map(({ patch }) => patch)) : undefined;
  }, [metadata, matches]);
}

export const MATCH_COLOUR = '#4df0ff';
