import { defineConfig } from 'vitest/config';
import { alias } from './aliases.ts';

export default defineConfig({
  resolve: { alias },
  test: {
    include: ['{src-*,fuzz,scripts,test}/**/*.test.{ts,tsx}'],
    globalSetup: 'test-support/announce.ts',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
  },
});
