import { CairnError } from '../../src/base/errors.js';
import { firstFault } from '../../src/base/validation.js';
import { type Config, configSchema } from './schema.js';

export interface ServeFlags {
  load?: string[];
  ospf?: string[];
  ospfv3?: string[];
  isis?: string[];
  pcep?: string;
  listen?: string;
  data?: string;
  database?: string;
  config?: string;
  demo?: boolean;
  allowAnonymous?: boolean;
  logLevel?: string;
}

/** A flag that names one thing replaces the file's setting; one that can be repeated adds to the file's list. */
export function withFlags(config: Config, flags: ServeFlags): Config {
  // Replicas that each kept a store of their own would each grant the same bandwidth.
  if (flags.data !== undefined && flags.database === undefined && config.database !== undefined)
    throw new CairnError('invalid-config', '--data: the configuration file names a database; give only one of them');
  const merged = {
    ...config,
    listen: flags.listen ?? config.listen,
    logLevel: flags.logLevel ?? config.logLevel,
    demo: flags.demo ?? config.demo,
    ...((flags.data ?? flags.database) !== undefined && { data: flags.data, database: flags.database }),
    load: [...config.load, ...(flags.load ?? [])],
    ospf: [...config.ospf, ...(flags.ospf ?? [])],
    ospfv3: [...config.ospfv3, ...(flags.ospfv3 ?? [])],
    isis: [...config.isis, ...(flags.isis ?? [])],
    pcep: { ...config.pcep, listen: flags.pcep ?? config.pcep.listen },
    access: { ...config.access, allowAnonymous: flags.allowAnonymous ?? config.access.allowAnonymous },
  };
  const result = configSchema.safeParse(merged);
  if (result.success) return result.data;
  const { path, field, message } = firstFault(configSchema, merged, result.error);
  const flag = String(path[0]).replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  throw new CairnError('invalid-config', field ? `--${flag}${message.slice(field.length)}` : message);
}
