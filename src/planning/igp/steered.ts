// Which SR policy carries a demand, and where that takes it.
import type { Shares } from '../../../algorithms/traffic/hops.js';
import { choicesOf, isMovable, isRsvpTe, listsOf, type Lsp } from '../../lsps/model.js';
import { carryingLists, followLists } from '../../paths/segments/reported.js';
import { trace } from '../../routing/trace.js';
import { compareText } from '../../ted/snapshot.js';
import type { ResolvedDemand } from '../demands/resolve.js';
import type { IgpRoutes } from './routes.js';

/** RFC 9256 section 2.7. */
const DEFAULT_PREFERENCE = 100;

export interface Carried {
  shares: Shares;
  /** The part that arrives. */
  delivered: number;
  policy?: Lsp;
}

const NOT_CARRIED: Carried = { shares: { arcs: [], parts: [] }, delivered: 0 };

export class Steered {
  private readonly byEnds = new Map<string, Lsp[]>();
  private readonly followed = new Map<Lsp, Carried>();

  constructor(
    private readonly routes: IgpRoutes,
    lsps: Lsp[],
  ) {
    const isInUse = (lsp: Lsp): boolean =>
      !isRsvpTe(lsp) && lsp.paths.length > 0 && (isMovable(lsp) || lsp.router?.state !== 'down');
    const inOrder = lsps
      .filter(isInUse)
      .sort(
        (a, b) =>
          (a.color ?? 0) - (b.color ?? 0) ||
          (b.preference ?? DEFAULT_PREFERENCE) - (a.preference ?? DEFAULT_PREFERENCE) ||
          compareText(a.name, b.name),
      );
    for (const lsp of inOrder)
      this.byEnds.set(`${lsp.from} ${lsp.to}`, [...(this.byEnds.get(`${lsp.from} ${lsp.to}`) ?? []), lsp]);
  }

  /**
   * A demand takes the policy that has its name and ends; one with no algorithm takes any other between its ends. A
   * policy that leads nowhere is invalid, and its traffic falls back to the IGP (RFC 9256 section 8.1).
   */
  carry({ name, from, to, algorithm }: ResolvedDemand): Carried {
    const { routes } = this;
    const policies = this.byEnds.size > 0 ? (this.byEnds.get(`${from} ${to}`) ?? []) : [];
    for (const policy of [...policies.filter((each) => each.name === name), ...(algorithm ? [] : policies)]) {
      if (!this.followed.has(policy)) this.followed.set(policy, this.follow(policy));
      if (this.followed.get(policy)!.delivered > 0) return this.followed.get(policy)!;
    }
    const [hops, source] = [routes.hopsTo(to, algorithm), routes.network.nodeNumbers.get(from)!];
    // A head end that cannot reach the tail end has no route to what lies behind it, and sends nothing.
    return hops.delivered[source] === 0
      ? NOT_CARRIED
      : { shares: hops.sharesFrom(source), delivered: hops.delivered[source]! };
  }

  private follow(policy: Lsp): Carried {
    const { network, snapshot, routing } = this.routes;
    const { from, to, router, paths } = policy;
    const { segments = [], links } = paths[0]!;
    const [choice] = choicesOf(policy);
    const chosen = { sids: segments.flatMap(({ label, sid }) => label ?? sid ?? []), weight: 1 };
    const lists =
      router && !isMovable(policy) ? listsOf(router) : choice && 'lists' in choice ? choice.lists : [chosen];
    const labels = lists[0]?.sids ?? [];
    const sharesOf = (byLink: [id: string, part: number][]): Shares => ({
      arcs: byLink.map(([id]) => network.linkNumbers.get(id)!),
      parts: byLink.map(([, part]) => part),
    });
    if (lists.length > 1 || !labels.every((sid) => typeof sid === 'number')) {
      const followed = followLists(
        snapshot,
        from,
        policy.request.to,
        carryingLists(snapshot, from, policy.request.to, lists),
      );
      return followed ? { shares: sharesOf(Object.entries(followed.shares)), delivered: 1, policy } : NOT_CARRIED;
    }
    if (labels.length > 0) {
      const { shares, ends } = trace(snapshot, { from, to, labels });
      const lost = ends.filter(({ outcome }) => outcome !== 'delivered').reduce((sum, { share }) => sum + share, 0);
      return { shares: sharesOf(Object.entries(shares)), delivered: lost > 1 - 1e-9 ? 0 : 1 - lost, policy };
    }
    const known = router?.shares && !isMovable(policy) ? router.shares : paths[0]!.shares;
    const byLink = known ? Object.entries(known) : links.map((id): [string, number] => [id, 1]);
    const isWhole = byLink.every(([id]) => routing.links[routing.numbering.arcOf(id)]);
    return isWhole ? { shares: sharesOf(byLink), delivered: 1, policy } : NOT_CARRIED;
  }
}
