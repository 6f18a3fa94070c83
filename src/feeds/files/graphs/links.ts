import { faultAt, quoted, type Warn } from '../../../formats/faults.js';
import type { GraphEdge } from '../../../formats/graphs/graph.js';
import type { NumberReader } from '../../../formats/tables/numbers.js';
import type { Link } from '../../../ted/model.js';
import { findColumns, LINK_TITLES } from './attributes.js';
import { lineRate, titlesIn, Values } from './values.js';

const U32 = 0xffffffff;
const MAX_ADMIN_GROUP = 0xffff;
const FIBRE_US_PER_KM = 5;
const KM_PER_MILE = 1.609344;
const MOST_METRIC_SCALE = 1000;

const ONE_WAY = /^(uni|one|simplex|directed|forward|-+>|→|a ?(-+>|→|to) ?[bz]$)/i;
const BOTH_WAYS = /^(bi|both|two|duplex|undirected|none|<-*>|↔)/i;
const UP = /^(up|active|live|ok|enabled|in[ -]?service|operational|production|yes|true|1)$/i;
const DOWN =
  /^(down|inactive|failed|disabled|shut ?down|admin[ -]?down|out of service|planned|decommissioned|no|false|0)$/i;

type Field = keyof typeof LINK_TITLES;
type Bandwidths = 'maxBandwidth' | 'reservableBandwidth' | 'utilizedBandwidth' | 'unreservedBandwidth';
type WrittenLink = Omit<Link, 'id' | Bandwidths> & { id?: string } & Partial<Record<Bandwidths, unknown>>;

/** Turns a file's edges into the links of a topology document, and says what it assumes on the way. */
export class LinkMaker {
  private readonly values: Values<Field>;
  private readonly metricScale: number;
  private readonly hasIds: boolean;
  private readonly assumedUnits = new Map<Field, string>();

  constructor(
    private readonly edges: GraphEdge[],
    numbers: NumberReader,
    private readonly warn: Warn,
  ) {
    const titles = titlesIn(edges);
    this.values = new Values(findColumns(LINK_TITLES, titles), numbers);
    this.values.sayWhatIsUnread(titles, 'links', warn);
    this.metricScale = this.findMetricScale();
    const ids = new Set(edges.map((edge) => this.values.text(edge, 'id')));
    // Programs number their edges by position, which says nothing about which link is meant.
    this.hasIds = ids.size === edges.length && !ids.has(undefined) && [...ids].some((id) => /\D/.test(id!));
  }

  /** `isLan` tells the nodes whose links cost nothing and constrain nothing. */
  links(isLan: (id: string) => boolean): WrittenLink[] {
    const { values, warn } = this;
    const hasMetrics = (values.columns.igpMetric ?? values.columns.teMetric) !== undefined;
    if (!hasMetrics && this.edges.length > 0)
      warn('no metrics; assumed 1 on every link, so the best path has the fewest hops');
    const lacking = { loop: [] as string[], metric: [] as string[], capacity: [] as string[], delay: [] as string[] };
    const links = this.edges.flatMap((edge) => {
      if (edge.source === edge.target) return (lacking.loop.push(edge.place), []);
      const link = this.linkOf(edge);
      if (!hasMetrics) link.igpMetric = 1;
      if (!isLan(link.from)) {
        if (link.delayUs === undefined && values.columns.delayUs) lacking.delay.push(edge.place);
        if ((link.igpMetric ?? link.teMetric) === undefined) lacking.metric.push(edge.place);
        if ((link.maxBandwidth ?? link.reservableBandwidth ?? link.unreservedBandwidth) === undefined)
          lacking.capacity.push(edge.place);
      }
      const directions = this.isOneWay(edge) ? [link] : [link, this.wayBack(edge, link)];
      return hasMetrics && edge.directed
        ? directions
        : directions.map((one) => (isLan(one.from) ? outOfLan(one) : one));
    });
    const say = (places: string[], fault: string, outcome: string): void => {
      const which =
        places.length === this.edges.length
          ? 'any link'
          : `${places.length} of ${this.edges.length} links (first: ${places[0]})`;
      if (places.length > 0) warn(`${fault} ${which}; ${outcome}`);
    };
    say(lacking.loop, 'both ends are the same on', 'such links are left out');
    say(lacking.metric, 'no metric on', 'paths by metric avoid such links');
    say(lacking.delay, 'no delay on', 'requests about delay avoid such links');
    say(lacking.capacity, 'no installed capacity on', 'such links carry only requests that ask for no bandwidth');
    return links;
  }

  private linkOf(edge: GraphEdge): WrittenLink {
    const { values } = this;
    const unit = values.text(edge, 'bandwidthUnit');
    const labelled = lineRate(values.text(edge, 'speedLabel') ?? '');
    const status = values.text(edge, 'status') ?? 'up';
    if (!UP.test(status) && !DOWN.test(status)) values.refuse(edge, 'status', 'up or down');
    return {
      id: this.hasIds ? values.text(edge, 'id') : undefined,
      from: edge.source,
      to: edge.target,
      localAddress: values.address(edge, 'localAddress'),
      remoteAddress: values.address(edge, 'remoteAddress'),
      area: values.text(edge, 'area'),
      igpMetric: this.metric(edge, 'igpMetric'),
      teMetric: this.metric(edge, 'teMetric'),
      maxBandwidth: values.bandwidth(edge, 'maxBandwidth', unit) ?? labelled,
      reservableBandwidth: values.bandwidth(edge, 'reservableBandwidth', unit),
      unreservedBandwidth: this.unreserved(edge, unit),
      utilizedBandwidth: values.bandwidth(edge, 'utilizedBandwidth', unit),
      delayUs: this.time(edge, 'delayUs') ?? this.delayOfDistance(edge),
      jitterUs: this.time(edge, 'jitterUs'),
      lossPercent: values.number(edge, 'lossPercent', 0, 100, /^(|%|percent|pct)$/i),
      adminGroups: values.wholeNumbers(edge, 'adminGroups', MAX_ADMIN_GROUP),
      srlgs: values.wholeNumbers(edge, 'srlgs', U32),
      reason: DOWN.test(status) ? 'failed' : undefined,
    };
  }

  /** Also tells `link` of it. */
  private wayBack(edge: GraphEdge, link: WrittenLink): WrittenLink {
    const { id, from, to, localAddress, remoteAddress } = link;
    const igpMetric = this.metric(edge, 'reverseMetric') ?? link.igpMetric;
    link.reverse = id && `${id}-reverse`;
    return {
      ...link,
      id: link.reverse,
      reverse: id,
      from: to,
      to: from,
      localAddress: remoteAddress,
      remoteAddress: localAddress,
      igpMetric,
    };
  }

  private isOneWay(edge: GraphEdge): boolean {
    const { values } = this;
    const direction = values.text(edge, 'direction');
    if (direction)
      return (
        ONE_WAY.test(direction) ||
        (!BOTH_WAYS.test(direction) && values.refuse(edge, 'direction', '"one-way" or "both"'))
      );
    const bothWays = values.flag(edge, 'bothWays');
    return values.flag(edge, 'oneWay') ?? (bothWays === undefined ? edge.directed : !bothWays);
  }

  /** One figure for all priorities, or eight. */
  private unreserved(edge: GraphEdge, unit?: string): unknown[] | undefined {
    const eight = this.values.text(edge, 'unreservedBandwidth')?.split(/\s+/).map(Number);
    if (eight?.length === 8 && eight.every((bits) => bits >= 0 && bits < Infinity)) return eight;
    const one = this.values.bandwidth(edge, 'unreservedBandwidth', unit);
    return one === undefined ? undefined : Array<unknown>(8).fill(one);
  }

  private metric(edge: GraphEdge, field: Field): number | undefined {
    const metric = this.values.number(edge, field, 0, Math.floor(U32 / this.metricScale));
    return metric && Math.max(1, Math.round(metric * this.metricScale));
  }

  /** Routers know whole metrics only. Scaling them all keeps the best paths, where rounding would not. */
  private findMetricScale(): number {
    const fields = ['igpMetric', 'reverseMetric', 'teMetric'] as const;
    const metrics = this.edges.flatMap((edge) => fields.map((field) => this.values.number(edge, field, 0, U32) ?? 0));
    const largest = metrics.reduce((most, metric) => Math.max(most, metric), 0);
    const areWhole = (scale: number) =>
      metrics.every((metric) => Number.isInteger(Number((metric * scale).toPrecision(15))));
    if (areWhole(1)) return 1;
    let scale = 1;
    while (scale < MOST_METRIC_SCALE && !areWhole(scale) && 10 * scale * largest <= U32) scale *= 10;
    this.warn(`some metrics are fractions; all were multiplied by ${scale} and rounded`);
    return scale;
  }

  private time(edge: GraphEdge, field: Field): number | undefined {
    return this.values.microseconds(edge, field, () => {
      if (!this.assumedUnits.has(field)) {
        // No link takes over a second.
        const isLarge = this.edges.some((other) => Number(this.values.quantity(other, field, 'a time')?.number) > 1000);
        const [unit, { title }] = [isLarge ? 'µs' : 'ms', this.values.columns[field]!];
        this.assumedUnits.set(field, unit);
        this.warn(`"${title}" has no unit; assumed ${unit}. To choose, title it "${title} (ms)" or "${title} (us)"`);
      }
      return this.assumedUnits.get(field)!;
    });
  }

  private delayOfDistance(edge: GraphEdge): number | undefined {
    const distance = this.values.number(edge, 'distance', 0, 1e6, /^(|km|mi|miles)$/i);
    if (distance === undefined) return undefined;
    const isMiles = /^mi/i.test(this.values.quantity(edge, 'distance', '')!.unit);
    const { title } = this.values.columns.distance!;
    this.warn(
      `delay is worked out from "${title}" in ${isMiles ? 'miles' : 'km'}, at ${FIBRE_US_PER_KM} µs for each km`,
    );
    return Math.round(distance * (isMiles ? KM_PER_MILE : 1) * FIBRE_US_PER_KM);
  }
}

function outOfLan({ id, reverse, from, to, area, reason }: WrittenLink): WrittenLink {
  return { id, reverse, from, to, area, reason };
}

export function requireEnds(edges: GraphEdge[], ids: Set<string | undefined>): void {
  for (const { source, target, place } of edges) {
    const stranger = [source, target].find((end) => !ids.has(end));
    if (stranger !== undefined) throw faultAt(place, `${quoted(stranger)} is not the id of a node`);
  }
}
