// A segment list may steer into another policy by its binding SID (RFC 9256 section 6). No IGP advertises those, so
// they are known only from what the head ends report.
import { sameJson } from '../../base/same-json.js';
import { listsOf, type Lsp, reportedListsOf } from '../../lsps/model.js';
import type { LspService } from '../../lsps/service.js';
import { carryingLists, type WeightedList } from '../../paths/segments/reported.js';
import { routersAfter, type Sids } from '../../routing/segment-list.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { DEFAULT_PREFERENCE } from '../dialect.js';
import { MAX_SEGMENT_LISTS } from './reports.js';
import { SetMap } from './set-map.js';

/** In one list. Policies that steer into each other would never end. */
const MAX_BINDINGS_FOLLOWED = 8;

const sidsOf = (lsp: Lsp | undefined): string[] =>
  lsp?.router ? reportedListsOf(lsp.router).flatMap(({ sids }) => sids.map(String)) : [];

export class BindingSids {
  /** LSP names: by their binding SID, and by each SID in their lists. */
  private readonly owners = new SetMap();
  private readonly users = new SetMap();

  constructor(private readonly lsps: LspService) {}

  index(after: Lsp | undefined, before: Lsp | undefined): void {
    if (before?.router?.bindingSid) this.owners.delete(String(before.router.bindingSid), before.name);
    if (after?.router?.bindingSid) this.owners.add(String(after.router.bindingSid), after.name);
    for (const sid of sidsOf(before)) this.users.delete(sid, before!.name);
    for (const sid of sidsOf(after)) this.users.add(sid, after!.name);
  }

  /** The LSPs whose traffic this change of a policy may take elsewhere. */
  steeredBy(after: Lsp | undefined, before: Lsp | undefined): Lsp[] {
    const steering = ({ router }: Partial<Lsp> = {}): unknown =>
      router?.bindingSid && [router.bindingSid, router.state, router.preference, listsOf(router)];
    if (sameJson(steering(before), steering(after))) return [];
    const sids = new Set([before?.router?.bindingSid, after?.router?.bindingSid]);
    return [...sids].flatMap((sid) => (sid ? this.named(this.users.get(String(sid))) : []));
  }

  /** The lists with each binding SID replaced by its policy's lists. Undefined where they have none, or too many. */
  expand(snapshot: Snapshot, from: string, lists: WeightedList[]): WeightedList[] | undefined {
    let steps = 0;
    const unfold = (list: WeightedList, start: number, left: number): WeightedList[] => {
      const { sids, weight } = list;
      for (let at = start; at < sids.length && left > 0 && steps <= MAX_SEGMENT_LISTS; at++) {
        const inner = this.listsBehind(snapshot, from, sids, at);
        if (inner.length === 0) continue;
        steps += inner.length;
        // An SRv6 SID leads to its router first, and a label is at its router already.
        const kept = sids.slice(0, typeof sids[at] === 'string' ? at + 1 : at);
        const total = inner.reduce((sum, way) => sum + way.weight, 0);
        return inner.flatMap((way) => {
          const joined = [...kept, ...way.sids, ...sids.slice(at + 1)];
          return unfold({ ...list, sids: joined, weight: (weight * way.weight) / total }, kept.length, left - 1);
        });
      }
      return [list];
    };
    const expanded = lists.flatMap((list) => unfold(list, 0, MAX_BINDINGS_FOLLOWED));
    return steps > 0 && steps <= MAX_SEGMENT_LISTS ? expanded : undefined;
  }

  /** Those of the active candidate path (RFC 9256 section 2.9), if the SID at this place is a binding SID. */
  private listsBehind(snapshot: Snapshot, from: string, sids: Sids, at: number): WeightedList[] {
    const sid = sids[at]!;
    const owners = this.named(this.owners.get(String(sid)));
    if (owners.length === 0) return [];
    // A label is its router's own; an SRv6 SID is the same everywhere.
    const readers = typeof sid === 'number' ? routersAfter(snapshot, from, sids.slice(0, at)) : undefined;
    const preferenceOf = (lsp: Lsp): number => lsp.router!.preference ?? DEFAULT_PREFERENCE;
    const [active] = owners
      .filter((lsp) => lsp.router!.state !== 'down' && (!readers || sameJson(readers, [lsp.from])))
      .sort((a, b) => preferenceOf(b) - preferenceOf(a));
    if (!active) return [];
    const lists = reportedListsOf(active.router!);
    // Lists with binding SIDs of their own cannot be followed yet.
    return active.router!.expandedLists
      ? lists.filter(({ backup }) => !backup)
      : carryingLists(snapshot, active.from, active.request.to, lists);
  }

  private named(names: string[]): Lsp[] {
    return names.flatMap((name) => this.lsps.byName(name) ?? []).filter(({ router }) => router);
  }
}
