// The right answer, from a list of every loop-free path. It shares no code with the path engine.
import { Forwarding } from './forwarding.js';

const METRIC_OF = {
  te: 'te',
  igp: 'igp',
  delay: 'delayUs',
  jitter: 'jitterUs',
  loss: 'lossPercent',
  hops: 'hops',
  bandwidth: 'te',
};
const PROTECTION = ['extra-traffic', 'unprotected', 'shared', 'dedicated-1:1', 'dedicated-1+1', 'enhanced'];

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
/** Losses here are decimal fractions, which would fall on the edge of a decimal rounding. */
export const rounded = (number) => Math.round(number * 2 ** 24) / 2 ** 24;
/** A score is [width, cost]: wider first, then cheaper. */
const byScore = ([widthA, costA], [widthB, costB]) => widthB - widthA || costA - costB;

export class BruteForce {
  /** `booked(link, priority)` is bandwidth that is promised already. */
  constructor(network, request, booked = () => 0) {
    this.request = {
      objective: 'te',
      priority: 7,
      bandwidth: 0,
      count: 1,
      via: [],
      bounds: {},
      affinity: {},
      exclude: {},
      gmpls: {},
      ...request,
    };
    this.nodes = new Map(network.nodes.map((node) => [node.id, node]));
    this.links = new Map(network.links.map((link) => [link.id, this.forApplication(link)]));
    this.forwarding = new Forwarding(network);
    this.booked = booked;
    this.legs = [request, { ...request, ...request.partner }].map(({ from, to }) => ({ from, to }));
  }

  /** The scores of the best paths or of the best pair, and how they were come by. */
  best() {
    const { disjoint, allowWeaker, count } = this.request;
    const all = this.legs
      .slice(0, disjoint ? 2 : 1)
      .map(({ from, to }) => this.pathsBetween(from, to).filter((path) => this.isValid(path)));
    for (const level of allowWeaker ? [disjoint, 'link'] : [disjoint]) {
      for (const lastResort of [false, true]) {
        const [first, second] = all.map((paths) => paths.filter((path) => lastResort || !this.isLastResort(path)));
        const choices = second
          ? first.flatMap((a) => second.filter((b) => this.shared(a, b, level).length === 0).map((b) => [a, b]))
          : first.map((path) => [path]);
        const scores = choices.map((paths) => this.score(paths)).sort(byScore);
        if (scores.length > 0) return { scores: scores.slice(0, count), level, lastResort };
      }
    }
    return { scores: [], level: allowWeaker && all.every((paths) => paths.length > 0) ? 'none' : undefined, all };
  }

  pathsBetween(from, to, visited = [from]) {
    if (from === to) return [[]];
    const onward = [...this.links.values()].filter((link) => link.from === from && !visited.includes(link.to));
    return onward.flatMap((link) =>
      this.pathsBetween(link.to, to, [...visited, link.to]).map((rest) => [link, ...rest]),
    );
  }

  forApplication(link) {
    const application = this.request.setup === 'sr' ? 'sr-policy' : 'rsvp-te';
    const own = link.applicationAttributes?.find(
      ({ applications }) => applications.length === 0 || applications.includes(application),
    );
    return { ...link, ...own };
  }

  isLan = (id) => this.nodes.get(id).kind === 'network';
  hopsOf = (path) => path.filter(({ from }) => !this.isLan(from));
  nodesOf = (path) => [path[0].from, ...path.map(({ to }) => to)];
  transitOf = (path) => path.slice(1).map(({ from }) => this.nodes.get(from));
  waysOf = (path) =>
    this.request.bidirectional ? [path, path.map(({ reverse }) => this.links.get(reverse)).reverse()] : [path];
  free = (link) =>
    link.unreservedBandwidth &&
    link.unreservedBandwidth[this.request.priority] - this.booked(link, this.request.priority);

  /** NaN where a link does not say. */
  total(path, metric) {
    const read = (link) =>
      ({ te: link.teMetric ?? link.igpMetric, igp: link.igpMetric, hops: 1 })[metric] ?? link[metric];
    const values = this.hopsOf(path).map((link) => read(link) ?? (this.request.unknownMetrics === 'zero' ? 0 : NaN));
    return metric === 'lossPercent'
      ? 100 * (1 - values.reduce((through, loss) => through * (1 - loss / 100), 1))
      : sum(values);
  }

  /** Several losses combine as they do along a path. */
  score(paths) {
    const links = paths.flatMap(this.waysOf).flat();
    const { objective } = this.request;
    const width =
      objective === 'bandwidth' ? Math.min(...this.hopsOf(links).map((link) => Math.max(0, this.free(link) ?? 0))) : 0;
    return [width, rounded(this.total(links, METRIC_OF[objective]))];
  }

  isValid(path) {
    const { via, exclude, bidirectional } = this.request;
    const nodes = this.nodesOf(path);
    return (
      nodes.filter((id) => via.includes(id)).join() === via.join() &&
      !nodes.some((id) => exclude.nodes?.includes(id)) &&
      !path.some(({ id, reverse }) => exclude.links?.includes(id) || exclude.links?.includes(reverse)) &&
      !this.transitOf(path).some(({ overloaded }) => overloaded) &&
      (!bidirectional || path.every(({ reverse }) => this.links.has(reverse))) &&
      this.waysOf(path).every((way) => this.isValidOneWay(way))
    );
  }

  isValidOneWay(path) {
    const { objective, bounds, setup, msd } = this.request;
    const totals = Object.entries(bounds).filter(([metric]) => metric !== 'utilizationPercent');
    const depth = msd ?? path[0].msd ?? this.nodes.get(path[0].from).segmentRouting?.msd ?? 999;
    return (
      this.hopsOf(path).every((link) => this.admits(link) && this.switches(link)) &&
      this.total(path, METRIC_OF[objective]) >= 0 &&
      totals.every(([metric, most]) => this.total(path, metric) <= most + 1e-9) &&
      (setup !== 'sr' ||
        this.forwarding.fewestLabels(
          path[0].from,
          path.map(({ id }) => id),
        ) <= depth)
    );
  }

  admits(link) {
    const { bandwidth, priority, affinity, exclude, bounds, unknownMetrics } = this.request;
    const { includeAny = [], includeAll = [], excludeAny = [] } = affinity;
    const has = (group) => link.adminGroups.includes(group);
    const utilized = link.utilizedBandwidth ?? (unknownMetrics === 'zero' ? 0 : NaN);
    return (
      (bandwidth === 0 ||
        Math.fround((bandwidth + this.booked(link, priority)) / 8) <= link.unreservedBandwidth?.[priority] / 8) &&
      (includeAny.length === 0 || includeAny.some(has)) &&
      includeAll.every(has) &&
      !excludeAny.some(has) &&
      !link.srlgs.some((srlg) => exclude.srlgs?.includes(srlg)) &&
      !(exclude.anomalous && link.anomalous) &&
      (bounds.utilizationPercent === undefined || (100 * utilized) / link.maxBandwidth <= bounds.utilizationPercent)
    );
  }

  /** An interface without descriptors switches packets, and its MTU is unknown. */
  switches(link) {
    const { gmpls, priority, unknownMetrics } = this.request;
    const bandwidth = 8 * Math.fround(this.request.bandwidth / 8);
    const isWithin = (least = 0, most = Infinity) => bandwidth === 0 || (least <= bandwidth && bandwidth <= most);
    const plain = ['psc-1', 'psc-2'].map((type) => ({
      type,
      encoding: 'packet',
      mtu: unknownMetrics === 'zero' ? Infinity : 0,
    }));
    const farEnd = this.isLan(link.to) ? undefined : this.links.get(link.reverse);
    const canCarry = (end) =>
      (end.switchingCapabilities ?? plain).some(
        ({ type, encoding, mtu = 0, minLspBandwidth, maxLspBandwidth }) =>
          type.startsWith(gmpls.switching ?? 'psc') &&
          encoding === (gmpls.encoding ?? encoding) &&
          mtu >= (gmpls.mtu ?? 0) &&
          isWithin(minLspBandwidth, end === link ? maxLspBandwidth?.[priority] : undefined),
      );
    const offersType = (offer) =>
      offer.linkType === gmpls.linkType &&
      priority <= offer.priority &&
      isWithin(offer.minBandwidth, offer.maxBandwidth);
    return (
      canCarry(link) &&
      (!farEnd || canCarry(farEnd)) &&
      PROTECTION.indexOf(link.protection?.[0] ?? 'unprotected') >= PROTECTION.indexOf(gmpls.protection) &&
      (gmpls.linkType === undefined || Boolean(link.linkDescriptors?.some(offersType)))
    );
  }

  isLastResort(path) {
    return (
      this.transitOf(path).some(
        ({ id, stubRouter, restarting }) => (stubRouter || restarting) && !this.request.via.includes(id),
      ) || path.some((link) => link.shuttingDown || this.links.get(link.reverse)?.shuttingDown)
    );
  }

  shared(a, b, level) {
    const isCommonEnd = (id) => this.legs.every(({ from, to }) => id === from || id === to);
    const risksOf = (path) => [
      ...path.map(({ id, reverse }) => [id, reverse].sort().join()),
      ...this.nodesOf(path).filter((id) => this.isLan(id) || (level === 'node' && !isCommonEnd(id))),
      ...(level === 'srlg'
        ? this.waysOf(path)
            .flat()
            .flatMap(({ srlgs = [] }) => srlgs)
        : []),
    ];
    const ofB = risksOf(b);
    return risksOf(a).filter((risk) => ofB.includes(risk));
  }
}
