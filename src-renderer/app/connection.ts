import { isAbort } from '@shared/base/errors';
import { clamp } from '@shared/base/math';
import {
  fileChanged,
  recentFilesChanged,
  sessionService,
  streamChanged,
  type OpenStream,
} from '@shared/protocol/session';
import { attachEngine, call, detachEngine, onEngineEvent } from '../engine/client';
import { contributions } from '../features/feature';
import { openChannel } from '../host/channel';
import { desktop } from '../host/desktop';
import { restorePreferences } from '../store/preferences';
import { hasUnsavedWork, openFile, reloadFile, useSession } from '../store/session';
import { useStudio } from '../store/studio';
import { reportError, sentenceOf, toast } from '../store/toasts';

/** An engine that dies again so soon was probably killed by the stream. */
const RELAPSE_MS = 10_000;
/** A browser tab that is loaded again gets a new engine, and opens its file again. */
const TAB_FILE = 'file';

let lastRevision = 0;
/** The engine's ID of the open stream; `restoring` while a new engine opens the same file. */
let engineStreamId: number | 'restoring' | undefined;
let losses: number[] = [];

/** The window counts IDs and revisions itself, so that they never repeat when the engine does. */
function showStream(next: OpenStream | undefined): void {
  const { stream, frame, isPlaying } = useStudio.getState();
  const isSame = stream && next && (engineStreamId === 'restoring' || engineStreamId === next.id);
  engineStreamId = next?.id;
  const revision = ++lastRevision;
  useStudio.setState({
    stream: next && { ...next, revision, id: isSame ? stream.id : revision },
    frame: isSame ? clamp(frame, 0, next.frameCount - 1) : 0,
    isPlaying: Boolean(isSame) && isPlaying,
    findings: [],
    ...(!isSame && { reconstruction: {} }),
  });
  document.title = next ? `${next.isEdited ? '• ' : ''}${next.name} – V3C Studio` : 'V3C Studio';
  if (!desktop) sessionStorage.setItem(TAB_FILE, next?.path ?? '');
}

function giveUp(problem: string): void {
  showStream(undefined);
  useSession.setState({ problem, isStarting: false });
}

async function recover(): Promise<void> {
  detachEngine();
  useStudio.setState({ isPlaying: false });
  losses = [...losses.filter((at) => Date.now() - at < RELAPSE_MS), Date.now()];
  if (losses.length > 3) return giveUp('The engine keeps stopping. Start V3C Studio again.');
  const { stream } = useStudio.getState();
  try {
    attachEngine(await openChannel(recover));
    await call(sessionService.greet, {});
    if (!stream?.path || losses.length > 2)
      return giveUp(`The engine stopped${stream ? ` while ${stream.name} was open` : ''}, and has been started again.`);
    const { settings } = useSession.getState();
    engineStreamId = 'restoring';
    await call(sessionService.open, { path: stream.path });
    if (settings) await call(sessionService.configure, settings).catch(reportError);
    toast('warning', 'The engine stopped and has been started again. Work that was running has ended.');
    for (const restore of contributions('onEngineRestart')) await (async () => restore())().catch(reportError);
  } catch (error) {
    if (!isAbort(error)) giveUp(sentenceOf(error));
  }
}

async function onFileChanged(change: 'changed' | 'removed'): Promise<void> {
  const name = useStudio.getState().stream?.name;
  if (change === 'removed') toast('warning', `${name} has been removed from disk. What is open stays readable.`);
  else if (hasUnsavedWork()) toast('warning', `${name} has changed on disk.`, { title: 'Reload', run: reloadFile });
  else {
    await reloadFile();
    toast('info', `${name} changed on disk and has been reloaded.`);
  }
}

async function start(): Promise<void> {
  onEngineEvent(streamChanged, showStream);
  onEngineEvent(recentFilesChanged, (recentFiles) => useSession.setState({ recentFiles }));
  onEngineEvent(fileChanged, (change) => void onFileChanged(change).catch(reportError));
  attachEngine(await openChannel(recover));
  const { version, recentFiles, samples, preferences, problems, stream, initialFile } = await call(
    sessionService.greet,
    {},
  );
  restorePreferences(preferences);
  useSession.setState({ version, recentFiles, samples });
  for (const problem of problems) toast('warning', problem);
  for (const setUp of contributions('setUp')) setUp();
  const file = sessionStorage.getItem(TAB_FILE) ?? initialFile;
  if (stream) showStream(stream);
  else if (file) await openFile(file);
  useSession.setState({ isStarting: false });
}

/** Connects to the engine, opens the first file, and connects again if the engine dies. */
export function startSession(): void {
  start().catch((error: unknown) => isAbort(error) || giveUp(sentenceOf(error)));
}
