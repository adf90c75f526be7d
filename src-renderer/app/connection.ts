import { isAbort } from '@shared/base/errors';
import { fileChanged, recentFilesChanged, sessionService, streamChanged } from '@shared/protocol/session';
import { attachEngine, call, detachEngine, onEngineEvent } from '../engine/client';
import { contributions } from '../features/feature';
import { openChannel } from '../host/channel';
import { desktop } from '../host/desktop';
import { restorePreferences } from '../store/preferences';
import { isTabUnsaved, openFile, reloadFile, useSession } from '../store/session';
import { useStudio } from '../store/studio';
import { removeTab, showTab, tabOf, updateTab, useTabs } from '../store/tabs';
import { reportError, sentenceOf, toast } from '../store/toasts';

/** An engine that dies again so soon was probably killed by the stream. */
const RELAPSE_MS = 10_000;
/** A page that a browser loads again gets a new engine, and opens its files again. */
const [PAGE_FILES, PAGE_SHOWN] = ['files', 'shown'];

let losses: number[] = [];

function keepPageInformed(): void {
  const { stream } = useStudio.getState();
  document.title = stream ? `${stream.isEdited ? '• ' : ''}${stream.name} – V3C Studio` : 'V3C Studio';
  if (desktop || useSession.getState().isStarting) return;
  sessionStorage.setItem(PAGE_FILES, JSON.stringify(useTabs.getState().tabs.flatMap(({ path }) => path ?? [])));
  sessionStorage.setItem(PAGE_SHOWN, stream?.path ?? '');
}

function giveUp(problem: string): void {
  for (const { id } of useTabs.getState().tabs) removeTab(id);
  useSession.setState({ problem, isStarting: false });
}

function dropTab(id: number, problem: string): void {
  removeTab(id);
  if (useTabs.getState().tabs.length > 0) toast('error', problem);
  else useSession.setState({ problem });
}

async function reopenTabs(): Promise<void> {
  const { settings } = useSession.getState();
  const shown = useStudio.getState().stream?.id;
  const configured = settings && call(sessionService.configure, settings, { tab: 0 }).catch(reportError);
  // All are asked for at once, so that each tab's own calls wait behind its opening.
  const reopened = useTabs.getState().tabs.map(async ({ id: tab, name, path, decoded = null }) => {
    if (!path || (losses.length > 2 && tab === shown))
      return dropTab(tab, `The engine stopped while ${name} was open, and has been started again.`);
    try {
      await configured;
      await call(sessionService.open, { path, decoded }, { tab });
    } catch (error) {
      if (isAbort(error)) throw error;
      return dropTab(tab, sentenceOf(error));
    }
    for (const restore of contributions('onEngineRestart')) await (async () => restore(tab))().catch(reportError);
  });
  await Promise.all(reopened);
}

async function recover(): Promise<void> {
  detachEngine();
  useStudio.setState({ isPlaying: false });
  losses = [...losses.filter((at) => Date.now() - at < RELAPSE_MS), Date.now()];
  if (losses.length > 3) return giveUp('The engine keeps stopping. Start V3C Studio again.');
  try {
    attachEngine(await openChannel(recover));
    await call(sessionService.greet, {});
    if (useTabs.getState().tabs.length === 0) return giveUp('The engine stopped, and has been started again.');
    await reopenTabs();
    await call(sessionService.show, {});
    if (useStudio.getState().stream)
      toast('warning', 'The engine stopped and has been started again. Work that was running has ended.');
  } catch (error) {
    if (!isAbort(error)) giveUp(sentenceOf(error));
  }
}

async function onFileChanged(change: 'changed' | 'removed', tab: number): Promise<void> {
  const name = tabOf(tab)?.name;
  if (change === 'removed') toast('warning', `${name} has been removed from disk. What is open stays readable.`);
  else if (isTabUnsaved(tab))
    toast('warning', `${name} has changed on disk.`, { title: 'Reload', run: () => reloadFile(tab) });
  else {
    await reloadFile(tab);
    toast('info', `${name} changed on disk and has been reloaded.`);
  }
}

async function start(): Promise<void> {
  onEngineEvent(streamChanged, (stream, tab) => (stream ? updateTab(stream) : removeTab(tab)));
  onEngineEvent(recentFilesChanged, (recentFiles) => useSession.setState({ recentFiles }));
  onEngineEvent(fileChanged, (change, tab) => void onFileChanged(change, tab).catch(reportError));
  useStudio.subscribe(({ stream }, before) => stream !== before.stream && keepPageInformed());
  useTabs.subscribe(keepPageInformed);
  attachEngine(await openChannel(recover));
  const { version, recentFiles, samples, preferences, problems, streams, initialFile } = await call(
    sessionService.greet,
    {},
  );
  restorePreferences(preferences);
  useSession.setState({ version, recentFiles, samples });
  for (const problem of problems) toast('warning', problem);
  for (const setUp of contributions('setUp')) setUp();
  for (const stream of streams) updateTab(stream);
  const files = JSON.parse(sessionStorage.getItem(PAGE_FILES) ?? '[]') as string[];
  if (streams.length > 0) showTab(streams.at(-1)!.id);
  else for (const file of [...files, sessionStorage.getItem(PAGE_SHOWN) ?? initialFile]) if (file) await openFile(file);
  useSession.setState({ isStarting: false });
  keepPageInformed();
}

/** Connects to the engine, opens the first file, and connects again if the engine dies. */
export function startSession(): void {
  start().catch((error: unknown) => isAbort(error) || giveUp(sentenceOf(error)));
}
