import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { DesktopApi, DesktopMessage } from '@shared/protocol/desktop';
import { ENGINE_PORT } from '@shared/protocol/engine-port';

const api: DesktopApi = {
  connect: () => void ipcRenderer.invoke('connect'),
  choose: (chooser) => ipcRenderer.invoke('choose', chooser),
  approvePrograms: (commands) => ipcRenderer.invoke('approvePrograms', commands),
  setMenu: (entries) => void ipcRenderer.invoke('setMenu', entries),
  setTheme: (theme) => void ipcRenderer.invoke('setTheme', theme),
  setUnsaved: (isUnsaved) => void ipcRenderer.invoke('setUnsaved', isUnsaved),
  close: () => void ipcRenderer.invoke('close'),
  onMessage: (listener) => void ipcRenderer.on('message', (_, message: DesktopMessage) => listener(message)),
};
contextBridge.exposeInMainWorld('v3cDesktop', api);

// A port cannot cross the context bridge.
ipcRenderer.on(ENGINE_PORT, ({ ports }) => window.postMessage(ENGINE_PORT, location.origin, ports));

// The drop is taken here, so that the page cannot make one up to be allowed a file.
window.addEventListener('drop', ({ isTrusted, dataTransfer }) => {
  const file = dataTransfer?.files[0];
  if (!isTrusted || !file) return;
  const path = webUtils.getPathForFile(file);
  if (path) void ipcRenderer.invoke('dropped', path);
});
