// One level on one interface: its keys, its copy of the database, and the exchange that keeps the copy current.
import { bytesOf, octetsOf } from '../../../wire/octets.js';
import { Graph, type Vertex } from '../../live/graph.js';
import { type Mirror, type Synchronization, Uplink } from '../../live/uplink.js';
import type { Uplinks } from '../../live/uplinks.js';
import { keyOf } from '../facts/keys.js';
import { isPurge, Lsdb, type StoredLsp } from '../lsdb.js';
import { listedNeighbors } from '../lsp/outline.js';
import { isPseudonode, nodeIdOf, systemIdOf } from '../packet/ids.js';
import { type Key, schemeOf } from '../auth/key.js';
import { type Csnp, type Envelope, HEADER_BYTES, type Level, type Lsp } from '../packet/model.js';
import type { Journal } from './log.js';
import { Keyring } from '../auth/authenticator.js';
import type { Neighbor } from './neighbor.js';
import { Flooding } from './flooding.js';

/** Its content is the PDU's octets. */
export type MirroredLsp = StoredLsp<string>;

export class CircuitLevel implements Mirror<MirroredLsp> {
  readonly database: Lsdb<string>;
  readonly graph = new Graph((vertex) => !isPseudonode(vertex as string));
  readonly uplink: Uplink<MirroredLsp>;
  readonly keyring: Keyring;
  /** Absent while no adjacency is up. */
  synchronizer: Flooding | undefined;
  /** The routers that are up, or that were when the last one was lost. */
  neighbors: Pick<Neighbor, 'hello'>[] = [];
  wasInSync = false;
  /** Routers may sign LSPs and leave CSNPs unsigned. Once a CSNP was signed, all must be. */
  private requiresSignedCsnps = false;
  private epoch = 0;

  constructor(
    readonly level: Level,
    readonly uplinks: Uplinks<MirroredLsp>,
    keys: readonly Key[],
    private readonly journal: Journal,
    rejoinSeconds?: number,
  ) {
    this.keyring = new Keyring(level === 1 ? 'areaKeys' : 'domainKeys', keys);
    this.uplink = new Uplink(this, rejoinSeconds);
    uplinks.all.push(this.uplink);
    this.database = new Lsdb<string>({
      changed: (systemId, id) => {
        this.draw(id);
        uplinks.merge.touch(this.uplink, systemId, id);
      },
      replaced: (_, { id }) => uplinks.merge.touch(this.uplink, systemIdOf(id), id),
    });
  }

  get size(): number {
    return this.database.size;
  }

  routers(): Iterable<Vertex> {
    return this.database.systems();
  }

  entriesOf(systemId: Vertex): ReadonlyMap<Vertex, MirroredLsp> | undefined {
    return this.database.bySystem.get(systemId as string);
  }

  synchronization(nowMs: number): Synchronization | undefined {
    if (!this.isInSync(nowMs)) return undefined;
    const hellos = this.neighbors.map(({ hello }) => hello);
    return { epoch: this.epoch, areas: this.areasOf(hellos), neighbors: hellos.map(({ source }) => source) };
  }

  /** Level 2 is one backbone, whichever areas its routers are in. */
  areasOf(hellos: { areas: string[] }[]): string[] {
    return this.level === 2 ? ['level-2'] : hellos.flatMap(({ areas }) => areas);
  }

  isInSync(nowMs: number): boolean {
    return this.synchronizer?.isInSync(nowMs) ?? false;
  }

  setAdjacent(up: Neighbor[]): void {
    if (up[0]) {
      this.neighbors = up;
      if (!this.synchronizer) this.epoch++;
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
    if (this.synchronizer || this.neighbors.length === 0 || !this.neighbors.every(hasDropped)) return;
    this.neighbors = [];
    this.uplink.part = undefined;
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
    synchronizer?.receiveLsp(lsp, () => contentOf(lsp), nowMs);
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

  private draw(id: string): void {
    const [lsp, vertex] = [this.database.get(id), keyOf(nodeIdOf(id))];
    if (!lsp || isPurge(lsp)) this.graph.delete(vertex, id);
    else this.graph.set(vertex, id, listedNeighbors(bytesOf(lsp.content)).map(keyOf));
  }

  private refuse(what: string, mismatch: string, nowMs: number): void {
    this.journal.count('authenticationFailures');
    this.journal.warn(`authentication-${this.level}`, `level-${this.level} ${what} ${mismatch}`, nowMs);
  }
}

/** The PDU with its header and its password or digest blanked, which is the same for every refresh. */
function contentOf({ bytes, authentication }: Envelope): string {
  const content = Buffer.from(bytes).fill(0, 0, HEADER_BYTES.lsp - 1);
  if (!authentication) return octetsOf(content);
  const { start, end } = authentication;
  // Its type stays, and so does a key ID (RFC 5310 section 3.1).
  const kept = schemeOf(bytes.subarray(start, end)).keyId === undefined ? 1 : 3;
  return octetsOf(content.fill(0, start + kept, end));
}
