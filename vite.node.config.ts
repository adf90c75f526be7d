import { existsSync, readdirSync } from 'node:fs';
import { defineConfig } from 'vite';
import { alias } from './aliases.ts';
import { buildKernels } from './build-kernels.ts';

buildKernels();

/** Chunks lie beside the entries, so that any module finds a worker's script in its own folder. */
export const commonJs = { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' } as const;

/** The licences of the packages that a build takes in. */
export const NOTICES = { fileName: 'THIRD-PARTY.md' };

const programs = Object.fromEntries(
  readdirSync('src-main/entries').map((file) => [file.replace(/\.ts$/, ''), `src-main/entries/${file}`]),
);

const buildOf = (input: Record<string, string>, outDir: string) => ({
  target: 'node20',
  outDir,
  license: NOTICES,
  rollupOptions: { input, external: ['electron', 'ffmpeg-static', /^node-av/], output: commonJs },
});

/** Everything that runs under Node: each file in src-main/entries becomes a program in out/main. */
export const nodeBuild = buildOf(programs, 'out/main');

/** The developers' programs get a copy of the engine's in out/tools, so that nothing of them is shipped. */
const tools = Object.entries({
  bench: 'bench/main.ts',
  fuzz: 'fuzz/main.ts',
  samples: 'scripts/samples/main.ts',
}).filter(([, file]) => existsSync(file));

export default defineConfig(({ mode }) => ({
  resolve: { alias },
  ssr: { noExternal: true },
  build: {
    ...(mode === 'tools' ? buildOf({ ...programs, ...Object.fromEntries(tools) }, 'out/tools') : nodeBuild),
    ssr: true,
  },
}));
