import type { Session } from './session';

export type SessionListener = (name: string, payload: unknown, from: Session) => void;

/**
 * The sessions of one window, one for each of its tabs. The window numbers them, and names one in every call, so no
 * call can reach another stream than the one that it was made for. Number 0 is there from the start.
 */
export class SessionTabs {
  readonly listeners = new Set<SessionListener>();
  private readonly sessions = new Map<number, Session>();
  private shown: Session | undefined;

  constructor(
    readonly first: Session,
    private readonly create: (id: number) => Session,
  ) {
    this.sessions.set(0, first);
  }

  get all(): Session[] {
    return [...this.sessions.values()];
  }

  /** The files of all open streams, which no output may replace. */
  get paths(): string[] {
    return this.all.flatMap((session) => (session.summary ? session.stream.paths : []));
  }

  get(id: number): Session {
    if (!this.sessions.has(id)) this.sessions.set(id, this.create(id));
    return this.sessions.get(id)!;
  }

  /** The budget for decoded pictures is that of one stream, and goes to the one that is shown. */
  async show(session: Session): Promise<void> {
    this.shown = session;
    await Promise.all(this.all.map((each) => each.restIfHidden()));
  }

  isHidden(session: Session): boolean {
    return this.shown !== undefined && this.shown !== session;
  }

  remove(session: Session): void {
    if (session !== this.first) this.sessions.delete(session.tab);
  }
}
