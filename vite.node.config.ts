import { readdirSync } from 'node:fs';
import { defineConfig } from 'vite';
import { alias } from './aliases.ts';

/** Chunks lie beside the entries, so that any module finds a worker's script in its own folder. */
export const commonJs = { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' } as const;

const entries = readdirSync('src-main/entries').map((file) => [file.replace(/\.ts$/, ''), `src-main/entries/${file}`]);

/** Everything that runs under Node: each file in src-main/entries becomes a program in out/main. */
export const nodeBuild = {
  target: 'node18',
  outDir: 'out/main',
  rollupOptions: {
    input: Object.fromEntries(entries),
    external: ['electron', 'ffmpeg-static', /^node-av/],
    output: commonJs,
  },
};

export default defineConfig({ resolve: { alias }, ssr: { noExternal: true }, build: { ...nodeBuild, ssr: true } });
