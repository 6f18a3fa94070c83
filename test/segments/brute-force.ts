// The right answer to an `ecmp` request, from every list of SIDs. Only each router's next hops come from the product.
import { routingOf } from '../../src/routing/routing.js';
import { BruteForce, rounded } from '../paths/brute-force.js';

/** A list is `{ sids, branches }`, and a branch `{ at, links, share }`. */
export class AllLists {
  constructor(snapshot, network, request, booked) {
    this.rules = new BruteForce(network, { ...request, setup: 'sr', bandwidth: 0 }, booked);
    // What holds for one path must hold for each branch; depth and bandwidth concern the list.
    this.rules.forwarding.fewestLabels = () => 0;
    this.request = { ...this.rules.request, ...request };
    this.routing = routingOf(snapshot);
    this.routers = network.nodes.filter(({ kind }) => kind === 'router');
    this.isSrv6 = request.setup === 'srv6';
    this.sids = [...this.prefixSids(), ...this.adjacencySids()];
  }

  prefixSids() {
    const { algorithm = 0, sidProtection } = this.request;
    const advertised = this.routers.flatMap(({ id, segmentRouting, srv6 }) =>
      this.isSrv6
        ? (srv6?.locators ?? []).map(({ sids: [{ sid }], ...locator }) => ({ ...locator, key: sid, id }))
        : (segmentRouting?.prefixSids ?? []).map((sid) => ({ ...sid, key: sid.index, id })),
    );
    return [...new Set(advertised.map(({ key }) => key))].flatMap((key) => {
      const claims = advertised.filter((sid) => sid.key === key);
      const [{ prefix, index, algorithm: own = 0 }] = claims;
      if (claims.some((sid) => sid.prefix !== prefix) || own !== algorithm || sidProtection === 'forbidden') return [];
      return { key, prefix, index, owners: claims.map(({ id }) => id) };
    });
  }

  adjacencySids() {
    const { sidProtection, algorithm = 0 } = this.request;
    return this.rules.forwarding.hops.flatMap(({ from, to, link, ids }) =>
      ((this.isSrv6 ? link.srv6Sids : link.adjacencySids) ?? [])
        .filter(({ neighbor = to, backup }) => neighbor === to && sidProtection !== (backup ? 'forbidden' : 'required'))
        .filter((sid) => !this.isSrv6 || (sid.algorithm ?? 0) === algorithm)
        .map(({ label, sid }) => ({ key: label ?? sid, from, to, ids })),
    );
  }

  labelAt(id, index) {
    for (const { start, size } of this.rules.nodes.get(id).segmentRouting?.srgb ?? [])
      if ((index -= size) < 0) return start + size + index;
  }

  /** Undefined if any of the traffic is lost. */
  forward(branch, sid) {
    if (sid.owners.includes(branch.at)) return [branch];
    const { numbering, links } = this.routing;
    const hasLabel = (id) => this.isSrv6 || sid.owners.includes(id) || this.labelAt(id, sid.index) !== undefined;
    sid.routes ??= this.routing.towards(sid.prefix, { algorithm: this.request.algorithm });
    const hops = sid.routes
      .nextHops(numbering.nodeIndex.get(branch.at))
      .filter(({ node }) => hasLabel(numbering.nodeIds[node]));
    if (!hasLabel(branch.at) || hops.length === 0 || branch.links.length > 20) return undefined;
    const onward = hops.map(({ arc, lanArc, node }) => {
      const ids = [arc, lanArc].flatMap((each) => links[each]?.id ?? []);
      return this.forward(this.extended(branch, ids, numbering.nodeIds[node], hops.length), sid);
    });
    return onward.every(Boolean) ? onward.flat() : undefined;
  }

  extended({ links, share }, ids, at, ways = 1) {
    return { at, links: [...links, ...ids.map((id) => this.rules.links.get(id))], share: share / ways };
  }

  /** The branches after one more segment, which must move them all, and mean the same to all their routers. */
  after(branches, sid) {
    if (!sid.owners) {
      if (!this.isSrv6 && branches[0].at !== sid.from) return undefined;
      const own =
        this.isSrv6 && this.sids.find(({ owners, prefix }) => owners?.join() === sid.from && !prefix.includes('aa'));
      const isThere = branches.every(({ at }) => at === sid.from);
      const arrived = isThere ? branches : own && this.after(branches, own);
      return arrived ? arrived.map((branch) => this.extended(branch, sid.ids, sid.to)) : undefined;
    }
    const srgbs = new Set(branches.map(({ at }) => JSON.stringify(this.rules.nodes.get(at).segmentRouting?.srgb)));
    if ((!this.isSrv6 && srgbs.size > 1) || branches.some(({ at }) => sid.owners.includes(at))) return undefined;
    const onward = branches.map((branch) => this.forward(branch, sid));
    return onward.every(Boolean) ? onward.flat() : undefined;
  }

  endsOf(to) {
    const owners = this.routers.filter(({ addresses }) => addresses?.includes(to)).map(({ id }) => id);
    return owners.length > 0 ? owners : [to];
  }

  /** The list that an answer's segments make, by their labels or SIDs alone. */
  read(from, segments) {
    let list = { sids: [], branches: [{ at: from, links: [], share: 1 }] };
    for (const { label, sid: address } of segments) {
      const [{ at }] = list.branches;
      const sid = this.sids.find((each) =>
        this.isSrv6
          ? each.key === address
          : each.owners
            ? this.labelAt(at, each.index) === label
            : each.from === at && each.key === label,
      );
      list = { sids: [...list.sids, sid], branches: this.after(list.branches, sid) };
    }
    return list;
  }

  /** Of the lists that have the same branches, a shortest. */
  listsFrom(leg) {
    const lists = new Map([['', { sids: [], branches: [{ at: leg.from, links: [], share: 1 }] }]]);
    for (const list of lists.values()) {
      for (const sid of list.sids.length < (this.request.msd ?? Infinity) ? this.sids : []) {
        const branches = this.after(list.branches, sid);
        if (!branches?.every(this.isLoopFree)) continue;
        const key = branches
          .map(({ links, share }) => `${links.map(({ id }) => id)} ${share}`)
          .sort()
          .join();
        if (!lists.has(key)) lists.set(key, { sids: [...list.sids, sid], branches });
      }
    }
    return [...lists.values()].filter((list) => this.isValid(leg, list));
  }

  isLoopFree = ({ links }) => new Set(this.rules.nodesOf(links)).size === links.length + 1;

  isValid({ from, to }, list) {
    const { msd, bandwidth, algorithm } = this.request;
    const depthOn = (link) => msd ?? link.msd ?? this.rules.nodes.get(from).segmentRouting?.msd ?? Infinity;
    const isInAlgorithm = ({ id }) =>
      this.routing.book(algorithm).plane.scopes.some(({ weight }) => weight[this.routing.numbering.arcOf(id)] >= 0);
    return (
      list.branches.every(
        (branch) =>
          this.endsOf(to).includes(branch.at) &&
          this.isLoopFree(branch) &&
          this.rules.isValid(branch.links) &&
          (!algorithm || branch.links.every(isInAlgorithm)) &&
          list.sids.length <= depthOn(branch.links[0]),
      ) && this.widthOf(list) >= bandwidth * (1 - 1e-8)
    );
  }

  sharesOf({ branches }) {
    const shares = new Map();
    for (const { links, share } of branches)
      for (const link of links) shares.set(link, share + (shares.get(link) ?? 0));
    return shares;
  }

  /** The same text for lists that load the links alike. */
  loadOf = (list) =>
    [...this.sharesOf(list)]
      .map(([{ id }, share]) => `${id} ${share.toFixed(9)}`)
      .sort()
      .join();

  widthOf(list) {
    const hops = [...this.sharesOf(list)].filter(([{ from }]) => !this.rules.isLan(from));
    return Math.min(...hops.map(([link, share]) => Math.max(0, this.rules.free(link) ?? 0) / share));
  }

  worst = ({ branches }, metric) => Math.max(...branches.map(({ links }) => this.rules.total(links, metric)));

  /** Of one list, or of a pair. */
  score(lists) {
    const costOf = ({ links }) => this.rules.score([links])[1];
    const dearest = lists.flatMap(({ branches }) => branches.reduce((a, b) => (costOf(b) > costOf(a) ? b : a)).links);
    const width = this.request.objective === 'bandwidth' ? Math.min(...lists.map((list) => this.widthOf(list))) : 0;
    return { width: Math.round(width), cost: rounded(this.rules.score([dearest])[1]) };
  }

  shared(a, b, level) {
    const isCommonEnd = (id) => this.rules.legs.every(({ from, to }) => id === from || this.endsOf(to).includes(id));
    const risks = a.branches.flatMap((x) => b.branches.flatMap((y) => this.rules.shared(x.links, y.links, level)));
    return risks.filter((risk) => !isCommonEnd(risk));
  }

  /** The scores of the best lists, each with its length, or of the best pair. */
  best() {
    const { disjoint, count, margin } = this.request;
    const all = this.rules.legs.slice(0, disjoint ? 2 : 1).map((leg) => {
      const byLoad = new Map();
      for (const list of this.listsFrom(leg))
        if (!(byLoad.get(this.loadOf(list))?.sids.length <= list.sids.length)) byLoad.set(this.loadOf(list), list);
      return [...byLoad.values()];
    });
    for (const lastResort of [false, true]) {
      const isSpared = ({ branches }) => branches.some(({ links }) => this.rules.isLastResort(links));
      const [first, second] = all.map((lists) => lists.filter((list) => lastResort || !isSpared(list)));
      const scores = second
        ? first.flatMap((a) =>
            second.filter((b) => this.shared(a, b, disjoint).length === 0).map((b) => this.score([a, b])),
          )
        : first.map((list) => ({ ...this.score([list]), length: list.sids.length }));
      scores.sort((a, b) => b.width - a.width || a.cost - b.cost || a.length - b.length);
      if (scores.length === 0) continue;
      const ceiling =
        typeof margin === 'string' ? scores[0].cost * (1 + parseFloat(margin) / 100) : scores[0].cost + margin;
      const lengthIfNear = ({ cost, length }) => (cost <= ceiling ? length : 1000);
      if (margin && !disjoint) scores.sort((a, b) => lengthIfNear(a) - lengthIfNear(b));
      return { scores: scores.slice(0, count), lastResort, ceiling };
    }
    return { scores: [] };
  }
}
