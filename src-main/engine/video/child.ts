import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import type { Socket } from 'node:net';
import path from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';

const running = new Set<ChildProcessWithoutNullStreams>();
process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')));

const KEPT_ERROR_CHARACTERS = 2000;

/** A codec program, run without a shell. It does not outlive us. */
export class Child {
  readonly stdout: Readable;
  /** Says how it failed, or nothing if it did not. */
  readonly ended: Promise<string | undefined>;
  private readonly process: ChildProcessWithoutNullStreams;
  private errors = '';

  constructor(program: string, args: readonly string[], input: Iterable<Uint8Array> | AsyncIterable<Uint8Array> = []) {
    // An Electron binary then acts as Node.
    const child = spawn(program, args, { windowsHide: true, env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' } });
    this.process = child;
    this.stdout = child.stdout;
    running.add(child);
    child.stderr
      .setEncoding('utf8')
      .on('data', (text: string) => (this.errors = (this.errors + text).slice(-KEPT_ERROR_CHARACTERS)));
    const name = path.basename(program);
    let failure: string | undefined;
    child.on('error', (error: NodeJS.ErrnoException) => {
      failure = `${program} cannot be run: ${error.code === 'ENOENT' ? 'there is no such program' : error.message}`;
    });
    const source = Readable.from(input, { objectMode: false });
    // A program that stops reading says why itself; a failure to produce its input is ours to tell.
    pipeline(source, child.stdin).catch((error: NodeJS.ErrnoException) => {
      if (error.code === undefined && error.name !== 'AbortError') failure ??= error.message;
    });
    this.ended = new Promise((resolve) => {
      child.on('close', (status, signal) => {
        running.delete(child);
        const how = signal ? `was killed by ${signal}` : `ended with status ${status}`;
        resolve(failure ?? (status === 0 ? undefined : `${name} ${how}${this.lastError ? `: ${this.lastError}` : ''}`));
      });
    });
  }

  get lastError(): string | undefined {
    const lines = this.errors.split(/\r?\n/).filter((line) => line.trim() && !/Last message repeated/.test(line));
    return lines
      .at(-1)
      ?.replace(/^\[[^\]]* @ \w+\] /, '')
      .trim();
  }

  /** A program that waits for its next request must not keep ours from ending. */
  setWanted(isWanted: boolean): void {
    const { stdin, stdout, stderr } = this.process;
    for (const handle of [this.process, stdin as Socket, stdout as Socket, stderr as Socket]) {
      if (isWanted) handle.ref();
      else handle.unref();
    }
  }

  async stop(): Promise<void> {
    this.setWanted(true);
    this.process.kill('SIGKILL');
    this.stdout.destroy();
    await this.ended;
  }

  /** All that it prints, once it has ended well. */
  async output(): Promise<{ bytes: Buffer; failure: string | undefined }> {
    const chunks: Buffer[] = [];
    this.stdout.on('data', (chunk: Buffer) => chunks.push(chunk));
    const failure = await this.ended;
    return { bytes: Buffer.concat(chunks), failure };
  }
}
