// Where a circuit stands, and what keeps it from being in sync, in plain words.
import type { NeighborStatus } from '../../../base/sources.js';
import { commonPrefixLength } from '../../../wire/address.js';
import { MAX_LSPS } from '../lsdb.js';
import type { CircuitLevel } from './level.js';
import type { IsisInterface } from './interface.js';
import type { Neighbor } from './neighbor.js';
import type { Station } from './settings.js';

/** A router's next hello may take this long to show that it has heard ours. */
const PATIENCE_MS = 12_000;

export function neighborsOf({ neighborhood, strangers, station }: IsisInterface, nowMs: number): NeighborStatus[] {
  const byMac = new Map<string, NeighborStatus>();
  for (const neighbor of neighborhood.all) {
    const { mac, hello, state, refusal, stateSinceMs } = neighbor;
    const isStuck = state !== 'up' && nowMs - stateSinceMs >= PATIENCE_MS;
    const problem = refusal ?? (isStuck ? whyUnanswered(neighbor, station!) : undefined);
    // A router on a LAN is listed once, with the level that has come furthest.
    if (byMac.get(mac)?.state === 'up' || (refusal && byMac.has(mac))) continue;
    byMac.set(mac, { id: hello.source, address: hello.addresses[0] ?? mac, state, problem });
  }
  for (const [mac, { systemId, address, problem }] of strangers) {
    byMac.set(mac, { id: systemId, address, state: byMac.get(mac)?.state ?? 'down', problem });
  }
  return [...byMac.values()];
}

function whyUnanswered({ hello }: Neighbor, { addresses }: Station): string {
  const sharesSubnet = hello.addresses.some((theirs) =>
    addresses.some(({ address, prefixLength }) => commonPrefixLength(theirs, address) >= prefixLength),
  );
  const advice =
    sharesSubnet || hello.addresses.length === 0
      ? 'check that our frames reach it, and whether it insists on padded hellos'
      : `give this interface an address in the subnet of ${hello.addresses[0]}`;
  return `it does not accept our hellos: ${advice}`;
}

/** Undefined when every level that was joined is in sync, and there is at least one. */
export function problemOf(circuit: IsisInterface, nowMs: number): string | undefined {
  if (circuit.isImpersonating) {
    return `a router has Cairn's system ID ${circuit.station?.systemId}; set another "systemId" and restart`;
  }
  const adjacent = circuit.levels.filter(({ synchronizer }) => synchronizer);
  if (adjacent.length === 0) return whyNoAdjacency(circuit, nowMs);
  const lost = circuit.levels.find(({ synchronizer, neighbors }) => !synchronizer && neighbors.length > 0);
  if (lost) return `the level-${lost.level} adjacency is lost`;
  const behind = adjacent.find((level) => !level.isInSync(nowMs));
  return behind ? whyBehind(circuit, behind, nowMs) : adjacent.map(({ uplink }) => uplink.problem).find(Boolean);
}

function whyNoAdjacency(circuit: IsisInterface, nowMs: number): string {
  const neighbors = neighborsOf(circuit, nowMs);
  const stuck = neighbors.find(({ problem }) => problem);
  if (stuck) return `${stuck.id}: ${stuck.problem}`;
  if (neighbors[0]) return `the adjacency with ${neighbors[0].id} is coming up`;
  return (
    'no IS-IS hello is heard: check that the router runs IS-IS on this link, that its interface is not passive, ' +
    `and that its MTU is no larger than ours (${circuit.station?.mtu})`
  );
}

function whyBehind({ journal }: IsisInterface, { level, synchronizer }: CircuitLevel, nowMs: number): string {
  if (synchronizer!.isOverfull) return `level ${level} has more than the limit of ${MAX_LSPS} LSPs`;
  const authentication =
    journal.warning(`authentication-${level}`, nowMs) ?? journal.warning(`unsigned-${level}`, nowMs);
  if (authentication) return authentication;
  if (!synchronizer!.isStuck(nowMs)) return `the level-${level} database is being fetched`;
  return `level-${level} LSPs that we ask for do not come: check the MTU, and whether the router wants our PSNPs signed`;
}
