import os from 'node:os';
import { recentFilesChanged } from '@shared/protocol/session';
import type { Channel } from '@shared/protocol/wire';
import cloudJob from '../jobs/display-cloud';
import picturesJob from '../jobs/display-pictures';
import { warmPool } from '../pool';
import { Session } from '../session';
import { connectWindow } from './connect';
import { followOpenFile, recentFilesOf } from './follow-file';
import type { FromEngine, ToEngine } from './set-up';

/** How long cancelled work may take to remove what it has begun. */
const QUIT_MS = 3000;

/** Enough for the window to get a core first, and too little to starve the engine on a busy machine. */
const NICENESS = 5;

/** The threads and decoders that are started later inherit it. */
function yieldToWindow(): void {
  try {
    os.setPriority(os.getPriority() + NICENESS);
  } catch {
    // It is at the lowest priority already, or may not change it.
  }
}

/** Runs the engine process. The function that comes back takes its host's messages; `connect` comes with a channel. */
export function serveHost(tellHost: (message: FromEngine) => void): (message: ToEngine, channel?: Channel) => void {
  let session: Session | undefined;
  let disconnect: (() => void) | undefined;

  function quit(): void {
    disconnect?.();
    setTimeout(() => process.exit(0), QUIT_MS);
    void Promise.resolve(session?.dispose()).finally(() => process.exit(0));
  }
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, quit);
  process.on('unhandledRejection', console.error);
  yieldToWindow();

  return (message, channel) => {
    if ('setUp' in message) {
      session = new Session(message.setUp);
      followOpenFile(session);
      warmPool(2, cloudJob, picturesJob);
      session.listen((name, files) => name === recentFilesChanged.name && tellHost({ recentFiles: files as string[] }));
      tellHost({ recentFiles: recentFilesOf(session) });
    } else if ('grant' in message) {
      session?.guard.grant(message.grant);
      tellHost({ granted: true });
    } else if ('quit' in message) quit();
    else if (session && channel) {
      disconnect?.();
      disconnect = connectWindow(session, channel);
    }
  };
}
