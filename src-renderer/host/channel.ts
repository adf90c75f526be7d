import { ENGINE_PORT } from '@shared/protocol/engine-port';
import type { Channel } from '@shared/protocol/wire';
import { desktop } from './desktop';

let onEngineLost: (() => void) | undefined;
desktop?.onMessage(({ type }) => type === 'engine-lost' && onEngineLost?.());

function overPort(): Promise<Channel> {
  return new Promise((resolve) => {
    const take = ({ data, source, ports: [port] }: MessageEvent): void => {
      if (source !== window || data !== ENGINE_PORT || !port) return;
      removeEventListener('message', take);
      resolve({
        post: (message) => port.postMessage(message),
        on: (listener) => (port.onmessage = (event) => listener(event.data as Uint8Array)),
      });
    };
    addEventListener('message', take);
    desktop!.connect();
  });
}

function overSocket(): Promise<Channel> {
  return new Promise((resolve, reject) => {
    const socket = new WebSocket(new URL('engine', location.href.replace(/^http/, 'ws')));
    socket.binaryType = 'arraybuffer';
    socket.onclose = () => reject(new Error('The server does not answer. Start it again and open its new address.'));
    socket.onopen = () => {
      socket.onclose = () => onEngineLost?.();
      resolve({
        post: (message) => socket.send(message),
        on: (listener) => (socket.onmessage = (event) => listener(new Uint8Array(event.data as ArrayBuffer))),
      });
    };
  });
}

/** A channel to an engine, which the host starts if it must. */
export function openChannel(onLost: () => void): Promise<Channel> {
  onEngineLost = onLost;
  return desktop ? overPort() : overSocket();
}
