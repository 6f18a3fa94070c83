import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { CairnError, messageOf } from '../../src/errors.js';
import { decodeText } from '../../src/text.js';
import { firstFault, parseOrRefuse } from '../../src/validation.js';
import { type Config, configSchema } from './schema.js';

/** The file's settings, or the defaults. Paths in the file are relative to the file. */
export async function readConfig(path: string | undefined): Promise<Config> {
  if (path === undefined) return parseOrRefuse(configSchema, {});
  const bytes = await readFile(path).catch((cause: unknown) => {
    throw new CairnError('invalid-config', `cannot read ${path}: ${messageOf(cause)}`, { cause });
  });
  const { parseDocument } = await import('yaml');
  const value: unknown = parseDocument(decodeText(bytes, path)).toJS() ?? {};
  const parsed = configSchema.safeParse(value);
  if (!parsed.success)
    throw new CairnError('invalid-config', `${path}: ${firstFault(configSchema, value, parsed.error).message}`);
  return { ...parsed.data, load: parsed.data.load.map((file) => (file === '-' ? file : resolve(dirname(path), file))) };
}
