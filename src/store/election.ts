// Which replica leads. The votes are advisory locks, which PostgreSQL releases when their holder's connection ends.
import type pg from 'pg';
import { CairnError } from '../base/errors.js';

const LEADER_LOCK = 3630_0002;
/** Shared by all replicas that are in sync with the network. */
const IN_SYNC_LOCK = 3630_0003;

const POOLER =
  "its connections are shared, as by a pooler in transaction mode, so Cairn's locks would not hold; use session mode";

async function backendOf(client: pg.ClientBase): Promise<number> {
  return (await client.query<{ pid: number }>('select pg_backend_pid() as pid')).rows[0]!.pid;
}

/** A pooler in transaction mode either lends the first client's backend to the second, or gives the first another. */
export async function requireOwnSessions(first: pg.ClientBase, second: pg.ClientBase): Promise<void> {
  const backend = await backendOf(first);
  await second.query('begin');
  const isOwn = (await backendOf(second)) !== backend && (await backendOf(first)) === backend;
  await second.query('rollback');
  if (!isOwn) throw new CairnError('invalid-config', POOLER);
}

/** One connection's part in the election. A replica that is out of sync leads only while all of them are. */
export class Candidacy {
  isLeader = false;
  private isInSync = false;
  private backend: number | undefined;

  constructor(private readonly client: pg.ClientBase) {}

  /** Called often, so it doubles as the connection's heartbeat. */
  async renew(isInSync: boolean): Promise<void> {
    const backend = await backendOf(this.client);
    if (backend !== (this.backend ??= backend)) throw new CairnError('invalid-config', POOLER);
    if (isInSync !== this.isInSync) {
      const verb = isInSync ? 'pg_try_advisory_lock_shared' : 'pg_advisory_unlock_shared';
      if (await this.ask(`${verb}(${IN_SYNC_LOCK})`)) this.isInSync = isInSync;
    }
    const mayLead = isInSync || !(await this.isAnotherInSync());
    if (mayLead === this.isLeader) return;
    this.isLeader = false;
    if (mayLead) this.isLeader = await this.ask(`pg_try_advisory_lock(${LEADER_LOCK})`);
    else await this.ask(`pg_advisory_unlock(${LEADER_LOCK})`);
  }

  private isAnotherInSync(): Promise<boolean> {
    return this.ask(`exists (select from pg_locks where locktype = 'advisory' and objid = ${IN_SYNC_LOCK}
      and database = (select oid from pg_database where datname = current_database()))`);
  }

  private async ask(question: string): Promise<boolean> {
    return (await this.client.query<{ answer: boolean }>(`select ${question} as answer`)).rows[0]!.answer;
  }
}
