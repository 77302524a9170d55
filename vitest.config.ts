import { availableParallelism } from 'node:os';
import vue from '@vitejs/plugin-vue';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';

/** Only a hang should time out: tests never measure speed. */
const PATIENCE_MS = 180_000;

function project(name: string, globalSetup: string[] = []): TestProjectInlineConfiguration {
  const include = [`test/${name}/**/*.test.{ts,js}`];
  return { test: { name, include, globalSetup, testTimeout: PATIENCE_MS, hookTimeout: PATIENCE_MS } };
}

export default defineConfig({
  test: {
    // The default leaves a core free, which on two cores runs the files one by one.
    maxWorkers: availableParallelism(),
    projects: [
      project('engine'),
      project('main', ['test/support/build.ts']),
      { ...project('renderer'), plugins: [vue()] },
      project('browser', ['test/support/build.ts']),
    ],
  },
});
