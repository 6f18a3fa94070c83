import { CairnError } from '../../base/errors.js';
import { resolveRequest } from '../../paths/constraints.js';
import type { PathRequest } from '../../paths/request.js';
import { requireLinks, requireNode } from '../../ted/directory.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { bitsPerSecond } from '../../base/units.js';
import type { DemandInput } from './schema.js';

/** A demand that names everything by id or number. */
export interface ResolvedDemand extends DemandInput {
  bandwidth: number;
  affinity?: { includeAny?: number[]; includeAll?: number[]; excludeAny?: number[] };
}

export type PlannedDemand = ResolvedDemand & { priority: number };

/** How results name a demand. */
export function describeDemand({ name, from, to, bandwidth }: ResolvedDemand, index: number) {
  return { index, name, from, to, bandwidth };
}

/** A name that fits nothing is refused; `prefix` goes before the field that held it. */
export function resolveDemand(snapshot: Snapshot, demand: DemandInput, prefix: string): ResolvedDemand {
  const { affinity, exclude } = demand;
  const [from, to] = (['from', 'to'] as const).map((end) => {
    const { id, kind } = requireNode(snapshot, demand[end], prefix + end);
    if (kind === 'router') return id;
    throw new CairnError('invalid-request', `${prefix + end}: "${demand[end]}" is a LAN, not a router`, {
      field: prefix + end,
    });
  }) as [string, string];

  return {
    ...demand,
    from,
    to,
    bandwidth: bitsPerSecond(demand.bandwidth),
    affinity: affinity && (from === to ? undefined : groupsOf(snapshot, { from, to, affinity }, prefix)),
    exclude: exclude && {
      ...exclude,
      nodes: exclude.nodes?.map((text, at) => requireNode(snapshot, text, `${prefix}exclude.nodes[${at}]`).id),
      links: exclude.links?.flatMap((text, at) =>
        requireLinks(snapshot, text, `${prefix}exclude.links[${at}]`).map(({ id }) => id),
      ),
    },
  };
}

function groupsOf(snapshot: Snapshot, request: PathRequest, prefix: string): ResolvedDemand['affinity'] {
  try {
    const { groups } = resolveRequest(snapshot, request);
    return groups && Object.fromEntries(Object.entries(groups).map(([list, bits]) => [list, [...bits]]));
  } catch (error) {
    if (!(error instanceof CairnError)) throw error;
    throw new CairnError(error.code, prefix + error.message, { field: `${prefix}${error.field}` });
  }
}
