// Two replicas, their store, the network and its operators. Each step does one random thing, and lets the leader work.
import assert from 'node:assert/strict';
import { CairnError } from '../../../src/base/errors.js';
import { runBatch } from '../../../src/lsps/batch.js';
import { reoptimize } from '../../../src/lsps/operations.js';
import { LspService } from '../../../src/lsps/service.js';
import { importLsps, toExported } from '../../../src/lsps/transfer.js';
import { forEachLsp, Upkeep } from '../../../src/lsps/upkeep.js';
import { computePath } from '../../../src/paths/compute.js';
import { G, Network, ROUTERS } from './network.js';
import { checkPromises, isReservationOf, linksOf } from './promises.js';
import { FaultyStore } from './store.js';

const LSP_NAMES = [...'pqrstuvwxy'];
const PRIORITIES = [0, 3, 5, 7, 7];
const WEIGHTS = {
  ...{ create: 22, change: 10, remove: 8, reoptimize: 1, transfer: 1 },
  ...{ signal: 12, flood: 10, release: 6, toggleLink: 7, resize: 3, rename: 3 },
  ...{ restart: 2, elect: 2, misinform: 3, refresh: 3, fault: 5, backUp: 1, restore: 1 },
};
const STEPS = Object.entries(WEIGHTS).flatMap(([step, weight]) => Array(weight).fill(step));

const isFault = (error) => error.message === 'the connection was lost';

export class World {
  network = new Network();
  store = new FaultyStore((limit) => this.random(limit));
  asked = new Map();
  lsps = [];
  /** The first leads. */
  replicas = [this.newReplica(), this.newReplica()];
  private rows;
  private parsed = new Map();
  private requests = 0;
  private backup;

  /** `count` is told what happens, so that the test can see that everything does. */
  constructor(
    private seed,
    private count,
  ) {}

  async step() {
    await this[this.pick(STEPS)]();
    this.readStore();
    const [leader] = this.replicas;
    leader.view = undefined;
    await this.retrying(() => leader.service.refresh());
    for (let rounds = 0; await this.retrying(() => leader.upkeep.keepUp()); rounds++)
      assert(rounds < 20, 'the upkeep never comes to rest');
    await this.replicas[1].upkeep.keepUp();
    this.readStore();
    checkPromises(this.network, this.lsps, this.asked);
  }

  async create() {
    const replica = this.pick(this.replicas);
    const routers = [...ROUTERS];
    const [from, to, other] = [0, 1, 2].map(() => routers.splice(this.random(routers.length), 1)[0]);
    const avoided = this.random(4) === 0 ? other : undefined;
    const nameOf = (id) => (this.random(2) ? id : replica.ted.snapshot().nodes.get(id).name);
    const [name, bandwidth, priority] = [this.pick(LSP_NAMES), this.random(8) * G, this.pick(PRIORITIES)];
    const input = {
      ...{ name, bandwidth, priority, from: nameOf(from), to: nameOf(to) },
      holdPriority: Math.min(priority, this.pick(PRIORITIES)),
      exclude: avoided && { nodes: [nameOf(avoided)] },
      disjoint: this.random(6) === 0 ? 'link' : undefined,
    };
    if (await this.send(replica, { create: [input] })) this.asked.set(name, { from, to, avoided, bandwidth, priority });
  }

  async change() {
    const name = this.pick(LSP_NAMES);
    const patch = this.random(3) ? { bandwidth: this.random(8) * G } : { priority: this.pick(PRIORITIES) };
    if (await this.send(this.pick(this.replicas), { change: [{ id: name, patch }] }))
      this.asked.set(name, { ...this.asked.get(name), ...patch });
  }

  async remove() {
    const name = this.pick(LSP_NAMES);
    if (await this.send(this.pick(this.replicas), { delete: [{ id: name }] })) this.asked.delete(name);
  }

  async reoptimize() {
    const [{ service }] = this.replicas;
    await this.retrying(() => forEachLsp(service, service.all(), (transaction, id) => reoptimize(transaction, id, 0)));
  }

  /** Export and import on one topology moves nothing. */
  async transfer() {
    if (this.network.links.some(({ hasMisled }) => hasMisled)) return;
    const { snapshot } = this.network;
    const exported = JSON.parse(JSON.stringify(this.lsps.map((lsp) => toExported(snapshot, lsp))));
    const copy = new LspService(new FaultyStore(() => 0), { snapshot: () => snapshot }, computePath);
    await copy.write((transaction) => importLsps(transaction, exported));
    for (const lsp of this.lsps) assert.deepEqual(linksOf(copy.byName(lsp.name)), linksOf(lsp), `${lsp.name} moved`);
    this.count('transferred');
  }

  async signal() {
    const lsp = this.pick(this.lsps);
    if (!lsp || lsp.signaled || lsp.paths.length === 0) return;
    this.network.reserve(lsp);
    await this.send(this.pick(this.replicas), { change: [{ id: lsp.id, patch: { signaled: true } }] });
  }

  flood() {
    this.network.flood(this.network.links.filter(() => this.random(3) === 0));
  }

  release() {
    for (const link of this.network.links)
      for (const [id, held] of link.reserved) if (!this.isCurrent(link, id, held)) link.reserved.delete(id);
  }

  toggleLink() {
    const { span, isUp } = this.pick(this.network.links);
    if (!isUp || this.random(2)) this.network.change(span, { isUp: !isUp });
  }

  /** Where others reserve too, what a link shows cannot tell a smaller link from an LSP that is not yet marked. */
  resize() {
    const { span, isShared, isTerse } = this.pick(this.network.links);
    if (!isShared && !isTerse) this.network.change(span, { capacity: this.pick([4, 7, 10, 10]) * G });
    for (const link of this.network.links) link.hasMisled ||= link.span === span;
  }

  rename() {
    this.network.swapNames(this.random(ROUTERS.length), this.random(ROUTERS.length));
  }

  restart() {
    const at = this.random(2);
    this.replicas[at].upkeep.stop();
    this.replicas[at] = this.newReplica();
  }

  elect() {
    this.replicas.reverse();
  }

  /** The follower stops hearing of changes, or has half a topology and knows it, or recovers. */
  misinform() {
    const { snapshot, links } = this.network;
    const half = () => snapshot.with({ stale: true, removedLinks: links.flatMap((l) => (l.span % 2 ? l.id : [])) });
    this.replicas[1].view = this.pick([() => snapshot, half, () => undefined])();
  }

  async refresh() {
    const { service } = this.pick(this.replicas);
    await this.retrying(() => service.refresh());
    const known = new Set(JSON.parse(JSON.stringify(service.all())));
    assert.deepEqual(known, new Set(this.lsps), 'a replica differs from the store');
  }

  fault() {
    this.store.failsAfter = this.random(8);
  }

  backUp() {
    this.backup = [this.store.state, new Map(this.asked)];
  }

  restore() {
    if (!this.backup) return;
    [this.store.state, this.asked] = [this.backup[0], new Map(this.backup[1])];
    for (const link of this.network.links) link.hasMisled = true;
  }

  private newReplica() {
    const replica = { view: undefined, ted: { snapshot: () => replica.view ?? this.network.snapshot } };
    // Relaxations only explain a refusal, and would be most of the work.
    const compute = (snapshot, request, options) => computePath(snapshot, request, { ...options, relaxations: false });
    const service = new LspService(this.store, replica.ted, compute);
    service.onChange = ({ cause, state }) => this.count(`${cause} ${state}`);
    service.onReset = () => this.count('reset');
    const isLeader = () => this.replicas[0] === replica;
    const upkeep = new Upkeep({ lsps: service, ted: replica.ted, isLeader, thresholdPercent: 0 });
    return Object.assign(replica, { service, upkeep });
  }

  /** Whether it was done. As the docs ask of a client, it repeats a write that was cut off. */
  private async send({ service }, batch) {
    const idempotencyKey = `${this.requests++}`;
    try {
      return await this.retrying(() => runBatch(service, batch, { idempotencyKey }));
    } catch (error) {
      if (!(error instanceof CairnError) || error.code === 'internal') throw error;
      this.count(error.code);
    }
  }

  private async retrying(work) {
    try {
      return await work();
    } catch (error) {
      if (!isFault(error)) throw error;
      this.count('fault');
      await this.replicas[0].service.refresh();
      return work();
    }
  }

  private readStore() {
    const rows = this.store.state.lsps;
    const parse = (json) => this.parsed.get(json) ?? this.parsed.set(json, JSON.parse(json)).get(json);
    if (rows !== this.rows) this.lsps = [...(this.rows = rows).values()].map(parse);
    for (const link of this.network.links) {
      link.hasMisled &&= this.lsps.some((lsp) => linksOf(lsp).includes(link.id));
      for (const [id, held] of link.reserved) link.hasMisled ||= !this.isCurrent(link, id, held);
      for (const [id, held] of link.flooded) link.hasMisled ||= !this.isCurrent(link, id, held);
    }
  }

  private isCurrent(link, id, reservation) {
    return isReservationOf(
      this.lsps.find((lsp) => lsp.id === id),
      link,
      reservation,
    );
  }

  private random(limit) {
    this.seed = (Math.imul(this.seed, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((this.seed / 2 ** 32) * limit);
  }

  private pick(items) {
    return items[this.random(items.length)];
  }
}
