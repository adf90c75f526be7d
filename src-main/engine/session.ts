import type { ByteSource } from '@shared/base/byte-source';
import { InputError } from '@shared/base/errors';
import type { EngineEvent } from '@shared/protocol/service';
import { programsOf, streamChanged, type OpenStream, type Settings } from '@shared/protocol/session';
import { FileGuard } from './files/guard';
import type { EngineSetUp } from './host/set-up';
import { loadUserData, type UserData } from './host/user-data';
import { SessionTabs, type SessionListener } from './session-tabs';
import { openStream, type Stream } from './stream';

/**
 * How long a service's state lasts: until the next revision, until a file is opened or reloaded, or to the end. What is
 * large lasts as `shown`: until the next revision, or until another tab is shown.
 */
type Lifetime = 'shown' | 'revision' | 'file' | 'session';

export type StreamOrigin = { path: string } | { name: string; source: ByteSource };

interface Opened {
  origin: StreamOrigin;
  /** As it was read. Edited sources may refer to its bytes, so it stays open until the file is left. */
  original: Stream;
  /** The same bytes with the settings as they are now, from which the readings are told. */
  unedited: Stream;
  stream: Stream;
  edited?: ByteSource | undefined;
}

interface Slot<T> {
  lifetime: Lifetime;
  create(session: Session): T;
  dispose?(state: T): unknown;
}

/** Gives a service its own state: `const cacheOf = sessionState('revision', () => new Map())`, then `cacheOf(session)`. */
export function sessionState<T>(lifetime: Lifetime, create: Slot<T>['create'], dispose?: Slot<T>['dispose']) {
  const slot: Slot<T> = { lifetime, create, dispose };
  return (session: Session): T => session.stateOf(slot);
}

/** One tab's view of the engine: its open stream, its settings and what it may touch. */
export class Session {
  readonly guard: FileGuard;
  readonly tabs: SessionTabs;
  readonly tab: number;
  settings: Settings;
  private revision = 0;
  private opened: Opened | undefined;
  private changing: Promise<unknown> = Promise.resolve();
  private readonly states = new Map<Slot<unknown>, unknown>();
  private readonly calls = new Set<Promise<unknown>>();

  constructor(
    readonly setUp: EngineSetUp,
    readonly userData: UserData = loadUserData(),
    further?: { tabs: SessionTabs; tab: number },
  ) {
    this.tab = further?.tab ?? 0;
    this.tabs = further?.tabs ?? new SessionTabs(this, (tab) => new Session(setUp, userData, { tabs: this.tabs, tab }));
    if (further) {
      this.guard = further.tabs.first.guard;
      this.settings = further.tabs.first.settings;
      return;
    }
    this.guard = new FileGuard(setUp.folders);
    const [stored, given] = [userData.settings.value, setUp.settings];
    this.settings = {
      ffmpeg: given.ffmpeg ?? stored.ffmpeg,
      decoder: { ...stored.decoder, ...given.decoder },
      decoded: given.decoded,
      conventions: { ...stored.conventions, ...given.conventions },
    };
    const readable = [setUp.initialFile, given.decoded, ...(setUp.folders ? [] : userData.recentFiles.value)];
    for (const path of readable) if (path) this.guard.grant({ path, canWrite: false });
    for (const program of programsOf(this.settings)) this.guard.grant({ program });
    for (const grant of setUp.grants) this.guard.grant(grant);
  }

  /** The open stream, with its edits. Take it once in a call: it stays usable until that call ends. */
  get stream(): Stream {
    return this.requireOpened().stream;
  }

  /** The open stream without its edits. */
  get unedited(): Stream {
    return this.requireOpened().unedited;
  }

  /** The bytes as they were opened. */
  get originalSource(): ByteSource {
    return this.requireOpened().original.bitstream.source;
  }

  get summary(): OpenStream | undefined {
    if (!this.opened) return undefined;
    const { origin, stream, edited } = this.opened;
    const { source, toolset, frameCount, units } = stream.bitstream;
    return {
      id: this.tab,
      revision: this.revision,
      name: stream.name,
      path: 'path' in origin ? origin.path : undefined,
      byteLength: source.byteLength,
      toolset,
      frameCount,
      unitCount: units.length,
      isEdited: edited !== undefined,
      decoded: this.settings.decoded,
    };
  }

  /** A path must have passed the guard. If opening fails, the stream before stays open. */
  open(origin: StreamOrigin): Promise<void> {
    // Decoded files belong to one stream.
    return this.change(async () => {
      const settings = this.opened ? { ...this.settings, decoded: undefined } : this.settings;
      const opened = await this.read(origin, settings);
      this.tabs.first.settings = { ...this.tabs.first.settings, decoded: undefined };
      this.settings = settings;
      return opened;
    });
  }

  /** Reads the file again, and drops edits. */
  reload(): Promise<void> {
    return this.change(() => this.read(this.requireOpened().origin, this.settings));
  }

  /** Shows these bytes in place of the file's, or the file's again. All panels then fetch anew. */
  replaceSource(edited: ByteSource | undefined): Promise<void> {
    return this.change(() => this.reopen(this.requireOpened(), edited, this.settings));
  }

  configure(settings: Settings): Promise<void> {
    return this.change(async () => {
      const opened = this.opened && (await this.reopen(this.opened, this.opened.edited, settings));
      this.settings = settings;
      return opened;
    });
  }

  /** Frees the decoders, the pictures and the parsed groups of a tab that is not shown, once its calls have ended. */
  async restIfHidden(): Promise<void> {
    if (!this.tabs.isHidden(this) || this.calls.size > 0) return;
    const streams = streamsOf(this.opened);
    for (const { bitstream } of streams) for (const group of bitstream.groups) group.forget();
    await Promise.all([this.release(['shown'], []), ...streams.map((stream) => stream.rest())]);
  }

  closeStream(): Promise<void> {
    return this.change(async () => undefined);
  }

  /** Ends everything, once the calls that are running have ended. The first session ends the others too. */
  async dispose(): Promise<void> {
    this.tabs.remove(this);
    if (this === this.tabs.first) await Promise.all(this.tabs.all.slice(1).map((other) => other.dispose()));
    await Promise.allSettled(this.calls);
    const streams = streamsOf(this.opened);
    this.opened = undefined;
    await this.release(['shown', 'revision', 'file', 'session'], streams);
  }

  emit<T>({ name }: EngineEvent<T>, payload: NoInfer<T>): void {
    for (const listener of this.tabs.listeners) listener(name, payload, this);
  }

  /** Hears the events of all tabs. */
  listen(listener: SessionListener): () => void {
    this.tabs.listeners.add(listener);
    return () => this.tabs.listeners.delete(listener);
  }

  /** Keeps streams that are replaced meanwhile open until `call` has ended. */
  during<T>(call: Promise<T>): Promise<T> {
    this.calls.add(call);
    return call.finally(() => {
      this.calls.delete(call);
      this.restIfHidden().catch(console.error);
    });
  }

  /** Ends when the stream that is being opened or changed is there. */
  get settled(): Promise<unknown> {
    return this.changing;
  }

  stateOf<T>(slot: Slot<T>): T {
    if (!this.states.has(slot)) this.states.set(slot, slot.create(this));
    return this.states.get(slot) as T;
  }

  private requireOpened(): Opened {
    if (!this.opened) throw new InputError('No stream is open.');
    return this.opened;
  }

  private async read(origin: StreamOrigin, settings: Settings): Promise<Opened> {
    const stream = await ('path' in origin
      ? openStream(origin.path, settings)
      : openStream(origin.source, { ...settings, name: origin.name }));
    // A folder or a series brings in further files, which may be links that lead outside.
    const outside = this.setUp.folders && stream.paths.find((file) => !this.guard.canRead(file));
    if (outside) {
      await stream.close();
      this.guard.read(outside);
    }
    return { origin, original: stream, unedited: stream, stream };
  }

  private async reopen(opened: Opened, edited: ByteSource | undefined, settings: Settings): Promise<Opened> {
    const { name, paths, bitstream } = opened.original;
    const options = { ...settings, name, paths };
    const unedited = settings === this.settings ? opened.unedited : await openStream(bitstream.source, options);
    // An edit must not tip the evidence for a reading.
    const stream = edited
      ? await openStream(edited, { ...options, readings: unedited.bitstream.readingsToKeep() })
      : unedited;
    return { ...opened, edited, unedited, stream };
  }

  /** Changes run one after the other. */
  private change(next: () => Promise<Opened | undefined>): Promise<void> {
    const changed = this.changing.then(async () => {
      const [before, after] = [this.opened, await next()];
      this.opened = after;
      this.revision++;
      const unused = streamsOf(before).filter((stream) => !streamsOf(after).includes(stream));
      void this.release(
        ['shown', 'revision', ...(before?.original === after?.original ? [] : ['file' as const])],
        unused,
      );
      if (before ?? after) this.emit(streamChanged, this.summary);
    });
    this.changing = changed.catch(() => {});
    return changed;
  }

  private async release(lifetimes: Lifetime[], streams: Stream[]): Promise<void> {
    const ended = [...this.states].filter(([slot]) => lifetimes.includes(slot.lifetime));
    for (const [slot] of ended) this.states.delete(slot);
    await Promise.allSettled(this.calls);
    await Promise.allSettled(ended.map(async ([slot, state]) => slot.dispose?.(state)));
    for (const stream of streams) await stream.close().catch(console.error);
  }
}

const streamsOf = (opened: Opened | undefined): Stream[] =>
  opened ? [...new Set([opened.stream, opened.unedited, opened.original])] : [];
