import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import { connect } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '@test/scratch';
import { serve } from '@test/serve';

async function listen(answer?: RequestListener) {
  const server = createServer(answer);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const { port } = server.address() as { port: number };
  return { server, port, url: `http://127.0.0.1:${port}/` };
}

/** What the default command says before it falls back on the browser. */
async function messagesWith(env: Record<string, string>) {
  const home = scratchFolder();
  const unset = Object.keys(process.env).filter((name) => /proxy|electron/i.test(name));
  const fallback = await serve([], {
    ...Object.fromEntries(unset.map((name) => [name, undefined])),
    DISPLAY: 'unused',
    V3C_STUDIO_HOME: home,
    electron_config_cache: home,
    ...env,
  });
  await fallback.stop();
  return fallback.messages.join('\n');
}

describe.skipIf(existsSync('node_modules/electron/path.txt'))("a download of Electron's binary that fails", () => {
  test('shows its progress, and names its cause', async () => {
    const mirror = await listen((_, response) => response.end('not the archive'));
    const said = await messagesWith({ ELECTRON_MIRROR: mirror.url });
    expect(said).toContain('Downloading Electron: 100%');
    expect(said).toMatch(/could not be downloaded \(.*checksum/i);
  });

  test('has gone through the proxy', async () => {
    const refuse: RequestListener = (_, response) => response.writeHead(404).end();
    const [mirror, proxy] = [await listen(refuse), await listen(refuse)];
    const asked: string[] = [];
    proxy.server.on('request', ({ url }) => asked.push(url!));
    proxy.server.on('connect', ({ url }, socket) => {
      asked.push(url!);
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      socket
        .on('error', () => {})
        .pipe(connect(mirror.port, '127.0.0.1').on('error', () => {}))
        .pipe(socket);
    });
    const said = await messagesWith({ ELECTRON_MIRROR: mirror.url, http_proxy: proxy.url });
    expect(asked).toEqual([expect.stringContaining(`127.0.0.1:${mirror.port}`)]);
    expect(said).toContain('Response code 404');
  });
});
