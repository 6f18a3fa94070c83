import type { PathRequest } from '../../paths/request.js';
import type { PlannedDemand } from '../demands/resolve.js';
import { isConstrained } from './constraints.js';

/** The request of the policy that carries these demands, which share their ends. It is as strict as each of them. */
export function policyRequest(demands: PlannedDemand[]): PathRequest {
  const union = <T>(of: (demand: PlannedDemand) => T[] | undefined): T[] | undefined => {
    const all = [...new Set(demands.flatMap((demand) => of(demand) ?? []))];
    return all.length > 0 ? all : undefined;
  };
  const ifAny = <T extends object>(fields: T): T | undefined =>
    Object.values(fields).some((value) => value !== undefined) ? fields : undefined;
  const [choices = [], ...otherChoices] = demands.flatMap(({ affinity }) =>
    affinity?.includeAny?.length ? [affinity.includeAny] : [],
  );
  const common = choices.filter((bit) => otherChoices.every((others) => others.includes(bit)));
  const bounds: Record<string, number> = {};
  for (const [name, bound] of demands.flatMap((demand) => Object.entries(demand.bounds ?? {})))
    bounds[name] = Math.min(bound, bounds[name] ?? Infinity);
  return {
    from: demands[0]!.from,
    to: demands[0]!.to,
    setup: 'sr',
    ecmp: true,
    objective: 'igp',
    bandwidth: demands.reduce((sum, { bandwidth }) => sum + bandwidth, 0),
    priority: demands.reduce((strongest, { priority }) => Math.min(strongest, priority), 7),
    bounds: ifAny(bounds),
    affinity: ifAny({
      includeAny: common.length > 0 ? common : undefined,
      // A request has one choice of groups. Where the demands' choices have nothing in common, one of each is required.
      includeAll: union(({ affinity }) => [
        ...(affinity?.includeAll ?? []),
        ...(common.length > 0 ? [] : (affinity?.includeAny?.slice(0, 1) ?? [])),
      ]),
      excludeAny: union(({ affinity }) => affinity?.excludeAny),
    }),
    exclude: ifAny({
      nodes: union(({ exclude }) => exclude?.nodes),
      links: union(({ exclude }) => exclude?.links),
      srlgs: union(({ exclude }) => exclude?.srlgs),
      anomalous: demands.some(({ exclude }) => exclude?.anomalous) || undefined,
    }),
    unknownMetrics:
      demands.some(isConstrained) &&
      demands.filter(isConstrained).every(({ unknownMetrics }) => unknownMetrics === 'zero')
        ? 'zero'
        : undefined,
  };
}
