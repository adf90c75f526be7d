import { once } from 'node:events';
import { connect, createServer, type OnReadOpts, type Socket } from 'node:net';
import path from 'node:path';
import type { Readable } from 'node:stream';
import { temporaryFolder } from '../files/temporary';
import type { Child } from './child';

/** What a program prints. It is held back until it is asked for. */
export interface ChildOutput {
  child: Child;
  /** Gives how many bytes it got, which are fewer than `target` holds only at the end. */
  fill(target: Uint8Array): Promise<number>;
  close(): void;
}

type Start = (output: Socket | 'pipe') => Child;

/** macOS has room for no more in the address of a socket. */
const MOST_ADDRESS_BYTES = 103;

async function socketPair(onread: OnReadOpts): Promise<{ ours: Socket; theirs: Socket } | undefined> {
  const folder = temporaryFolder();
  const server = createServer({ pauseOnConnect: true });
  try {
    const isWindows = process.platform === 'win32';
    const address = isWindows ? `\\\\?\\pipe\\${path.basename(folder.path)}` : path.join(folder.path, 's');
    if (Buffer.byteLength(address) > MOST_ADDRESS_BYTES) return undefined;
    await once(server.listen(address), 'listening');
    const ours = connect({ path: address, onread });
    const [[theirs]] = await Promise.all([once(server, 'connection'), once(ours, 'connect')]);
    return { ours, theirs: theirs as Socket };
  } finally {
    server.close();
    folder.remove();
  }
}

async function throughSocket(start: Start): Promise<ChildOutput | undefined> {
  // The socket wants its next buffer before we know the next target, so the first byte of each goes here.
  const firstByte = new Uint8Array(1);
  let target: Uint8Array | undefined;
  let filled = 0;
  let wake = (): void => {};
  const pair = await socketPair({
    buffer: () => (target && filled > 0 && filled < target.length ? target.subarray(filled) : firstByte),
    callback(count) {
      if (filled === 0) target!.set(firstByte);
      filled += count;
      if (filled < target!.length) return true;
      wake();
      return false;
    },
  }).catch(() => undefined);
  if (!pair) return undefined;
  const { ours, theirs } = pair;
  ours.pause().on('error', () => {});
  ours.on('close', () => wake());
  const fill = async (next: Uint8Array): Promise<number> => {
    [target, filled] = [next, 0];
    if (ours.destroyed) return 0;
    await new Promise<void>((resolve) => {
      wake = resolve;
      ours.resume();
    });
    return filled;
  };
  try {
    return { child: start(theirs), fill, close: () => ours.destroy() };
  } finally {
    theirs.destroy();
  }
}

/** Fills one target after another from a stream of chunks. */
export function fillerOf(stream: Readable): ChildOutput['fill'] {
  const chunks: AsyncIterator<Uint8Array, undefined> = stream[Symbol.asyncIterator]();
  // Node throws away the output of a child that has ended, unless something listens already.
  let coming = chunks.next().catch(() => undefined);
  let left: Uint8Array = new Uint8Array(0);
  return async (target) => {
    let filled = 0;
    while (filled < target.length) {
      if (left.length === 0) {
        const chunk = (await coming)?.value;
        if (!chunk) break;
        [left, coming] = [chunk, chunks.next().catch(() => undefined)];
      }
      const part = left.subarray(0, target.length - filled);
      target.set(part, filled);
      [filled, left] = [filled + part.length, left.subarray(part.length)];
    }
    return filled;
  };
}

/**
 * A child's ordinary pipe hands us each picture as a hundred new buffers to copy; only a socket of our own can be read
 * straight into the picture's memory. The pipe serves where no socket can be made, as under a long TMPDIR.
 */
export async function outputOf(start: Start): Promise<ChildOutput> {
  const direct = await throughSocket(start);
  if (direct) return direct;
  const child = start('pipe');
  return { child, fill: fillerOf(child.output), close: () => child.output.destroy() };
}
