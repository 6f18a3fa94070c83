// Prefixes are kept apart from their nodes, in small groups, so that one route that flaps costs one group.
import { sameJson } from '../base/same-json.js';
import type { Prefix } from './model.js';
import type { Change, Table } from './table.js';

const MOST_IN_ONE_GROUP = 256;
const PARTS = 1024;

export interface PrefixGroup {
  /** The node's id for its first group. */
  id: string;
  node: string;
  prefixes: Prefix[];
  /** Set on an empty first group: the node has so many that they are spread over parts, by hash. */
  isSplit?: true;
}

const partId = (node: string, part: number): string => `${node}\0${part}`;
export const nodeOfGroup = (id: string): string => id.replace(/\0\d+$/, '');

function partOf({ prefix }: Prefix): number {
  let hash = 0;
  for (let at = 0; at < prefix.length; at++) hash = Math.imul(hash ^ prefix.charCodeAt(at), 0x01000193);
  return (hash >>> 8) % PARTS;
}

export function groupPrefixes(node: string, prefixes: Prefix[] = []): PrefixGroup[] {
  if (prefixes.length <= MOST_IN_ONE_GROUP) return prefixes.length > 0 ? [{ id: node, node, prefixes }] : [];
  const parts: PrefixGroup[] = [];
  for (const prefix of prefixes) {
    const part = partOf(prefix);
    (parts[part] ??= { id: partId(node, part), node, prefixes: [] }).prefixes.push(prefix);
  }
  return [{ id: node, node, prefixes: [], isSplit: true }, ...parts.filter(Boolean)];
}

export function groupsOf(table: Table<PrefixGroup>, node: string): PrefixGroup[] {
  const first = table.get(node);
  if (!first?.isSplit) return first ? [first] : [];
  return [first, ...Array.from({ length: PARTS }, (_, part) => table.get(partId(node, part)) ?? []).flat()];
}

export interface PrefixChange {
  node: string;
  added: Prefix[];
  removed: Prefix[];
}

/** By node. A prefix that changed is both removed and added. */
export function prefixChanges(changes: Change<PrefixGroup>[]): PrefixChange[] {
  const byNode = new Map<string, Change<PrefixGroup>[]>();
  for (const change of changes) {
    if (sameJson(change.before, change.after)) continue;
    const { node } = (change.after ?? change.before)!;
    if (!byNode.get(node)?.push(change)) byNode.set(node, [change]);
  }
  return [...byNode].flatMap(([node, own]) => {
    const before = own.flatMap((change) => change.before?.prefixes ?? []);
    const after = own.flatMap((change) => change.after?.prefixes ?? []);
    const [added, removed] = [without(after, before), without(before, after)];
    return added.length + removed.length > 0 ? [{ node, added, removed }] : [];
  });
}

function without(prefixes: Prefix[], others: Prefix[]): Prefix[] {
  const known = new Map<string, Prefix[]>();
  for (const other of others) if (!known.get(other.prefix)?.push(other)) known.set(other.prefix, [other]);
  return prefixes.filter((prefix) => !known.get(prefix.prefix)?.some((other) => sameJson(other, prefix)));
}
