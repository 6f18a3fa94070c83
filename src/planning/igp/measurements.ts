// What an estimate starts from.
import { CairnError } from '../../base/errors.js';
import { forEachInTurns } from '../../base/turns.js';
import { bitsPerSecond } from '../../base/units.js';
import { requireLinks, requireNode } from '../../ted/directory.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { MAX_DEMANDS } from '../demands/schema.js';
import type { Measurements } from '../requests.js';

/** By link id, and the ids of the routers at which traffic enters and leaves. */
export interface ResolvedMeasurements {
  loads: [link: string, bits: number][];
  endpoints: string[];
}

function refuse(field: string, message: string, code: 'invalid-request' | 'too-large' = 'invalid-request'): never {
  throw new CairnError(code, `${field}: ${message}`, { field });
}

/** What the routers advertise stands in where no table is given (RFC 7471 section 4.7, RFC 8570 section 4.7). */
export async function resolveMeasurements(
  snapshot: Snapshot,
  { loads, endpoints }: Measurements,
  prefix: string,
): Promise<ResolvedMeasurements> {
  const measured = new Map<string, number>();
  await forEachInTurns(loads ?? [], ({ link, bandwidth }, at) => {
    const field = `${prefix}loads[${at}].link`;
    const { id } = requireLinks(snapshot, link, field)[0]!;
    if (measured.has(id)) refuse(field, `"${link}" has a load already; each direction takes one`);
    measured.set(id, bitsPerSecond(bandwidth));
  });
  for (const { id, utilizedBandwidth } of loads ? [] : snapshot.links) {
    if (utilizedBandwidth !== undefined) measured.set(id, utilizedBandwidth);
  }
  if (measured.size === 0)
    refuse(`${prefix}loads`, 'no link advertises its utilised bandwidth; give measured loads, or demands');

  const named = endpoints?.map((text, at) => requireNode(snapshot, text, `${prefix}endpoints[${at}]`));
  const lan = named?.find(({ kind }) => kind !== 'router');
  if (lan) refuse(`${prefix}endpoints`, `${lan.id} is a LAN, not a router`);
  const routers = named ?? [...snapshot.nodes].filter(({ kind, reachable }) => kind === 'router' && reachable);
  const ids = [...new Set(routers.map(({ id }) => id))].sort();
  const most = Math.floor(Math.sqrt(MAX_DEMANDS));
  if (ids.length > most) {
    refuse(
      `${prefix}endpoints`,
      `${ids.length} routers are over the limit of ${most}; name those at which traffic enters and leaves`,
      'too-large',
    );
  }
  return { loads: [...measured], endpoints: ids };
}
