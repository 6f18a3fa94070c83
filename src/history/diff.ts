// What differs between two topologies, of two times or of two files.
import { z } from 'zod';
import type { Link, NodeView } from '../ted/model.js';
import { sameJson } from '../base/same-json.js';
import { prefixChanges } from '../ted/prefixes.js';
import { byId, type Snapshot, type SnapshotChanges } from '../ted/snapshot.js';

const difference = {
  id: z.string(),
  change: z.enum(['added', 'removed', 'changed']),
  fields: z
    .array(z.strictObject({ field: z.string(), before: z.unknown().optional(), after: z.unknown().optional() }))
    .describe('Empty unless changed. A link that goes down gains a `reason`'),
};

export const diffSchema = z
  .strictObject({
    nodes: z.array(z.strictObject({ ...difference, label: z.string().describe('Its name, else its id') })),
    links: z.array(
      z.strictObject({ ...difference, label: z.string().describe('Its ends'), from: z.string(), to: z.string() }),
    ),
  })
  .meta({ id: 'TopologyDiff' });

export type TopologyDiff = z.infer<typeof diffSchema>;
type Pair<T> = { before?: T; after?: T };

/** Documents number their links as they please, so these fields say nothing about the network. */
const NAMING_FIELDS = new Set(['id', 'reverse']);

/** What makes two records the same link, from the surest sign to the weakest. */
const LINK_IDENTITIES: ((link: Link) => string | number | undefined)[] = [
  (link) => link.localAddress,
  (link) => link.localId,
  (link) => link.id,
  (link) => (link.localAddress === undefined && link.localId === undefined ? 'anonymous' : undefined),
];

export function diffTopologies(before: Snapshot, after: Snapshot): TopologyDiff {
  const changes = after.changesSince(before);
  const nameOf = (id: string): string => (after.nodes.get(id) ?? before.nodes.get(id))?.name ?? id;
  return {
    nodes: differences(pairNodes(before, after, changes), ({ id }) => ({ label: nameOf(id) })),
    links: differences(pairLinks(changes.links), ({ from, to }) => ({
      label: `${nameOf(from)} → ${nameOf(to)}`,
      from,
      to,
    })),
  };
}

/** Of a node that has very many prefixes, only those that differ are shown. */
function pairNodes(before: Snapshot, after: Snapshot, changes: SnapshotChanges): Pair<NodeView>[] {
  const differing = new Map(prefixChanges(changes.prefixes).map((change) => [change.node, change]));
  return [...new Set([...changes.nodes.map(({ id }) => id), ...differing.keys()])].map((id) => {
    const hasMany = before.prefixes.get(id)?.isSplit ?? after.prefixes.get(id)?.isSplit;
    const view = (snapshot: Snapshot, side: 'removed' | 'added'): NodeView | undefined => {
      const node = snapshot.nodes.get(id);
      return node && (hasMany ? { ...node, prefixes: differing.get(id)?.[side] } : snapshot.viewOf(node));
    };
    return { before: view(before, 'removed'), after: view(after, 'added') };
  });
}

function differences<T extends { id: string }, Extra>(pairs: Pair<T>[], describe: (record: T) => Extra) {
  return pairs
    .flatMap(({ before, after }) => {
      const record = (after ?? before)!;
      const fields = before && after ? changedFields(before, after) : [];
      const change = !before ? ('added' as const) : !after ? ('removed' as const) : ('changed' as const);
      return change === 'changed' && fields.length === 0
        ? []
        : [{ id: record.id, ...describe(record), change, fields }];
    })
    .sort(byId);
}

function changedFields(before: Record<string, unknown>, after: Record<string, unknown>) {
  return Object.keys({ ...before, ...after })
    .filter((field) => !NAMING_FIELDS.has(field) && !sameJson(before[field], after[field]))
    .map((field) => ({ field, before: before[field], after: after[field] }));
}

function pairLinks(changes: Pair<Link>[]): Pair<Link>[] {
  const older = new Set(changes.flatMap(({ before }) => before ?? []));
  const newer = new Set(changes.flatMap(({ after }) => after ?? []));
  const pairs: Pair<Link>[] = [];
  for (const identity of LINK_IDENTITIES) {
    const keyOf = (link: Link): string => JSON.stringify([link.from, link.to, identity(link)]);
    const candidates = new Map<string, Link[]>();
    for (const link of older) {
      if (identity(link) !== undefined) candidates.set(keyOf(link), [...(candidates.get(keyOf(link)) ?? []), link]);
    }
    for (const after of newer) {
      const before = candidates.get(keyOf(after))?.shift();
      if (!before) continue;
      pairs.push({ before, after });
      older.delete(before);
      newer.delete(after);
    }
  }
  return [...pairs, ...[...older].map((before) => ({ before })), ...[...newer].map((after) => ({ after }))];
}
