import { app, protocol, session, type WebPreferences } from 'electron';
import { builtProgram } from '../engine/programs';
import { pageFile } from '../server/page-files';

const SCHEME = 'v3c-studio';
export const PAGE_URL = `${SCHEME}://window/`;

export const webPreferences: WebPreferences = {
  preload: builtProgram('../preload/preload'),
  sandbox: true,
  contextIsolation: true,
  nodeIntegration: false,
  webviewTag: false,
  spellcheck: false,
};

/** Call it before the app is ready. The page then comes from our files alone, stays where it is and reaches nothing. */
export function lockDown(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
  app.once('ready', () => {
    protocol.handle(SCHEME, async ({ url }) => {
      const file = url.startsWith(PAGE_URL) ? await pageFile(new URL(url).pathname.slice(1)) : undefined;
      return file ? new Response(file.bytes, { headers: file.headers }) : new Response(null, { status: 404 });
    });
    const pages = session.defaultSession;
    const isAllowed = (permission: string): boolean =>
      ['clipboard-sanitized-write', 'pointerLock'].includes(permission);
    pages.setPermissionRequestHandler((_, permission, answer) => answer(isAllowed(permission)));
    pages.setPermissionCheckHandler((_, permission) => isAllowed(permission));
    pages.setSpellCheckerLanguages([]);
    pages.on('will-download', (event) => event.preventDefault());
    pages.webRequest.onBeforeRequest(({ url }, answer) =>
      answer({ cancel: ![PAGE_URL, 'data:', 'blob:', 'devtools:'].some((start) => url.startsWith(start)) }),
    );
  });
}
