import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import startDisplay from './display';

/** Electron's binary is downloaded once, before the specs look for it. */
export default function setUp() {
  const isThere = () => process.env.ELECTRON_OVERRIDE_DIST_PATH || existsSync('node_modules/electron/path.txt');
  const download = ['out/main/download.cjs', path.resolve('node_modules/electron/index.js')];
  if (!isThere()) spawnSync(process.execPath, download, { stdio: 'ignore', timeout: 300_000 });
  if (!isThere())
    console.log("Electron's binary cannot be had: the window is tested in Chromium or Chrome, through serve.");
  return startDisplay();
}
