// The engine behind one window: Electron's utility process, or a child of the browser host.
import type { Channel } from '@shared/protocol/wire';
import { serveHost } from '../engine/host/serve-host';
import type { ToEngine } from '../engine/host/set-up';

function underElectron(parent: Electron.ParentPort): void {
  const receive = serveHost((message) => parent.postMessage(message));
  parent.on('message', ({ data, ports: [port] }) => {
    const channel: Channel | undefined = port && {
      post: (message) => port.postMessage(message),
      on: (listener) => port.on('message', (event) => listener(event.data as Uint8Array)),
    };
    receive(data as ToEngine, channel);
    port?.start();
  });
}

function underServer(): void {
  const receive = serveHost(() => {});
  let fromWindow: ((message: Uint8Array) => void) | undefined;
  const channel: Channel = {
    post: (message) => process.send?.(message, undefined, undefined, () => {}),
    on: (listener) => (fromWindow = listener),
  };
  process.on('message', (message: ToEngine | Uint8Array) =>
    message instanceof Uint8Array ? fromWindow?.(message) : receive(message, channel),
  );
  process.on('disconnect', () => receive({ quit: true }));
}

if (process.parentPort) underElectron(process.parentPort);
else underServer();
