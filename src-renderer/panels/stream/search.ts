import { isAbort } from '@shared/base/errors';
import { addressKey } from '@shared/inspect/syntax-address';
import type { Progress } from '@shared/protocol/service';
import { syntaxService, type SearchResult } from '@shared/protocol/syntax';
import { call } from '../../engine/client';
import { choosePath } from '../../host/choose';
import { showPanel } from '../../store/layout';
import { useMatches } from '../../store/matches';
import { select } from '../../store/selection';
import { streamState } from '../../store/stream-state';
import { useStudio } from '../../store/studio';
import { runTask } from '../../store/tasks';
import { toast } from '../../store/toasts';

interface SearchState {
  query: string;
  /** Whether the matches stand in place of the tree. */
  isListed: boolean;
  isPlotted: boolean;
  /** What takes the focus when it is next drawn. */
  wantsFocus?: 'field' | 'rows' | undefined;
  /** The last outcome, which stays while the next one is sought. `key` is its revision and query. */
  outcome?: { key: string; result?: SearchResult; error?: unknown } | undefined;
  isSearching: boolean;
  progress?: Progress | undefined;
}

const TYPING_MS = 150;
const FIRST_MATCHES = 2000;

export const useSearch = streamState<SearchState>({ query: '', isListed: true, isPlotted: false, isSearching: false });

let controller: AbortController | undefined;
let searching: Promise<void> | undefined;

const currentKey = (): string => `${useStudio.getState().stream?.revision} ${useSearch.getState().query}`;

function search(most: number, delayMs = 0): Promise<void> {
  controller?.abort();
  const { signal } = (controller = new AbortController());
  const [key, { query }] = [currentKey(), useSearch.getState()];
  const end = (outcome: SearchState['outcome']): void => {
    useSearch.setState({ outcome, isSearching: false, progress: undefined });
    useMatches.setState({ byFrame: outcome?.result?.byFrame });
  };
  if (!query.trim()) return Promise.resolve(end(undefined));
  useSearch.setState({ isSearching: true });
  const onProgress = (progress: Progress): unknown => signal.aborted || useSearch.setState({ progress });
  return (searching = new Promise((resolve) => setTimeout(resolve, delayMs))
    .then(() => call(syntaxService.search, { query, most }, { signal, onProgress }))
    .then(
      (result) => end({ key, result }),
      (error: unknown) => void (isAbort(error) || end({ key, error })),
    ));
}

export function setQuery(query: string): void {
  useSearch.setState({ query, isListed: true });
  void search(FIRST_MATCHES, TYPING_MS);
}

export const listMore = (): Promise<void> => search(5 * (useSearch.getState().outcome?.result?.rows.length ?? 0));

export function plotOverFrames(query: string): void {
  setQuery(query);
  useSearch.setState({ isPlotted: true, isListed: false });
  showPanel('stream');
}

/** Selects the match after or before what is selected, round the end of the stream. */
export async function stepMatch(step: 1 | -1): Promise<void> {
  await searching;
  const { result, key } = useSearch.getState().outcome ?? {};
  if (!result || key !== currentKey() || result.count === 0) return;
  const { rows, count } = result;
  const { syntax, bits } = useStudio.getState().selection;
  const selectedKey = syntax && addressKey(syntax);
  const at = rows.findIndex(({ address }) => addressKey(address) === selectedKey);
  const following = rows.findIndex(({ bitOffset }) => bitOffset >= (bits?.bitOffset ?? 0));
  const next = at >= 0 ? at + step : (following < 0 ? rows.length : following) - Number(step < 0);
  const isBeyondList = next < 0 || next >= rows.length || (at < 0 && following < 0);
  if (isBeyondList && count > rows.length) {
    await listMore();
    if (useSearch.getState().outcome?.result !== result) await stepMatch(step);
    return;
  }
  const { address, bitOffset, bitCount } = rows.at(next % rows.length)!;
  select({ syntax: address, bits: { bitOffset, bitCount } });
}

export async function exportMatches(): Promise<void> {
  const [{ query }, { stream }] = [useSearch.getState(), useStudio.getState()];
  const defaultName = `${stream?.name.replace(/\.\w+$/, '')}-matches.csv`;
  const path = await choosePath({ kind: 'save', title: 'Save the matches', defaultName });
  if (!path) return;
  await runTask('Saving the matches', async (options) => {
    await call(syntaxService.exportMatches, { query, path }, { ...options, tab: stream?.id });
    toast('success', `The matches are in ${path}.`);
  });
}

useStudio.subscribe(({ stream }, before) => {
  if (stream?.revision === before.stream?.revision) return;
  controller?.abort();
  if (useSearch.getState().outcome?.key === currentKey()) useSearch.setState({ isSearching: false });
  else void search(FIRST_MATCHES);
});
