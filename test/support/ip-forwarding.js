// Link loads from a topology document and a plan, worked out with none of Cairn's code. One area only.

/** `metrics` are those of a plan, and `failed` the ids of the links that are gone. */
export function forwardingOf({ nodes, links: all }, { metrics = [], failed = [] } = {}) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const isLan = (id) => byId.get(id).kind === 'network';
  const changed = new Map(metrics.map(({ link, igpMetric }) => [link, igpMetric]));
  const links = all.filter(({ id }) => !failed.includes(id));
  const costOf = (link) => (isLan(link.from) ? 0 : (changed.get(link.id) ?? link.igpMetric));
  const hops = new Map(nodes.map(({ id }) => [id, []]));
  for (const link of links.filter(({ from }) => !isLan(from))) {
    const ways = isLan(link.to) ? links.filter(({ from, to }) => from === link.to && to !== link.from) : [link];
    for (const { to } of ways) hops.get(link.from).push({ link, to, cost: costOf(link) });
  }

  const tables = new Map();
  /** By router, farthest first: its next hops. */
  function tableTo(target) {
    if (tables.has(target)) return tables.get(target);
    const distance = new Map([[target, 0]]);
    const through = ({ to, cost }) =>
      to !== target && byId.get(to).overloaded ? Infinity : cost + (distance.get(to) ?? Infinity);
    for (let hasImproved = true; hasImproved;) {
      hasImproved = false;
      for (const [router, own] of hops) {
        const best = Math.min(...own.map(through));
        if (best < (distance.get(router) ?? Infinity)) hasImproved = distance.set(router, best);
      }
    }
    const inOrder = [...distance].sort(([, a], [, b]) => b - a);
    tables.set(
      target,
      inOrder.map(([router, far]) => [router, hops.get(router).filter((hop) => through(hop) === far)]),
    );
    return tables.get(target);
  }

  /** Demands between the ends of a policy take its segments. A segment's `links` are believed only of an adjacency. */
  function loadsOf(demands, policies = []) {
    const loads = new Map(links.filter(({ from }) => !isLan(from)).map(({ id }) => [id, 0]));
    const waiting = new Map(nodes.map(({ id }) => [id, new Map()]));
    const add = (map, key, bits) => map.set(key, (map.get(key) ?? 0) + bits);
    const lists = new Map(policies.map(({ from, to, segments }) => [`${from} ${to}`, segments]));
    for (const { from, to, bandwidth } of demands) {
      let at = from;
      for (const segment of lists.get(`${from} ${to}`) ?? [{ kind: 'node', to }]) {
        const adjacency =
          segment.kind === 'adjacency' &&
          hops.get(at).find((hop) => hop.link.id === segment.links[0] && hop.to === segment.to);
        if (adjacency) add(loads, adjacency.link.id, bandwidth);
        else if (segment.kind === 'node') add(waiting.get(segment.to), at, bandwidth);
        else throw new Error(`${at} has no adjacency ${segment.links[0]}`);
        if (segment.label !== undefined) checkLabel(byId.get(at), byId.get(segment.to), adjacency, segment.label);
        at = segment.to;
      }
      if (at !== to) throw new Error(`the policy from ${from} ends at ${at}, not at ${to}`);
    }
    for (const [target, bits] of waiting) {
      for (const [router, next] of bits.size > 0 ? tableTo(target) : []) {
        const each = (bits.get(router) ?? 0) / next.length;
        for (const { link, to } of next) {
          add(loads, link.id, each);
          add(bits, to, each);
        }
      }
    }
    return loads;
  }

  function percentsOf(demands, policies) {
    const loads = loadsOf(demands, policies);
    return new Map(
      links
        .filter(({ id }) => loads.has(id))
        .map(({ id, maxBandwidth }) => [id, (100 * loads.get(id)) / Math.fround(maxBandwidth)]),
    );
  }
  return { loadsOf, percentsOf, peakOf: (demands, policies) => Math.max(...percentsOf(demands, policies).values()) };
}

function checkLabel(reader, owner, adjacency, label) {
  const isRight = adjacency
    ? adjacency.link.adjacencySids.some((sid) => sid.label === label && (sid.neighbor ?? owner.id) === owner.id)
    : reader.segmentRouting.srgb[0].start + owner.segmentRouting.prefixSids[0].index === label;
  if (!isRight) throw new Error(`label ${label} does not lead from ${reader.id} to ${owner.id}`);
}

/** The rows of a plain "from,to,bandwidth" file. */
export function demandsIn(csv) {
  const rows = csv.trim().split('\n').slice(1);
  return rows.map((row) => row.split(',')).map(([from, to, bandwidth]) => ({ from, to, bandwidth: Number(bandwidth) }));
}

/** The mean and the greatest error, in percent of the true figure, of the peak after each failure in two sweeps. */
export function peakErrors(truth, estimated) {
  const peaks = new Map(truth.scenarios.map(({ label, peakUtilizationPercent }) => [label, peakUtilizationPercent]));
  const errors = estimated.scenarios.map(
    ({ label, peakUtilizationPercent }) => 100 * Math.abs(peakUtilizationPercent / peaks.get(label) - 1),
  );
  return { mean: errors.reduce((a, b) => a + b) / errors.length, worst: Math.max(...errors) };
}
