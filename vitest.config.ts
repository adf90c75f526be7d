import { defineConfig } from 'vitest/config';
import { alias } from './aliases.ts';
import { buildKernels } from './build-kernels.ts';

buildKernels();

// The tests in test/ take minutes, so each folder is a mode with an npm script of its own.
export default defineConfig(({ mode }) => {
  const isSlow = mode !== 'test';
  return {
    resolve: { alias },
    test: {
      include: [isSlow ? `test/${mode}/*.test.ts` : '{src-*,fuzz,scripts}/**/*.test.{ts,tsx}'],
      globalSetup: 'test-support/announce.ts',
      testTimeout: isSlow ? 600_000 : 120_000,
      hookTimeout: isSlow ? 600_000 : 120_000,
      isolate: false,
      maxWorkers: '100%',
    },
  };
});
