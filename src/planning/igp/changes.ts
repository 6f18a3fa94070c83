// What-if changes as the IGP would learn of them.
import { atOnce, type Pausable } from '../../base/turns.js';
import type { Link } from '../../ted/model.js';
import { igpOf, scopesOf } from '../../ted/scope.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { type Changes, changing } from '../changes.js';

/** The metric that asks routers to keep off a link: RFC 6987 section 2, and RFC 5305 section 3 less one. */
export const lastResortMetricOf = (link: Link): number =>
  igpOf(scopesOf(link)[0] ?? {}) === 'isis' ? 0xfffffe : 0xffff;

/** The IGP knows of a drained link only by its metric, which both ends raise (RFC 8379 section 5.1). */
export function* changingIgp(snapshot: Snapshot, changes: Changes): Pausable<Snapshot> {
  const changed = yield* changing(snapshot, changes);
  const drained = changed
    .changesSince(snapshot)
    .links.filter(({ before, after }) => after!.shuttingDown && !before!.shuttingDown);
  const set = drained.map(({ id, after }) => ({ link: id, oneWay: true, igpMetric: lastResortMetricOf(after!) }));
  return yield* changing(changed, { set });
}

export const applyIgpChanges = (snapshot: Snapshot, changes: Changes): Snapshot =>
  atOnce(changingIgp(snapshot, changes));
