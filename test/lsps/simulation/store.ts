// The LSPs' tables in memory, which makes a step cheap, and with the faults of a database.
import { CairnError } from '../../../src/base/errors.js';

/** So few that a replica which falls behind must read everything anew. */
const KEPT_ENTRIES = 30;

export class FaultyStore {
  state = { lsps: new Map(), log: [], keys: new Map() };
  /** After this many more statements, one fails. A commit that fails may have happened. */
  failsAfter = Infinity;

  constructor(private random) {}

  read(work) {
    return work(this.tablesOf(this.state));
  }

  async transaction(work) {
    const { lsps, log, keys } = this.state;
    const draft = { lsps: new Map(lsps), log: log.slice(-KEPT_ENTRIES), keys: new Map([...keys].slice(-2)) };
    const result = await work(this.tablesOf(draft));
    if (this.random(2)) this.state = draft;
    this.statement();
    this.state = draft;
    return result;
  }

  private statement() {
    if (this.failsAfter-- > 0) return;
    this.failsAfter = Infinity;
    throw new Error('the connection was lost');
  }

  private tablesOf({ lsps, log, keys }) {
    const statement =
      (run) =>
      async (...parameters) => (this.statement(), run(...parameters));
    return {
      entries: statement((from) =>
        log.filter(({ position }) => position >= from).map((entry) => ({ ...entry, lsp: lsps.get(entry.id) ?? null })),
      ),
      lastEntry: statement(() => log.at(-1)),
      addEntries: statement((entries) => {
        if (entries[0].position !== (log.at(-1)?.position ?? 0) + 1)
          throw new CairnError('internal', 'a gap in the log');
        log.push(...entries);
      }),
      lspsAfter: statement(() => [...lsps].map(([id, json]) => ({ id, json }))),
      setLsps: statement((rows) => rows.forEach(({ id, json }) => (json ? lsps.set(id, json) : lsps.delete(id)))),
      recall: statement((key) => keys.get(key)),
      remember: statement((key, fingerprint, json) => keys.set(key, { fingerprint, json })),
    };
  }
}
