// Plain words for why an adjacency is stuck.
import { OPTION } from '../packet/model.js';
import type { Neighbor } from './neighbor.js';

/** A router may need this many hellos before one of them lists us. */
const PATIENCE_HELLOS = 3;

const NO_OPAQUE_CAPABILITY =
  'it has no opaque capability, so it sends no traffic-engineering data; enable opaque LSAs on it (FRR: "capability opaque")';

/** Undefined while things take their normal course. */
export function diagnose(neighbor: Neighbor): string | undefined {
  const { adjacency, penalty, hello } = neighbor;
  if (penalty) return `${penalty}; Cairn pauses before it tries again`;
  if (!adjacency) {
    if (neighbor.oneWayHellos < PATIENCE_HELLOS) return undefined;
    return "its hellos do not list Cairn, so Cairn's own do not reach it or are refused: check filters and its log";
  }
  const { state, circuit, routerMtu, lastReceived } = adjacency;
  if (adjacency.hasMtuMismatch) {
    return `MTU mismatch: its MTU is ${routerMtu}, and ours is ${circuit.mtu}; raise ours or lower the router's`;
  }
  if (adjacency.isStalled && state === 'exstart' && routerMtu === undefined) {
    const cause = hello.designatedRouter === 0 ? 'on a LAN, none may be elected yet' : 'unicast may be filtered';
    return `it does not start the database exchange, which needs a designated router or a point-to-point link: ${cause}`;
  }
  if (adjacency.isStalled) {
    return `it does not answer in state ${state}: packets are lost, perhaps all that come near its MTU of ${routerMtu}`;
  }
  if (adjacency.isDescribed && !adjacency.synchronization!.ownRouterLsa) {
    return 'it has no router LSA of its own yet: it is in graceful restart, or it is another listener';
  }
  if (circuit.version === 2 && lastReceived && !(lastReceived.options & OPTION.opaque)) return NO_OPAQUE_CAPABILITY;
  return undefined;
}
