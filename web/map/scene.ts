// What is drawn: the shown network with its sites folded, each item with its look.
import { isRepeat, type Network } from '../state/network.js';
import type { Link } from '../state/session.js';
import { overlay } from '../state/view.js';
import type { Layout, Point } from './layout.js';
import { type LinkLook, type NodeLook, painter } from './paint.js';
import { foldedSites } from './sites.js';

export interface Item {
  kind: 'node' | 'link' | 'site';
  id: string;
}

export interface SceneNode extends NodeLook, Point, Item {
  degree: number;
}

/** `from` and `to` are keys of the scene's nodes. */
export interface SceneLink {
  id: string;
  from: string;
  to: string;
  look: LinkLook;
}

export interface Scene {
  nodes: Map<string, SceneNode>;
  links: Map<string, SceneLink>;
}

/** graphology keeps neighbours in plain objects, where an id such as "__proto__" would do harm. */
export const keyOf = (nodeId: string): string => `#${nodeId}`;

/** Reads signals, so an effect that calls it runs again when any of them changes. */
export function sceneOf(network: Network, layout: Layout): Scene {
  const paint = painter(network);
  const nodes = new Map<string, SceneNode>();
  for (const node of network.nodes.values())
    nodes.set(keyOf(node.id), {
      kind: 'node',
      id: node.id,
      degree: 0,
      ...paint.node(node),
      ...layout.pointOf(node.id),
    });

  const foldedInto = new Map<string, string>();
  for (const [name, ids] of foldedSites.value) {
    const members = ids.map((id) => nodes.get(keyOf(id))!);
    const mean = (axis: keyof Point): number => members.reduce((sum, member) => sum + member[axis], 0) / ids.length;
    const key = `@${name}`;
    nodes.set(key, { kind: 'site', id: name, degree: 0, ...paint.site(name, members), x: mean('x'), y: mean('y') });
    for (const id of ids) {
      nodes.delete(keyOf(id));
      foldedInto.set(id, key);
    }
  }

  const links = new Map<string, SceneLink>();
  const betweenSites = new Map<string, SceneLink>();
  const gone = (overlay.value.gone ?? []).filter(({ id }) => !network.links.has(id));
  for (const link of [...network.links.values(), ...(gone as Link[])]) {
    const [from, to] = [link.from, link.to].map((id) => foldedInto.get(id) ?? keyOf(id)) as [string, string];
    if (from === to || !nodes.has(from) || !nodes.has(to) || isRepeat(link)) continue;
    const drawn = { id: link.id, from, to, look: paint.link(link) };
    nodes.get(from)!.degree++;
    if (drawn.look.isLit || !(foldedInto.has(link.from) || foldedInto.has(link.to))) links.set(link.id, drawn);
    // The fullest link stands for all that join two sites, so that folding hides no trouble.
    else if (drawn.look.heat > (betweenSites.get(`${from}\n${to}`)?.look.heat ?? -1))
      betweenSites.set(`${from}\n${to}`, drawn);
  }
  for (const drawn of betweenSites.values()) links.set(drawn.id, drawn);
  return { nodes, links };
}
