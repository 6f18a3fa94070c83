import { createReadStream } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { CairnError, messageOf } from '../../src/base/errors.js';
import { decodeText } from '../../src/base/text.js';
import { type Config, configSchema } from './schema.js';

const MAX_CONFIG_BYTES = 16 << 20;

/** The file's settings, or the defaults. Paths in the file are relative to the file. */
export async function readConfig(path: string | undefined): Promise<Config> {
  return path === undefined ? configSchema.parse({}) : settingsIn(await readConfigText(path), path);
}

export async function readConfigText(path: string): Promise<string> {
  const bytes = await buffer(createReadStream(path, { end: MAX_CONFIG_BYTES })).catch((cause: unknown) => {
    throw new CairnError('invalid-config', `cannot read ${path}: ${messageOf(cause)}`, { cause });
  });
  if (bytes.length > MAX_CONFIG_BYTES) throw new CairnError('invalid-config', `${path} is over the limit of 16 MiB`);
  return decodeText(bytes, path);
}

export async function settingsIn(text: string, path: string): Promise<Config> {
  const { parseYaml } = await import('./yaml.js');
  const config = parseYaml(configSchema, text, path);

  const beside = (file: string): string => resolve(dirname(path), file);
  const input = (file: string): string => (file === '-' ? file : beside(file));
  config.load = config.load.map((entry) =>
    typeof entry === 'string' ? input(entry) : { ...entry, file: input(entry.file) },
  );
  config.data &&= beside(config.data);
  config.tls &&= { certificate: beside(config.tls.certificate), key: beside(config.tls.key) };
  const { tls } = config.pcep;
  for (const file of ['certificate', 'key', 'ca', 'crl'] as const) if (tls?.[file]) tls[file] = beside(tls[file]);
  return config;
}
