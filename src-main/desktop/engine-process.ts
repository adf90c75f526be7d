import { MessageChannelMain, utilityProcess, type MessagePortMain, type UtilityProcess } from 'electron';
import type { Grant } from '../engine/files/guard';
import type { FromEngine, ToEngine } from '../engine/host/set-up';
import { builtProgram } from '../engine/programs';
import type { Start } from './arguments';

interface Listeners {
  onRecentFiles(files: string[]): void;
  onLost(): void;
}

/** The engine's utility process. After it has died, the next connection starts another, with the same grants. */
export class EngineProcess {
  private child: UtilityProcess | undefined;
  private readonly grants: Grant[] = [];
  private readonly unanswered: (() => void)[] = [];
  private onQuit: (() => void) | undefined;

  constructor(
    private readonly start: Start,
    private readonly listeners: Listeners,
  ) {
    this.run();
  }

  /** A port for the page. */
  connect(): MessagePortMain {
    if (!this.child) this.run();
    const { port1, port2 } = new MessageChannelMain();
    this.send({ connect: true }, [port1]);
    return port2;
  }

  /** Ends when the engine knows of it. */
  async grant(grant: Grant): Promise<void> {
    this.grants.push(grant);
    if (!this.child) return;
    this.send({ grant });
    await new Promise<void>((resolve) => this.unanswered.push(resolve));
  }

  /** Lets it cancel its work and remove what that had begun. */
  async quit(patienceMs = 4000): Promise<void> {
    if (!this.child) return;
    this.send({ quit: true });
    await new Promise<void>((resolve) => {
      this.onQuit = resolve;
      setTimeout(resolve, patienceMs);
    });
  }

  private send(message: ToEngine, ports?: MessagePortMain[]): void {
    this.child?.postMessage(message, ports);
  }

  private run(): void {
    this.child = utilityProcess.fork(builtProgram('engine')!, [], { serviceName: 'V3C Studio engine' });
    this.child.on('message', (message: FromEngine) =>
      'granted' in message ? this.unanswered.shift()?.() : this.listeners.onRecentFiles(message.recentFiles),
    );
    this.child.on('exit', () => {
      this.child = undefined;
      for (const resolve of this.unanswered.splice(0)) resolve();
      (this.onQuit ?? this.listeners.onLost)();
    });
    this.send({ setUp: { ...this.start, grants: this.grants } });
  }
}
