import { once } from 'node:events';
import { connect, createServer, type OnReadOpts, type Socket } from 'node:net';
import path from 'node:path';
import { temporaryFolder } from '../files/temporary';
import { Child, type ChildInput } from './child';
import { decoderFailed, type PictureReader } from './decoder';

/**
 * Two connected local sockets. A child's ordinary pipe would hand us each picture as a hundred new buffers to copy;
 * only a socket of our own can be read straight into the picture's memory.
 */
async function socketPair(onread: OnReadOpts): Promise<{ ours: Socket; theirs: Socket }> {
  const folder = temporaryFolder();
  const server = createServer({ pauseOnConnect: true });
  try {
    const address = process.platform === 'win32' ? path.join('\\\\?\\pipe', folder.path) : path.join(folder.path, 's');
    await once(server.listen(address), 'listening');
    const ours = connect({ path: address, onread });
    const [[theirs]] = await Promise.all([once(server, 'connection'), once(ours, 'connect')]);
    return { ours, theirs: theirs as Socket };
  } finally {
    server.close();
    folder.remove();
  }
}

/** Takes pictures from what a program prints. It is held back until they are asked for. */
export function pipedPictures(program: string, args: readonly string[], input: ChildInput): PictureReader {
  // The socket wants its next buffer before we know the next picture's, so each picture's first byte goes here.
  const firstByte = new Uint8Array(1);
  let target: Uint8Array | undefined;
  let filled = 0;
  let hasEnded = false;
  let wake = (): void => {};
  let child: Child | undefined;

  const started = socketPair({
    buffer: () => (target && filled > 0 && filled < target.length ? target.subarray(filled) : firstByte),
    callback(count) {
      if (filled === 0) target!.set(firstByte);
      filled += count;
      if (filled < target!.length) return true;
      wake();
      return false;
    },
  }).then(({ ours, theirs }) => {
    ours.pause().on('error', () => {});
    ours.on('close', () => {
      hasEnded = true;
      wake();
    });
    child = new Child(program, args, input, theirs);
    theirs.destroy();
    return { socket: ours, child };
  });
  started.catch(() => {});

  return {
    async next(picture) {
      const { socket, child } = await started;
      [target, filled] = [picture, 0];
      child.setWanted(true);
      if (!hasEnded) {
        await new Promise<void>((resolve) => {
          wake = resolve;
          socket.resume();
        });
      }
      if (filled === picture.length) {
        child.setWanted(false);
        return true;
      }
      const failure = await child.ended;
      if (failure) throw decoderFailed(failure);
      if (filled > 0) throw decoderFailed('the decoder gave pictures of another size than the stream signals');
      return false;
    },
    complaint: () => child?.lastError,
    async close() {
      const running = await started.catch(() => undefined);
      running?.socket.destroy();
      await running?.child.stop();
    },
  };
}
