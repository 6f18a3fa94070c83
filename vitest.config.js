import { defineConfig } from 'vitest/config';

// Groups that need more than a fresh clone: root and routers, a browser, a database server, other tools, ../shared or a registry.
const groups = ['lab', 'browser', 'postgres', 'peers', 'shared', 'package'];

const project = (name, test) => ({ test: { name, setupFiles: ['test/support/setup.ts'], ...test } });

export default defineConfig({
  test: {
    // Most tests wait for the built command, so no core need be kept free.
    maxWorkers: '100%',
    projects: [
      project('unit', {
        include: ['test/**/*.test.ts'],
        exclude: groups.map((group) => `test/${group}/**`),
        // Files share their modules, which take longer to load than most files take to run.
        isolate: false,
        testTimeout: 60_000,
        hookTimeout: 60_000,
      }),
      ...groups.map((group) =>
        project(group, { include: [`test/${group}/**/*.test.ts`], testTimeout: 180_000, hookTimeout: 180_000 }),
      ),
      project('soak', { include: ['bench/soak/*.test.ts'] }),
    ],
  },
});
