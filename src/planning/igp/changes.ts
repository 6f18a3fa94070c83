// What-if changes as the IGP would learn of them.
import type { Link } from '../../ted/model.js';
import { igpOf, scopesOf } from '../../ted/scope.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { applyChanges, type Changes } from '../changes.js';

/** The metric that asks routers to keep off a link: RFC 6987 section 2, and RFC 5305 section 3 less one. */
export const lastResortMetricOf = (link: Link): number =>
  igpOf(scopesOf(link)[0] ?? {}) === 'isis' ? 0xfffffe : 0xffff;

/** The IGP knows of a drained link only by its metric, which both ends raise (RFC 8379 section 5.1). */
export function applyIgpChanges(snapshot: Snapshot, changes: Changes): Snapshot {
  const changed = applyChanges(snapshot, changes);
  const drained = changed
    .changesSince(snapshot)
    .links.filter(({ before, after }) => after!.shuttingDown && !before!.shuttingDown);
  const set = drained.map(({ id, after }) => ({ link: id, oneWay: true, igpMetric: lastResortMetricOf(after!) }));
  return applyChanges(changed, { set });
}
