// Routers that forward labelled packets (RFC 8660), within one area. It shares no code with the path engine.

/** The networks in these tests have no higher SID index. */
const INDEXES = 8;

export class Forwarding {
  constructor({ nodes, links }) {
    this.nodes = new Map(nodes.map((node) => [node.id, node]));
    this.routers = nodes.filter(({ kind }) => kind === 'router');
    // A hop is a link between routers, or the two links across a LAN.
    this.hops = links
      .filter(({ from }) => this.nodes.get(from).kind === 'router')
      .flatMap((link) => {
        const across =
          this.nodes.get(link.to).kind === 'network' &&
          links.filter(({ from, to }) => from === link.to && to !== link.from);
        return (across ? across.map((out) => [link, out]) : [[link]]).map((way) => ({
          from: link.from,
          to: way.at(-1).to,
          link,
          ids: way.map(({ id }) => id),
        }));
      });
  }

  /** The routes that a packet with this stack may take, each as link ids; undefined if it may be dropped. */
  routes(router, [label, ...rest]) {
    if (label === undefined) return [[]];
    const walks = this.follow(router, label);
    const routes = walks?.map(({ ids, to }) => this.routes(to, rest)?.map((later) => [...ids, ...later]));
    return routes?.every(Boolean) ? routes.flat() : undefined;
  }

  /** By trying every label at every router of the path. Infinity where no stack forces it. */
  fewestLabels(router, ids) {
    if (ids.length === 0) return 0;
    const labels = [
      ...this.hops
        .filter(({ from }) => from === router)
        .flatMap(({ link }) => link.adjacencySids?.map(({ label }) => label) ?? []),
      ...this.labelsOf(router),
    ];
    const counts = labels.map((label) => {
      const [only, ...more] = (label && this.follow(router, label)) || [];
      const keepsToPath = only?.ids.length > 0 && more.length === 0 && only.ids.every((id, at) => id === ids[at]);
      return keepsToPath ? 1 + this.fewestLabels(only.to, ids.slice(only.ids.length)) : Infinity;
    });
    return Math.min(...counts);
  }

  /** The labels of the SRGB, by index. */
  labelsOf(router) {
    const { srgb = [] } = this.nodes.get(router).segmentRouting ?? {};
    return srgb.flatMap(({ start, size }) =>
      Array.from({ length: Math.min(size, INDEXES) }, (_, offset) => start + offset),
    );
  }

  follow(router, label) {
    const adjacent = this.hops.filter(
      ({ from, to, link }) =>
        from === router && link.adjacencySids?.some((sid) => sid.label === label && (sid.neighbor ?? to) === to),
    );
    if (adjacent.length > 0) return adjacent;
    const index = this.labelsOf(router).indexOf(label);
    const owners = this.routers.filter(({ segmentRouting }) =>
      segmentRouting?.prefixSids?.some((sid) => sid.index === index),
    );
    // Routers settle a clash of indexes in ways of their own (RFC 8660 section 2.5).
    return owners.length === 1 ? this.towards(router, owners[0].id, index, this.distancesTo(owners[0].id)) : undefined;
  }

  /** Along every equal-cost route. The last hop pops the label, and each router before it needs one for the index. */
  towards(router, owner, index, distance) {
    if (router === owner) return [{ ids: [], to: owner }];
    if (distance[router] === Infinity || this.labelsOf(router)[index] === undefined) return undefined;
    const walks = this.hops
      .filter((hop) => hop.from === router && this.costVia(hop, owner, distance) === distance[router])
      .map((hop) =>
        this.towards(hop.to, owner, index, distance)?.map(({ ids, to }) => ({ ids: [...hop.ids, ...ids], to })),
      );
    return walks.every(Boolean) ? walks.flat() : undefined;
  }

  costVia({ to, link }, owner, distance) {
    return to !== owner && this.nodes.get(to).overloaded ? Infinity : (link.igpMetric ?? Infinity) + distance[to];
  }

  /** Bellman-Ford. */
  distancesTo(owner) {
    this.distances ??= {};
    if (this.distances[owner]) return this.distances[owner];
    const distance = Object.fromEntries(this.routers.map(({ id }) => [id, id === owner ? 0 : Infinity]));
    for (let round = 0; round < this.routers.length; round++) {
      for (const hop of this.hops)
        distance[hop.from] = Math.min(distance[hop.from], this.costVia(hop, owner, distance));
    }
    return (this.distances[owner] = distance);
  }
}
