// One interface's copy of its neighbours' database, which all its adjacencies fill.
import { parseIpv4 } from '../../../wire/address.js';
import { Graph, type Vertex } from '../../live/graph.js';
import type * as uplink from '../../live/uplink.js';
import { areaName } from '../facts/keys.js';
import { type LsaHeader, MAX_AGE } from '../lsa/header.js';
import { LINK_TYPE, type RouterLink } from '../lsa/model.js';
import { isLive, Lsdb, type LsdbOptions, type StoredLsa } from '../lsdb.js';
import type { Instance } from '../lsa/codec.js';
import { type Commons, Flooding, type Peering } from './flooding.js';

/** A flush outweighs other mirrors' copies for longer than it takes to notice that their neighbour is dead. */
const FLUSH_MEMORY_SECONDS = 60;

export class Mirror implements uplink.Mirror<StoredLsa>, Commons {
  readonly database: Lsdb;
  readonly graph = new Graph((vertex) => typeof vertex === 'number');
  readonly floodings = new Set<Flooding>();
  /** Its last adjacency that was in sync. */
  lastPeering: Peering | undefined;
  private epoch = 0;

  constructor(instance: Instance, options: Required<Pick<LsdbOptions, 'maxLsas' | 'kinds' | 'onChange'>>) {
    this.database = new Lsdb(instance, {
      ...options,
      flushMemorySeconds: FLUSH_MEMORY_SECONDS,
      onChange: (lsa, former) => {
        this.draw(lsa, former);
        options.onChange(lsa, former);
      },
    });
  }

  get size(): number {
    return this.database.size;
  }

  routers(): Iterable<Vertex> {
    return this.database.routers.keys();
  }

  entriesOf(router: Vertex): ReadonlyMap<Vertex, StoredLsa> | undefined {
    return this.database.routers.get(router as number);
  }

  synchronization(): uplink.Synchronization | undefined {
    const peerings = [...this.floodings].flatMap(({ isInSync, peering }) => (isInSync ? peering : []));
    if (!peerings[0]) return undefined;
    const neighbors = peerings.map(({ neighborId }) => neighborId);
    return { epoch: this.epoch, areas: [areaName(peerings[0].areaId)], neighbors };
  }

  open(peering: Peering): Flooding {
    const flooding = new Flooding(peering, this);
    this.floodings.add(flooding);
    return flooding;
  }

  completed({ peering }: Flooding): void {
    if (!this.synchronization()) this.epoch++;
    this.lastPeering = peering;
  }

  /** Keeps the graph equal to the router and network LSAs. */
  private draw(lsa: StoredLsa | undefined, former: StoredLsa | undefined): void {
    const { header, key, isTopology } = (lsa ?? former)!;
    if (!isTopology) return;
    const { version } = this.database.instance;
    const isNetwork = (header.type & 1) === 0;
    const vertex = isNetwork ? lanOf(header, version) : header.advertisingRouter;
    const advertisement = isNetwork ? `${key} ${header.advertisingRouter}` : key;
    if (!lsa || header.age === MAX_AGE) return this.graph.delete(vertex, advertisement);
    if (former && isLive(former) && lsa.hasBodyOf(former)) return;
    const body = lsa.read();
    if (body.kind === 'network') this.graph.set(vertex, advertisement, body.attachedRouters.map(parseIpv4));
    else if (body.kind === 'router')
      this.graph.set(vertex, advertisement, (body.links ?? []).filter(isAdjacency).map(farEndOf));
    else this.graph.delete(vertex, advertisement);
  }
}

/** OSPFv2 names a LAN by its designated router's address; OSPFv3 by that router's ID and interface ID. */
function lanOf({ linkStateId, advertisingRouter }: LsaHeader, version: number): string {
  return version === 2 ? `${linkStateId}` : `${advertisingRouter} ${linkStateId}`;
}

const isAdjacency = ({ type }: RouterLink): boolean => type !== LINK_TYPE.stub;

function farEndOf({ type, linkId, neighborInterfaceId }: RouterLink): Vertex {
  if (type !== LINK_TYPE.transit) return parseIpv4(linkId);
  return neighborInterfaceId === undefined ? `${parseIpv4(linkId)}` : `${parseIpv4(linkId)} ${neighborInterfaceId}`;
}
