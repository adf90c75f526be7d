import { useMemo } from 'react';
import type { Finding } from '@shared/base/findings';
import type { Selection } from '@shared/inspect/selection';
import { selectionService } from '@shared/protocol/selection';
import { call } from '../engine/client';
import { holdPlayback } from './playback';
import { setFrame, useStudio } from './studio';
import { reportError } from './toasts';

let picked: Selection = {};
let completion: AbortController | undefined;
let completedFrame: number | undefined;

/** Has the engine add the other sides of what was picked. */
function complete(canChangeFrame: boolean): void {
  completion?.abort();
  const { frame, stream } = useStudio.getState();
  completedFrame = frame;
  if (!stream || Object.keys(picked).length === 0) return;
  completion = new AbortController();
  const work = call(selectionService.complete, { picked, frame }, { signal: completion.signal }).then((result) => {
    const { selection } = result;
    if (result.frame === frame || canChangeFrame) {
      completedFrame = result.frame;
      useStudio.setState(result);
    } else useStudio.setState({ selection: { ...selection, patch: undefined } });
  }, reportError);
  holdPlayback(work);
}

/** Give the side that you know: a patch, a view, a sample, syntax or bits. The others follow. `{}` clears it. */
export function select(selection: Selection): void {
  picked = selection;
  // The sides that the engine is about to replace stay until then, so that no panel blinks.
  const { syntax, bits, patch, view } = useStudio.getState().selection;
  const isOfFrame = selection.sample ?? selection.patch ?? selection.view;
  const kept =
    isOfFrame !== undefined
      ? { syntax, bits }
      : selection.syntax || selection.bits
        ? { syntax, bits, patch, view }
        : {};
  useStudio.setState({ selection: { ...kept, ...selection } });
  complete(true);
}

/** The sides that pictures and clouds show. It stays the same object as the syntax is filled in, so they draw once. */
export function useDrawnSelection(): Selection {
  const json = useStudio(({ selection: { patch, view, sample, point } }) =>
    JSON.stringify({ patch, view, sample, point }),
  );
  return useMemo(() => JSON.parse(json) as Selection, [json]);
}

/** Goes to what a finding is about. */
export function selectFinding({ frame, unit, nal, path, bitOffset, bitCount, atlas = 0, patch }: Finding): void {
  if (frame !== undefined) setFrame(frame);
  const bits = bitOffset === undefined ? undefined : { bitOffset, bitCount: bitCount || 1 };
  if (unit !== undefined && path) select({ syntax: { unit, nal, path }, bits });
  else if (patch !== undefined) select({ patch: { atlas, index: patch } });
  else if (bits) select({ bits });
  else if (unit !== undefined) select({ syntax: { unit, nal } });
}

useStudio.subscribe(({ stream, frame }, before) => {
  if (stream?.id !== before.stream?.id) return select({});
  if (stream?.revision === before.stream?.revision && (frame === before.frame || frame === completedFrame)) return;
  // A sample stays where it is, but its point and its patch are others now.
  if (picked.sample) picked = { sample: picked.sample };
  complete(false);
});
