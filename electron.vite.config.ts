import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import { alias } from './aliases.ts';
import { commonJs, nodeBuild, NOTICES } from './vite.node.config.ts';

export default defineConfig({
  main: {
    resolve: { alias },
    build: { ...nodeBuild, externalizeDeps: false },
  },
  preload: {
    resolve: { alias },
    build: {
      target: 'node20',
      externalizeDeps: false,
      rollupOptions: { input: { preload: 'src-main/desktop/preload.ts' }, output: commonJs },
    },
  },
  renderer: {
    root: 'src-renderer',
    resolve: { alias },
    plugins: [react()],
    build: {
      target: 'chrome130',
      minify: true,
      license: NOTICES,
      chunkSizeWarningLimit: 4000,
      rollupOptions: { input: 'src-renderer/index.html' },
    },
  },
});
