import { create } from 'zustand';
import { clamp } from '@shared/base/math';
import { sessionService, type OpenStream } from '@shared/protocol/session';
import { call, setCurrentTab } from '../engine/client';
import { forgetStreamState } from './stream-state';
import { useStudio, type Studio } from './studio';
import { reportError } from './toasts';

/** The open streams, from left to right. A stream's `id` is that of its tab. */
export const useTabs = create<{ tabs: OpenStream[] }>(() => ({ tabs: [] }));

type Kept = Pick<Studio, 'frame' | 'selection' | 'syntaxFrame' | 'reconstruction' | 'findings'>;

const FRESH: Kept = { frame: 0, selection: {}, syntaxFrame: undefined, reconstruction: {}, findings: [] };

/** What the studio held for each tab that is not shown, the one left last at the end. */
const left = new Map<number, Kept>();
let [lastId, lastRevision] = [0, 0];

export const newTabId = (): number => ++lastId;
export const tabOf = (id: number): OpenStream | undefined => useTabs.getState().tabs.find((tab) => tab.id === id);

/** Encoders' results often have one name in several folders. */
export function tabTitle({ id, name, path }: OpenStream): string {
  const isShared = useTabs.getState().tabs.some((other) => other.id !== id && other.name === name);
  return isShared && path ? path.split(/[\\/]/).slice(-2).join('/') : name;
}

function present(stream: OpenStream | undefined, state: Kept, isPlaying: boolean): void {
  setCurrentTab(stream?.id ?? 0);
  useStudio.setState({ ...state, stream, isPlaying, frame: clamp(state.frame, 0, (stream?.frameCount ?? 0) - 1) });
}

function current(): Kept {
  const { frame, selection, syntaxFrame, reconstruction, findings } = useStudio.getState();
  return { frame, selection, syntaxFrame, reconstruction, findings };
}

/** Without an ID, the welcome screen. */
export function showTab(id: number | undefined): void {
  const [before, next] = [useStudio.getState().stream, tabOf(id ?? 0)];
  if (before?.id === next?.id) return;
  // A value that is being typed goes to the stream that it was typed for.
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
  if (before) left.set(before.id, current());
  const state = left.get(id ?? 0) ?? FRESH;
  left.delete(id ?? 0);
  present(next, state, false);
  if (next) call(sessionService.show, {}).catch(reportError);
}

export function showNeighbour(step: number): void {
  const { tabs } = useTabs.getState();
  const at = tabs.findIndex(({ id }) => id === useStudio.getState().stream?.id);
  showTab(tabs.at((at + step) % tabs.length)?.id);
}

export function removeTab(id: number): void {
  useTabs.setState(({ tabs }) => ({ tabs: tabs.filter((tab) => tab.id !== id) }));
  if (useStudio.getState().stream?.id === id) showTab([...left.keys()].at(-1) ?? useTabs.getState().tabs[0]?.id);
  left.delete(id);
  forgetStreamState(id);
}

/** Takes what the engine says of a tab. The window counts revisions itself, so they never repeat when the engine does. */
export function updateTab(told: OpenStream): void {
  const stream = { ...told, revision: ++lastRevision };
  const { id } = stream;
  lastId = Math.max(lastId, id);
  useTabs.setState(({ tabs }) => ({
    tabs: tabOf(id) ? tabs.map((tab) => (tab.id === id ? stream : tab)) : [...tabs, stream],
  }));
  const { stream: shown, isPlaying } = useStudio.getState();
  if (shown?.id === id) present(stream, { ...current(), findings: [] }, isPlaying);
  else if (left.has(id)) left.set(id, { ...left.get(id)!, findings: [] });
}
