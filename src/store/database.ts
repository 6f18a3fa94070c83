// The store: connections and migrations alone. sqlite.ts and postgres.ts each open a `Database`, schema.ts has the
// tables, and election.ts picks the replica that leads. The queries live with those who ask them.
import { CairnError, messageOf } from '../base/errors.js';
import type { Sql } from './schema.js';

export type { Sql };

export interface Database {
  sql: Sql;
  /** For reads, which wait for no transaction. */
  reader: Sql;
  /** Called first in a transaction: it waits until no other replica writes, and tells them all when it commits. */
  lock(transaction: Sql): Promise<void>;
  /** Whether other replicas may have written, and it is there to be asked. */
  isShared(): boolean;
  isLeader(): boolean;
  /** Told when the store may hold something that this replica has not seen. */
  onNews(listener: () => void): void;
  close(): Promise<void>;
}

/** Turns a driver's failure into the refusal that a caller can act on. Our own faults pass through. */
export async function explaining<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    if (cause instanceof CairnError || cause instanceof TypeError || cause instanceof RangeError) throw cause;
    const { code } = cause as { code?: string };
    // 53100 is PostgreSQL's disk_full.
    if (code === 'SQLITE_FULL' || code === '53100')
      throw new CairnError('storage-full', 'the disk is full, so nothing was changed', { cause });
    throw new CairnError('unavailable', `the database cannot be used: ${messageOf(cause) || code}`, { cause });
  }
}
