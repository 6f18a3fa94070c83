// Which router a client is, by the address that its session comes from.
import type { Sources } from '../base/sources.js';
import type { SnapshotSource } from '../ted/snapshot.js';
import { canonicalAddress } from '../wire/address.js';
import { routerAt } from './requests/addresses.js';

/** As in the inventory: by any name of the router. */
export type ManagedRouters = Record<string, { name?: string; managementAddresses?: string[] }>;

/** The states in which a neighbour has answered us. Anyone on the link can send a hello. */
const TWO_WAY_STATES = ['2-way', 'exstart', 'exchange', 'loading', 'full', 'up', 'established'];
/** Listing the sources costs a pass over every client. */
const NEIGHBORS_MAX_AGE_MS = 1000;

export class HeadEnds {
  private namesByAddress = new Map<string | undefined, string[]>();
  private neighbors = new Map<string | undefined, string>();
  private neighborsAtMs = -Infinity;

  constructor(
    private readonly ted: SnapshotSource,
    private readonly sources: Sources,
  ) {}

  setInventory(routers: ManagedRouters = {}): void {
    this.namesByAddress = new Map(
      Object.entries(routers).flatMap(([key, { name = key, managementAddresses = [] }]) =>
        managementAddresses.map((address) => [canonicalAddress(address), [key, name]]),
      ),
    );
  }

  /** By the inventory, by the topology, or as a neighbour: the link between a router and Cairn is in no topology. */
  at(address: string): string | undefined {
    const [managed] = this.namesByAddress.get(address)?.flatMap((name) => this.named(name) ?? []) ?? [];
    return managed ?? this.named(address) ?? this.named(this.neighborAt(address));
  }

  named(name: string | undefined): string | undefined {
    const node = name === undefined ? undefined : routerAt(this.ted.snapshot(), name);
    return node?.kind === 'router' ? node.id : undefined;
  }

  private neighborAt(address: string): string | undefined {
    if (performance.now() - this.neighborsAtMs > NEIGHBORS_MAX_AGE_MS) {
      // First, since each client's status asks here in its turn.
      this.neighborsAtMs = Infinity;
      const neighbors = this.sources.list().flatMap(({ kind, neighbors = [] }) => (kind === 'pcep' ? [] : neighbors));
      const answering = neighbors.filter(({ state }) => TWO_WAY_STATES.includes(state));
      this.neighbors = new Map(answering.map(({ id, address: at }) => [at, id]));
      this.neighborsAtMs = performance.now();
    }
    return this.neighbors.get(address);
  }
}
