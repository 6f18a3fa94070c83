// One level on one interface: its keys, its copy of the database, and the exchange that keeps the copy current.
import type { Lsdb } from '../lsdb.js';
import { decodeLspContent } from '../lsp/decode.js';
import type { DecodeOptions } from '../lsp/decoding.js';
import type { LspContent } from '../lsp/model.js';
import type { Key } from '../auth/key.js';
import type { Csnp, Envelope, Level, Lsp } from '../packet/model.js';
import type { Journal } from './log.js';
import { Keyring } from '../auth/authenticator.js';
import type { Neighbor } from './neighbor.js';
import { Flooding } from './flooding.js';

export class CircuitLevel {
  readonly keyring: Keyring;
  /** Absent while no adjacency is up. */
  synchronizer: Flooding | undefined;
  /** The routers that are up, or that were when the last one was lost. */
  routers: Pick<Neighbor, 'hello'>[] = [];
  wasInSync = false;
  /** Routers may sign LSPs and leave CSNPs unsigned. Once a CSNP was signed, all must be. */
  private requiresSignedCsnps = false;

  constructor(
    readonly level: Level,
    readonly database: Lsdb,
    keys: readonly Key[],
    private readonly journal: Journal,
    private readonly decoding: DecodeOptions,
  ) {
    this.keyring = new Keyring(level === 1 ? 'areaKeys' : 'domainKeys', keys);
  }

  isInSync(nowMs: number): boolean {
    return this.synchronizer?.isInSync(nowMs) ?? false;
  }

  setAdjacent(up: Neighbor[]): void {
    if (up[0]) {
      this.routers = up;
      this.synchronizer ??= new Flooding(this.database, this.level, up[0].hello.kind === 'pointToPointHello');
    } else if (this.synchronizer) {
      this.synchronizer = undefined;
      this.requiresSignedCsnps = false;
      this.database.freeze();
    }
  }

  /** A level that its routers have stopped running on this link is gone, not stale. */
  retireIfDropped(up: Neighbor[]): void {
    const hasDropped = ({ hello: { source } }: Pick<Neighbor, 'hello'>): boolean =>
      up.some(({ hello }) => hello.source === source && !hello.levels.includes(this.level));
    if (this.synchronizer || this.routers.length === 0 || !this.routers.every(hasDropped)) return;
    this.routers = [];
    this.database.clear();
  }

  age(nowMs: number): void {
    this.wasInSync ||= this.isInSync(nowMs);
    // A database that is falling behind keeps its last known state.
    if (!this.synchronizer?.isStuck(nowMs)) this.database.age(nowMs);
  }

  receiveLsp(lsp: Lsp & Envelope, nowMs: number): void {
    const { journal, synchronizer } = this;
    journal.count('lsps');
    const mismatch = this.keyring.isEmpty ? undefined : this.keyring.mismatch(lsp);
    if (mismatch) {
      this.refuse('LSPs', mismatch, nowMs);
      synchronizer?.suspect(lsp, nowMs);
      return;
    }
    synchronizer?.receiveLsp(lsp, () => this.decode(lsp, nowMs), nowMs);
  }

  receiveCsnp(csnp: Csnp & Envelope, nowMs: number): void {
    this.journal.count('csnps');
    const isExempt = !csnp.authentication && !this.requiresSignedCsnps;
    const mismatch = isExempt ? undefined : this.keyring.mismatch(csnp);
    if (mismatch && !this.keyring.isEmpty) return this.refuse('CSNPs', mismatch, nowMs);
    if (mismatch) {
      const consequence = 'so the router may ignore our requests and acknowledgements';
      this.journal.warn(`unsigned-${this.level}`, `level-${this.level} CSNPs ${mismatch}, ${consequence}`, nowMs);
    }
    this.requiresSignedCsnps = !isExempt && !mismatch;
    this.synchronizer?.receiveCsnp(csnp, nowMs);
  }

  private decode(lsp: Lsp & Envelope, nowMs: number): LspContent {
    const content = decodeLspContent(lsp, this.decoding);
    if (content.malformed[0]) {
      this.journal.count('malformedTlvs', content.malformed.length);
      this.journal.warn('malformed-tlv', `LSP ${lsp.id}: skipped ${content.malformed[0]}`, nowMs);
    }
    return content;
  }

  private refuse(what: string, mismatch: string, nowMs: number): void {
    this.journal.count('authenticationFailures');
    this.journal.warn(`authentication-${this.level}`, `level-${this.level} ${what} ${mismatch}`, nowMs);
  }
}
