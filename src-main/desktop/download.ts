// Runs in a child of its own: Electron's installer ends the process, and the proxy setting is global.
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf } from '@shared/base/errors';

export type DownloadNews = { percent: number } | { cause: string };

/** Node's `fetch` says only "fetch failed", and keeps the reason below that. */
function causeOf(error: unknown): string {
  const below = error instanceof AggregateError ? error.errors[0] : error instanceof Error && error.cause;
  return below ? causeOf(below) : messageOf(error).split('\n')[0]!;
}

/** Fills the cache that Electron's installer reads, which itself tells neither its progress nor why it failed. */
async function fetchArchive(entry: string, tell: (news: DownloadNews) => void): Promise<void> {
  const require = createRequire(entry);
  const { env } = process;
  const get: typeof import('@electron/get') = await import(pathToFileURL(require.resolve('@electron/get')).href);
  for (const [name, npmName] of [
    ['HTTPS_PROXY', 'npm_config_https_proxy'],
    ['HTTP_PROXY', 'npm_config_proxy'],
  ] as const) {
    const proxy = env[name] || env[name.toLowerCase()] || env[npmName];
    if (proxy) env[name] = proxy;
  }
  if (env.HTTPS_PROXY || env.HTTP_PROXY) get.initializeProxy();
  let told = -1;
  await get.downloadArtifact({
    artifactName: 'electron',
    version: (require('./package.json') as { version: string }).version,
    checksums: require('./checksums.json') as Record<string, string>,
    cacheRoot: env.electron_config_cache,
    downloadOptions: {
      quiet: true,
      async getProgressCallback({ percent }: { percent: number }) {
        if (Math.floor(100 * percent) > told) tell({ percent: (told = Math.floor(100 * percent)) });
      },
    },
  });
}

/** `entry` is the main script of the `electron` package. */
export async function downloadElectron(entry: string, tell: (news: DownloadNews) => void): Promise<void> {
  try {
    await fetchArchive(entry, tell);
  } catch (error) {
    return tell({ cause: causeOf(error) });
  }
  createRequire(entry)(path.join(path.dirname(entry), 'install.js'));
}
