import path from 'node:path';
import { app } from 'electron';
import { parseArguments, READY } from '../desktop/arguments';
import { lockDown } from '../desktop/lock-down';
import { StudioWindow } from '../desktop/window';
import { dataFolder } from '../engine/files/stored';

const { isLaunched, ...start } = parseArguments(process.argv.slice(1), !process.defaultApp);
let window: StudioWindow | undefined;

app.setPath('userData', path.join(dataFolder(), 'electron'));
// The scene is to be drawn on machines without a GPU too.
app.commandLine.appendSwitch('enable-unsafe-swiftshader');
lockDown();

// On macOS this is how a file arrives from the Finder, also before the app is ready.
app.on('open-file', (event, file) => {
  event.preventDefault();
  if (window) void window.loaded.then(() => window?.open(file));
  else start.initialFile = file;
});

// The engine is given time to end first.
app.on('window-all-closed', () => {});
app.on('will-quit', (event) => window && event.preventDefault());

void app.whenReady().then(async () => {
  window = new StudioWindow(start);
  if (isLaunched) console.log(READY);
  await window.closed;
  window = undefined;
  app.quit();
});
