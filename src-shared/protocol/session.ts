import { z } from 'zod';
import { READING_NAMES, valuesOf, type GivenReadings, type ReadingDecision } from '../atlas/readings';
import type { Toolset } from '../toolsets';
import { filePath, nothing } from './schemas';
import { defineEvent, defineService, method } from './service';

const command = z.string().min(1).max(4096);

const givenReadings = z.object(
  Object.fromEntries(READING_NAMES.map((name) => [name, z.enum(valuesOf(name)).optional()])),
) as z.ZodType<GivenReadings>;

/** In place of a decoder's command, this names our own HEVC decoder. */
export const BUILTIN = 'builtin';

/** How streams are opened: the window's form of the command line's shared options. */
export const settingsSchema = z.object({
  ffmpeg: command.optional(),
  decoder: z.partialRecord(z.enum(['avc', 'hevc', 'vvc']), command).optional(),
  decoded: filePath.optional(),
  /** The readings that are given. The key is the one that stored settings have. */
  conventions: givenReadings.optional(),
});
export type Settings = z.infer<typeof settingsSchema>;

/** The programs that settings would have run. */
export const programsOf = ({ ffmpeg, decoder }: Settings): string[] =>
  [
    ffmpeg === 'node-av' ? undefined : ffmpeg,
    ...Object.values(decoder ?? {}).filter((each) => each !== BUILTIN),
  ].filter((each) => each !== undefined);

export interface OpenStream {
  /** That of its tab. It stays through edits, reloading and new settings. */
  id: number;
  /** Changes whenever anything that was fetched may be out of date. */
  revision: number;
  name: string;
  /** Absent for bytes that were dropped on a browser. */
  path?: string;
  byteLength: number;
  toolset?: Toolset;
  frameCount: number;
  unitCount: number;
  isEdited: boolean;
  /** The folder of decoded video that is used in place of its own. */
  decoded?: string | undefined;
}

export interface Greeting {
  version: string;
  /** The file named on the command line. */
  initialFile?: string;
  /** What is open already, for a page that was loaded again. */
  streams: OpenStream[];
  recentFiles: string[];
  samples: { path: string; toolset: Toolset }[];
  preferences: Record<string, unknown>;
  /** Why stored settings or preferences were not used. */
  problems: string[];
}

export interface FolderListing {
  /** Above it is its parent, or else the list of the allowed folders. */
  canGoUp: boolean;
  /** Absent for the list of the allowed folders themselves. */
  path?: string;
  parent?: string;
  separator: string;
  entries: { name: string; path: string; isFolder: boolean; byteLength: number }[];
}

export const sessionService = defineService('session', {
  greet: method(nothing).returns<Greeting>(),
  /** `decoded` is for a tab that is opened again: its folder of decoded video, or `null` for none. */
  open: method(z.object({ path: filePath, decoded: filePath.nullish() })).returns(),
  /** This tab is now the one in front. The others give up their memory. */
  show: method(nothing).returns(),
  openBytes: method(z.object({ name: z.string().max(1024), bytes: z.instanceof(Uint8Array) })).returns(),
  reload: method(nothing).returns(),
  close: method(nothing).returns(),
  settings: method(nothing).returns<Settings>(),
  /** For all tabs, apart from `decoded`. */
  configure: method(settingsSchema).returns(),
  /** Those of the stream without its edits, which the edited one keeps. */
  readings: method(nothing).returns<ReadingDecision[]>(),
  remember: method(z.object({ key: z.string().max(100), value: z.unknown() })).returns(),
  forgetRecentFiles: method(nothing).returns(),
  listFolder: method(z.object({ path: filePath.optional() })).returns<FolderListing>(),
  /** For what the window composes itself, such as a report or a pose trace. */
  writeText: method(z.object({ path: filePath, text: z.string() })).returns(),
});

export const streamChanged = defineEvent<OpenStream | undefined>('session.stream');
export const recentFilesChanged = defineEvent<string[]>('session.recentFiles');
export const fileChanged = defineEvent<'changed' | 'removed'>('session.file');

/** A browser gives a dropped file's bytes but not its path, so the whole of it is sent. */
export const MOST_DROPPED_BYTES = 256 * 2 ** 20;
