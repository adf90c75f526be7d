import type { Settings } from '@shared/protocol/session';
import type { Grant } from '../files/guard';

/** What the desktop or the browser host tells an engine that it starts. */
export interface EngineSetUp {
  /** The browser host's folders. */
  folders?: string[];
  grants: Grant[];
  initialFile?: string | undefined;
  /** From the command line. They override the stored ones. */
  settings: Settings;
}

export type ToEngine = { setUp: EngineSetUp } | { grant: Grant } | { connect: true } | { quit: true };
export type FromEngine = { granted: true } | { recentFiles: string[] };
