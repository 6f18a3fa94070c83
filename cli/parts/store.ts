import { CairnError } from '../../src/base/errors.js';
import type { Database } from '../../src/store/database.js';
import { defaultDataFolder, serviceDataFolder } from '../config/lsps.js';
import type { Context } from './context.js';

interface StoreSettings {
  data?: string;
  database?: string;
  demo: boolean;
}

/** Whether the topology is whole and fresh. One that is stale or half loaded lacks links that exist. */
function isInSync({ sources, ted }: Context): boolean {
  if (!sources.settled) return false;
  const { stale, nodes } = ted.snapshot();
  return !stale && nodes.size > 0;
}

/**
 * A store that was asked for must open. The default one may be in use by another Cairn, or have no place to be; paths
 * are served all the same, and the refusal that is returned answers every change of an LSP.
 */
export async function openStore(context: Context, settings: StoreSettings): Promise<Database | CairnError> {
  const { log } = context;
  const { database: url, demo } = settings;
  if (settings.data !== undefined && url !== undefined)
    throw new CairnError('invalid-config', 'give data or database, not both');
  const data = settings.data ?? (demo ? undefined : serviceDataFolder());
  const open = async (): Promise<Database> => {
    if (url !== undefined)
      return (await import('../../src/store/postgres.js')).openPostgres(url, log, () => isInSync(context));
    return (await import('../../src/store/sqlite.js')).openSqlite(data ?? (demo ? undefined : defaultDataFolder()));
  };
  try {
    const database = await open();
    context.onStop(() => database.close());
    return database;
  } catch (error) {
    if (!(error instanceof CairnError) || data !== undefined || url !== undefined) throw error;
    log.warn({}, `LSPs and history cannot be stored: ${error.message}`);
    return new CairnError('unavailable', `LSPs cannot be stored: ${error.message}`);
  }
}
