import { fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import { InputError } from '@shared/base/errors';
import { MOST_DROPPED_BYTES } from '@shared/protocol/session';
import type { EngineSetUp, ToEngine } from '../engine/host/set-up';
import { builtProgram } from '../engine/programs';
import { admit } from './admit';
import { pageFile } from './page-files';

/** Gives a page an engine process of its own. Each ends with the other. */
function runEngine(socket: WebSocket, setUp: EngineSetUp): Promise<void> {
  const engine = fork(builtProgram('engine')!, { serialization: 'advanced', stdio: ['ignore', 2, 2, 'ipc'] });
  const send = (message: ToEngine | Uint8Array): unknown => engine.send(message, () => {});
  send({ setUp });
  send({ connect: true });
  // Whatever the page sends is passed on as bytes, so it can never pass for a message of ours.
  socket.on('message', (bytes: Buffer) => send(bytes));
  socket.on('close', () => send({ quit: true }));
  socket.on('error', () => socket.terminate());
  engine.on('message', (bytes: Uint8Array) => socket.send(bytes));
  return new Promise<void>((resolve) => {
    engine.on('error', () => resolve());
    engine.on('exit', () => resolve());
  }).then(() => socket.close());
}

/** Serves the window on the loopback interface. Port 0 takes any that is free. */
export async function startServer(port: number, setUp: EngineSetUp): Promise<{ url: string; close(): Promise<void> }> {
  const token = randomBytes(24).toString('hex');
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MOST_DROPPED_BYTES + 2 ** 20 });
  const engines = new Set<Promise<void>>();

  const server = createServer(async (request, response) => {
    const address = admit(request, token);
    const file = address !== undefined && request.method === 'GET' ? await pageFile(address) : undefined;
    if (file) return response.writeHead(200, file.headers).end(file.bytes);
    return response
      .writeHead(address === undefined ? 403 : 404, { 'Content-Type': 'text/plain' })
      .end(address === undefined ? 'Use the whole address that V3C Studio printed.\n' : 'Not found.\n');
  });

  server.on('upgrade', (request, connection, head) => {
    connection.on('error', () => connection.destroy());
    if (request.headers.origin === undefined || admit(request, token) !== 'engine')
      return void connection.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
    sockets.handleUpgrade(request, connection, head, (socket) => {
      const ended = runEngine(socket, setUp).then(() => void engines.delete(ended));
      engines.add(ended);
    });
  });

  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'it is in use' : error.message;
    throw new InputError(`Cannot listen on port ${port}: ${cause}. Choose another with --port.`);
  });

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    async close() {
      server.close();
      server.closeAllConnections();
      for (const socket of sockets.clients) socket.terminate();
      await Promise.all(engines);
    },
  };
}
