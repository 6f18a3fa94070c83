// Every single failure of a network.
import type { Snapshot } from '../ted/snapshot.js';
import { applyChanges } from './changes.js';
import type { NumberedNetwork } from './network.js';
import type { Scenario } from './results.js';

export interface Failure extends Pick<Scenario, 'kind' | 'label' | 'fail'> {
  /** The links that it takes, by number. */
  links: Set<number>;
}

/** Risk groups come first, then routers and LANs: if time runs out, the failures that take most have been tried. */
export function singleFailures(network: NumberedNetwork): Failure[] {
  const bySrlg = new Map<number, Set<number>>();
  const byNode = network.nodes.map(() => new Set<number>());
  const ofLinks: Failure[] = [];
  network.links.forEach(({ id, from, to, reverse, localAddress, srlgs = [] }, link) => {
    const opposite = reverse === undefined ? undefined : network.linkNumbers.get(reverse);
    const both = opposite === undefined ? [link] : [link, opposite];
    for (const srlg of srlgs) {
      if (!bySrlg.has(srlg)) bySrlg.set(srlg, new Set());
      for (const member of both) bySrlg.get(srlg)!.add(member);
    }
    byNode[network.graph.tail[link]!]!.add(link);
    byNode[network.graph.head[link]!]!.add(link);
    if (opposite !== undefined && opposite < link) return;
    const label = `link ${network.nameOf(from)} – ${network.nameOf(to)} (${localAddress ?? id})`;
    ofLinks.push({ kind: 'link', label, fail: { links: [id] }, links: new Set(both) });
  });

  const ofSrlgs = [...bySrlg]
    .sort(([a], [b]) => a - b)
    .map(([srlg, links]): Failure => ({ kind: 'srlg', label: `SRLG ${srlg}`, fail: { srlgs: [srlg] }, links }));
  const ofNodes = network.nodes.map(({ id, kind }, node): Failure => {
    const label = `${kind === 'network' ? 'LAN' : 'router'} ${network.nameOf(id)}`;
    return { kind: 'node', label, fail: { nodes: [id] }, links: byNode[node]! };
  });
  return [...ofSrlgs, ...ofNodes.filter(({ links }) => links.size > 0), ...ofLinks];
}

export const failedIn = (snapshot: Snapshot, { fail }: Failure): Snapshot => applyChanges(snapshot, { fail });

export function endsAt({ from, to }: { from: string; to: string }, { fail }: Failure): boolean {
  return fail.nodes?.some((id) => id === from || id === to) ?? false;
}

/** Returns the function that lists, in ascending order, the routes that cross any of some links. */
export function indexByLink(linkCount: number, routes: (readonly number[])[]): (links: Set<number>) => number[] {
  const across = Array.from({ length: linkCount }, (): number[] => []);
  routes.forEach((route, at) => route.forEach((link) => across[link]!.push(at)));
  return (links) => {
    const isHit = new Uint8Array(routes.length);
    for (const link of links) for (const at of across[link]!) isHit[at] = 1;
    const hit: number[] = [];
    for (let at = isHit.indexOf(1); at >= 0; at = isHit.indexOf(1, at + 1)) hit.push(at);
    return hit;
  };
}
