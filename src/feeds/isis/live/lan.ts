// LAN adjacencies (ISO 10589 section 8.4).
//
// In IS-IS even priority 0 can win the election, on its MAC address, and a designated router that sends no pseudonode
// LSP would take the whole LAN out of the network. So our hellos list only routers that outrank us. Those never elect
// us, and the others never bring their adjacency with us up, so they do not count us in their election.
import type { LanHello } from '../packet/model.js';
import { type HelloBase, type Neighbor, refuse, type Verdict } from './neighbor.js';
import type { Station } from './settings.js';

const OUR_PRIORITY = 0;

export function judgeLan(hello: LanHello, mac: string, self: Station): Verdict {
  if (hello.priority === OUR_PRIORITY && mac <= self.mac) {
    return refuse('with priority 0 and a lower MAC address it could elect Cairn as DIS; give it a priority above 0');
  }
  return { state: hello.neighbors.includes(self.mac) ? 'up' : 'initializing' };
}

/** Section 8.4.5: the highest priority, then the highest MAC address. */
export function highestRanking(neighbors: Neighbor<LanHello>[]): Neighbor<LanHello> | undefined {
  return neighbors.toSorted((a, b) => b.hello.priority - a.hello.priority || (a.mac < b.mac ? 1 : -1))[0];
}

export function lanHello(base: HelloBase, { hello }: Neighbor<LanHello>, listed: Neighbor<LanHello>[]): LanHello {
  const neighbors = listed.map(({ mac }) => mac);
  return { kind: 'lanHello', ...base, level: hello.level, priority: OUR_PRIORITY, lanId: hello.lanId, neighbors };
}
