import { defineConfig } from 'vitest/config';
import { alias } from './aliases.ts';
import { buildKernels } from './build-kernels.ts';

buildKernels();

// Installing and packaging take minutes, so `npm run test:install` runs those tests on their own.
export default defineConfig(({ mode }) => ({
  resolve: { alias },
  test: {
    include: [mode === 'install' ? 'test/install/*.test.ts' : '{src-*,fuzz,scripts}/**/*.test.{ts,tsx}'],
    globalSetup: 'test-support/announce.ts',
    testTimeout: mode === 'install' ? 600_000 : 120_000,
    hookTimeout: mode === 'install' ? 600_000 : 120_000,
    isolate: false,
    maxWorkers: '100%',
  },
}));
