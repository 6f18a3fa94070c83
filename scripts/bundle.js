// The command as a few files: finding and linking a thousand modules one by one takes longer than most commands run.
// The library and the worker threads are tsc's output, beside it.
import { rmSync } from 'node:fs';
import { build } from 'rolldown';
import manifest from '../package.json' with { type: 'json' };

/** The HTTP server and the drivers stay apart, so that `npm update` brings their fixes. */
const BUNDLED = ['commander', 'fastify-type-provider-zod', 'ipaddr.js', 'kysely', 'openapi-fetch', 'zod'];
const apart = Object.keys(manifest.dependencies).filter((name) => !BUNDLED.includes(name));

rmSync('dist/cli/chunks', { recursive: true, force: true });

await build({
  input: 'cli/main.ts',
  platform: 'node',
  external: (id) => apart.some((name) => id === name || id.startsWith(`${name}/`)),
  output: { dir: 'dist/cli', chunkFileNames: 'chunks/[name].js' },
});
