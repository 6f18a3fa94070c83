// Writes the files that are derived from the zod schemas. With --check, fails where one is out of date instead.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { assemble } from '../dist/cli/assemble.js';
import { configSchema } from '../dist/cli/config/schema.js';
import { createLog } from '../dist/cli/log.js';

const data = mkdtempSync(join(tmpdir(), 'cairn-generate-'));
const cairn = await assemble({ ...configSchema.parse({}), data }, createLog('error'), 'serve');
const files = {
  'openapi.yaml': cairn.app.swagger({ yaml: true }),
  'config.schema.json': `${JSON.stringify(z.toJSONSchema(configSchema, { io: 'input' }), null, 2)}\n`,
};
await cairn.stop();
rmSync(data, { recursive: true });

for (const [name, content] of Object.entries(files)) {
  const path = join(import.meta.dirname, '..', name);
  if (!process.argv.includes('--check')) writeFileSync(path, content);
  else if (readFileSync(path, 'utf8') !== content) {
    console.error(`${name} is out of date: run "npm run generate"`);
    process.exitCode = 1;
  }
}
