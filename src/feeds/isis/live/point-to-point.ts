// The three-way handshake (RFC 5303 section 3.2).
import type { AdjacencyState, PointToPointHello } from '../packet/model.js';
import { type HelloBase, type Neighbor, refuse, type Verdict } from './neighbor.js';
import type { Station } from './settings.js';

/** By our state, then by the one received. */
const NEXT_STATE: Record<AdjacencyState, Record<AdjacencyState, AdjacencyState>> = {
  down: { down: 'initializing', initializing: 'up', up: 'down' },
  initializing: { down: 'initializing', initializing: 'up', up: 'up' },
  up: { down: 'initializing', initializing: 'up', up: 'up' },
};

/** A router has one adjacency on such a link, and a hello from us would tear down one that it has with another. */
export function judgePointToPoint({ threeWay }: PointToPointHello, current: AdjacencyState, self: Station): Verdict {
  if (!threeWay) return { state: 'up' };
  const { state, neighborId, neighborCircuitId = self.circuitId } = threeWay;
  if (neighborId !== undefined && neighborId !== self.systemId) {
    return refuse(`it has an adjacency with ${neighborId} on this point-to-point link, which Cairn leaves alone`);
  }
  if (neighborCircuitId !== self.circuitId || (neighborId === undefined && state === 'up' && current === 'down')) {
    return refuse('it still has another adjacency on this point-to-point link, which Cairn leaves alone');
  }
  return { state: NEXT_STATE[current][state] };
}

export function pointToPointHello(
  base: HelloBase,
  { state, hello }: Neighbor<PointToPointHello>,
  { circuitId }: Station,
): PointToPointHello {
  const known = state === 'down' ? {} : { neighborId: hello.source, neighborCircuitId: hello.threeWay?.circuitId };
  return { kind: 'pointToPointHello', ...base, threeWay: { state, circuitId, ...known } };
}
