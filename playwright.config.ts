import { defineConfig } from '@playwright/test';

// The tests of a file share one window, which draws in software: so they run one at a time, and are given long.
export default defineConfig({
  testDir: 'e2e',
  // `npm run bench -- --window` sets this, to measure the window instead.
  testMatch: process.env.V3C_BENCH ? '*.bench.ts' : '*.spec.ts',
  globalSetup: './e2e/support/set-up.ts',
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
});
