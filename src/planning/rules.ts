// What a demand's constraints mean for each link, as arrays for the optimiser. The path engine has the say.
import type { Rules } from '../../algorithms/placement/problem.js';
import { CairnError } from '../base/errors.js';
import { refusalOf } from '../paths/admission.js';
import type { Constraints } from '../paths/constraints.js';
import { type MetricName, toWeight, valueOf } from '../paths/metrics.js';
import type { Link } from '../ted/model.js';
import type { ResolvedDemand } from './demands/resolve.js';
import type { NumberedNetwork } from './network.js';

/** All that decides a demand's rules. Demands that agree on it share them. */
export interface Profile extends Pick<ResolvedDemand, 'affinity' | 'exclude' | 'unknownMetrics'> {
  objective: MetricName;
  bounded: MetricName[];
  utilizationPercent?: number;
  /** Absent where bandwidth is no constraint. */
  priority?: number;
  /** Whether links that are shut down, and stub and restarting routers, may be used. */
  isLastResort: boolean;
}

/** Each different set of constraints takes 16 bytes for each link. */
const MAX_RULES_TIMES_LINKS = 32_000_000;

/** The rules and metrics of one network, each worked out once. */
export class RuleBook {
  private readonly rulesByProfile = new Map<string, Rules>();
  private readonly metrics = new Map<MetricName, Float64Array>();

  constructor(private readonly network: NumberedNetwork) {}

  rules(profile: Profile): Rules {
    const key = JSON.stringify(profile);
    let rules = this.rulesByProfile.get(key);
    if (rules) return rules;
    const most = Math.floor(MAX_RULES_TIMES_LINKS / this.network.links.length);
    if (this.rulesByProfile.size >= most) {
      throw new CairnError(
        'too-large',
        `the demands have over ${most} different sets of constraints, the limit for this network`,
      );
    }
    this.rulesByProfile.set(key, (rules = rulesFor(this.network, profile)));
    return rules;
  }

  valuesOf(metric: MetricName): Float64Array {
    if (!this.metrics.has(metric)) this.metrics.set(metric, weightsOf(this.network, metric));
    return this.metrics.get(metric)!;
  }
}

function weightsOf(network: NumberedNetwork, metric: MetricName): Float64Array {
  return network.column((link) => toWeight(metric, valueOf(link, metric) ?? 0), 0);
}

function rulesFor(network: NumberedNetwork, profile: Profile): Rules {
  const { nodes, links, graph, snapshot } = network;
  const { priority, isLastResort } = profile;
  const constraints = constraintsOf(network, profile);
  const cost = weightsOf(network, profile.objective).map((weight, at) => {
    const [link, near, far] = [links[at]!, nodes[graph.tail[at]!]!, nodes[graph.head[at]!]!];
    // Asked as if the path began here: which routers carry transit is a matter for `noTransit`.
    const reverse = link.reverse === undefined ? undefined : snapshot.links.get(link.reverse);
    return refusalOf(constraints, near, link, near, far, reverse) ? Infinity : weight;
  });
  return {
    cost,
    largest: network.column((link) => (priority === undefined ? Infinity : largestOn(link, priority)), Infinity),
    noTransit: Uint8Array.from(nodes, (node) =>
      node.overloaded || (!isLastResort && (node.stubRouter || node.restarting)) ? 1 : 0,
    ),
  };
}

/** A request with no ends and no bandwidth, since each demand has its own. */
function constraintsOf({ snapshot, nodes, application }: NumberedNetwork, profile: Profile): Constraints {
  const { affinity, exclude, unknownMetrics, utilizationPercent, objective, bounded, isLastResort } = profile;
  const { includeAny = [], includeAll = [], excludeAny = [] } = affinity ?? {};
  return {
    snapshot,
    request: { ...application, exclude, unknownMetrics, bounds: { utilizationPercent } },
    bookings: undefined,
    legs: [],
    destination: { node: nodes[0]! },
    via: [],
    bandwidth: 0,
    priority: 7,
    objective,
    bounded,
    groups: { includeAny: new Set(includeAny), includeAll: new Set(includeAll), excludeAny: new Set(excludeAny) },
    excluded: { nodes: new Set(exclude?.nodes), links: new Set(exclude?.links), srlgs: new Set(exclude?.srlgs) },
    isLastResort,
  };
}

function largestOn({ unreservedBandwidth, switchingCapabilities = [] }: Link, priority: number): number {
  const lspLimits = switchingCapabilities.flatMap(({ type, maxLspBandwidth }) =>
    String(type).startsWith('psc') ? maxLspBandwidth[priority]! : [],
  );
  return Math.min(unreservedBandwidth?.[priority] ?? 0, lspLimits.length > 0 ? Math.max(...lspLimits) : Infinity);
}
