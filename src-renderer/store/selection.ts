import { useMemo } from 'react';
import type { Finding } from '@shared/base/findings';
import type { FramePick, Selection } from '@shared/inspect/selection';
import { selectionService } from '@shared/protocol/selection';
import { call } from '../engine/client';
import { bringForward } from './layout';
import { holdPlayback } from './playback';
import { streamState } from './stream-state';
import { setFrame, useStudio } from './studio';
import { reportError } from './toasts';

interface Picks {
  /** What the user picked. Stepping back to its frame finds it again, whatever it became on the way. */
  origin: FramePick;
  /** What that has become, in the last frame that had it. */
  latest: FramePick;
  /** The frame and revision for which the studio's selection has been worked out, or is being. */
  settled?: string | undefined;
  earlier: FramePick[];
  later: FramePick[];
}

const MOST_EARLIER = 100;
const NOTHING: FramePick = { picked: {}, frame: 0 };

export const usePicks = streamState<Picks>({ origin: NOTHING, latest: NOTHING, earlier: [], later: [] });

let completion: AbortController | undefined;
let wasArrowKey = false;

const isEmpty = ({ picked }: FramePick): boolean => Object.keys(picked).length === 0;
const stateKey = (frame: number): string => `${useStudio.getState().stream?.revision} ${frame}`;

/** Has the engine work the selection out. Whatever it was doing for the one before is dropped. */
function settle(work: (signal: AbortSignal, frame: number) => Promise<void>): void {
  completion?.abort();
  const { frame, stream } = useStudio.getState();
  usePicks.setState({ settled: stateKey(frame) });
  if (!stream || isEmpty(usePicks.getState().latest)) return;
  completion = new AbortController();
  holdPlayback(work(completion.signal, frame).catch(reportError));
}

/** Takes the selection along to the current frame. */
const follow = (): void =>
  settle(async (signal, frame) => {
    const { origin, latest } = usePicks.getState();
    const params = { from: origin.frame === frame ? origin : latest, frame, element: origin.picked.syntax?.path };
    const { selection, syntaxFrame, picked } = await call(selectionService.follow, params, { signal });
    if (picked) usePicks.setState({ latest: { picked, frame } });
    useStudio.setState({ selection, syntaxFrame });
  });

function show(pick: FramePick): void {
  const { picked } = pick;
  usePicks.setState({ origin: pick, latest: pick, settled: stateKey(pick.frame) });
  // The sides that the engine is about to replace stay until then, so that no panel blinks.
  const { selection, frame: before } = useStudio.getState();
  const { syntax, bits, patch, view } = before === pick.frame ? selection : ({} as Selection);
  const isOfFrame = (picked.sample ?? picked.patch ?? picked.view) !== undefined;
  const kept = isOfFrame ? { syntax, bits } : picked.syntax || picked.bits ? { syntax, bits, patch, view } : {};
  useStudio.setState({ selection: { ...kept, ...picked }, syntaxFrame: undefined, frame: pick.frame });
  settle(async (signal) => {
    const result = await call(selectionService.complete, pick, { signal });
    const there = { picked, frame: result.frame };
    usePicks.setState({ origin: there, latest: there, settled: stateKey(result.frame) });
    useStudio.setState(result);
  });
}

/** Give the side that you know: a patch, a view, a sample, syntax or bits. The others follow. `{}` clears it. */
export function select(picked: Selection, frame = useStudio.getState().frame): void {
  const { latest, earlier } = usePicks.getState();
  const pick = { picked, frame };
  // A walk with the arrow keys is one step for going back.
  const isArrowKey = window.event instanceof KeyboardEvent && window.event.key.startsWith('Arrow');
  const isSameStep = (isArrowKey && wasArrowKey) || JSON.stringify(pick) === JSON.stringify(latest);
  wasArrowKey = isArrowKey;
  if (!isSameStep && !isEmpty(latest)) usePicks.setState({ earlier: [...earlier, latest].slice(-MOST_EARLIER) });
  if (!isSameStep && !isEmpty(pick)) usePicks.setState({ later: [] });
  show(pick);
  if (!isEmpty(pick)) bringForward('inspector');
}

/** Goes back or forward through what has been selected, each at the frame where it was left. */
export function retrace(way: 'earlier' | 'later'): void {
  const picks = usePicks.getState();
  const [target, other] = [picks[way].at(-1), way === 'earlier' ? 'later' : 'earlier'] as const;
  if (!target) return;
  wasArrowKey = false;
  usePicks.setState({
    [way]: picks[way].slice(0, -1),
    [other]: isEmpty(picks.latest) ? picks[other] : [...picks[other], picks.latest],
  });
  const lastFrame = Math.max(0, (useStudio.getState().stream?.frameCount ?? 0) - 1);
  useStudio.setState({ isPlaying: false });
  show({ ...target, frame: Math.min(target.frame, lastFrame) });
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
  // An answer that was on its way when the tab was left has been dropped.
  if (stream?.id !== before.stream?.id || usePicks.getState().settled !== stateKey(frame)) follow();
});
