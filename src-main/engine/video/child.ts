import { spawn, type ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { invocationOf } from './command';

const running = new Set<ChildProcess>();
process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')));

const KEPT_ERROR_CHARACTERS = 2000;

export type ChildInput = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** A codec program, run without a shell. It does not outlive us. */
export class Child {
  /** Says how it failed, or nothing if it did not. */
  readonly ended: Promise<string | undefined>;
  hasEnded = false;
  private readonly process: ChildProcess;
  private errors = '';

  /** What it prints goes to `output`: a pipe that `printed` reads, a socket, or nowhere. `onLine` gets its messages. */
  constructor(
    program: string,
    args: readonly string[],
    input: ChildInput = [],
    output: 'pipe' | 'ignore' | Socket = 'pipe',
    onLine?: (line: string) => void,
  ) {
    const call = invocationOf(program, args);
    const env = {
      // On Linux, its pictures then lie in huge pages, which are much cheaper to touch for the first time.
      GLIBC_TUNABLES: 'glibc.malloc.hugetlb=1',
      ...process.env,
      // An Electron binary then acts as Node.
      ELECTRON_RUN_AS_NODE: '1',
      AV_LOG_FORCE_NOCOLOR: '1',
      ...call.env,
    };
    const child = spawn(call.program, call.args, {
      windowsHide: true,
      windowsVerbatimArguments: call.isVerbatim,
      env,
      stdio: ['pipe', output, 'pipe'],
    });
    this.process = child;
    running.add(child);
    child.stderr
      ?.setEncoding('utf8')
      .on('data', (text: string) => (this.errors = (this.errors + text).slice(-KEPT_ERROR_CHARACTERS)));
    if (onLine && child.stderr) createInterface({ input: child.stderr }).on('line', onLine);
    let failure: string | undefined;
    child.on('error', (error: NodeJS.ErrnoException) => {
      failure = `${program} cannot be run: ${error.code === 'ENOENT' ? 'there is no such program' : error.message}`;
    });
    // A program that stops reading says why itself; a failure to produce its input is ours to tell.
    pipeline(Readable.from(input, { objectMode: false }), child.stdin!).catch((error: NodeJS.ErrnoException) => {
      if (error.code === undefined && error.name !== 'AbortError') failure ??= error.message;
    });
    this.ended = new Promise((resolve) => {
      child.on('close', (status, signal) => {
        running.delete(child);
        this.hasEnded = true;
        const how = signal ? `was killed by ${signal}` : `ended with status ${status}`;
        resolve(
          failure ??
            (status === 0
              ? undefined
              : `${path.basename(program)} ${how}${this.lastError ? `: ${this.lastError}` : ''}`),
        );
      });
    });
  }

  /** If that is a pipe. */
  get output(): Readable {
    return this.process.stdout!;
  }

  private get lastError(): string | undefined {
    const lines = this.errors
      .split(/\r?\n/)
      .filter((line) => line.trim() && !/Last message repeated|^Conversion failed/.test(line));
    return lines
      .at(-1)
      ?.replace(/^\[[^\]]* @ \w+\] /, '')
      .trim();
  }

  /** A program that waits for its next request must not keep ours from ending. */
  setWanted(isWanted: boolean): void {
    const sockets = this.process.stdio.filter((stream) => stream && !stream.destroyed) as Socket[];
    for (const handle of [this.process, ...sockets]) handle[isWanted ? 'ref' : 'unref']();
  }

  async stop(): Promise<void> {
    this.setWanted(true);
    this.process.kill('SIGKILL');
    this.process.stdout?.destroy();
    await this.ended;
  }

  /** All that it prints, once it has ended. */
  async printed(): Promise<{ bytes: Buffer; failure: string | undefined }> {
    const chunks: Buffer[] = [];
    this.process.stdout?.on('data', (chunk: Buffer) => chunks.push(chunk));
    const failure = await this.ended;
    return { bytes: Buffer.concat(chunks), failure };
  }
}
