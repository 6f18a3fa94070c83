import type { Reason } from './answer.js';
import type { Constraints } from './constraints.js';
import { findCut } from './cut.js';
import { findRelaxations } from './relax.js';
import { isSegmentRouted } from './request.js';
import { findRoutes, isRefuted, type Steps } from './search.js';

const MAX_BLOCKING_LINKS = 200;

const REFUSED_BY: Record<string, string> = {
  bandwidth: 'too little unreserved bandwidth',
  overloaded: 'an overloaded router',
  bidirectional: 'no way back',
  algorithm: 'not being in the algorithm',
  to: 'not routing IPv6',
  setup: 'not routing IPv6',
};

function describeRefusal({ objective, bounded, request }: Constraints, field: string): string {
  if (field !== 'unknownMetrics') return REFUSED_BY[field] ?? field;
  const needed = new Set<string>([objective, ...bounded].filter((metric) => metric !== 'algorithm'));
  if (request.bounds?.utilizationPercent !== undefined) needed.add('utilisation');
  return `a metric that is not advertised (${[...needed].join(' or ')})`;
}

/** Why a request is proved to have no path. Finding relaxations takes further searches, so it can be left out. */
export function* explain(constraints: Constraints, withRelaxations: boolean): Steps<Reason> {
  const cause = yield* findCause(constraints);
  const isHopeless = cause.code === 'disconnected';
  const relaxations = withRelaxations && !isHopeless ? yield* findRelaxations(constraints) : [];
  const message = relaxations[0] ? `${cause.message}; ${relaxations[0].message}` : cause.message;
  return Object.assign(cause, { message, relaxations });
}

function* findCause(constraints: Constraints): Steps<Omit<Reason, 'relaxations'>> {
  const { request, legs, bounded, via } = constraints;
  const ends = ({ from, to } = legs[0]!): string => `from ${from.name ?? from.id} to ${to.name ?? to.id}`;
  for (const leg of legs) {
    const cuts = leg.ends.map((to) => findCut(constraints, { ...leg, to }));
    const cut = cuts.find((each) => each?.length) ?? [];
    if (cuts.includes(undefined)) continue;
    if (cut.length === 0) return { code: 'disconnected', message: `no usable links lead ${ends(leg)}` };
    const causes = [...new Set(cut.map(({ field }) => field))].map((field) => {
      const count = cut.filter((link) => link.field === field).length;
      return `${count} ${count === 1 ? 'link' : 'links'} for ${describeRefusal(constraints, field)}`;
    });
    const message = `every way ${ends(leg)} crosses a refused link: ${causes.join(', ')}`;
    return { code: 'links-refused', message, blockingLinks: cut.slice(0, MAX_BLOCKING_LINKS) };
  }

  // The links allow a path. The cause is the first demand on the path as a whole that leaves none.
  const unpaired = `no two paths ${ends()} that meet the constraints are ${request.disjoint}-disjoint`;
  if (via.length === 0 && bounded.length === 0 && !isSegmentRouted(request))
    return { code: 'not-disjoint', message: unpaired };
  const single = { ...request, disjoint: undefined, allowWeaker: undefined, count: undefined };
  // With `ecmp`, whether the bandwidth fits is known only for a whole list.
  const hasShares = request.ecmp === true && constraints.bandwidth > 0;
  const weightless = { ...constraints, request: single, bandwidth: hasShares ? 0 : constraints.bandwidth };
  const loose = { ...weightless, request: { ...single, setup: undefined, ecmp: undefined } };
  const bounds = bounded.map((metric) => `${metric} <= ${request.bounds![metric]}`).join(' and ');
  const suspects: [isPresent: boolean, Reason['code'], string, Constraints][] = [
    [
      via.length > 0,
      'waypoints',
      `no loop-free path ${ends()} passes the waypoints in order`,
      { ...loose, bounded: [] },
    ],
    [bounded.length > 0, 'bounds', `no path ${ends()} has ${bounds}`, loose],
    [
      isSegmentRouted(request),
      'segments',
      request.ecmp
        ? `no list of the advertised SIDs ${ends()} keeps every branch to the constraints, within the head end's segment depth`
        : `no path ${ends()} can be forced with the advertised SIDs, within the head end's segment depth`,
      weightless,
    ],
    [
      hasShares,
      'shares',
      `every segment list ${ends()} puts more of the bandwidth on some link than is free there`,
      { ...constraints, request: single },
    ],
    [request.disjoint !== undefined, 'not-disjoint', unpaired, constraints],
  ];
  const present = suspects.filter(([isPresent]) => isPresent);
  for (const [, code, message, weakened] of present.slice(0, -1))
    if (isRefuted(yield* findRoutes(weakened))) return { code, message };
  const [, code, message] = present.at(-1)!;
  return { code, message };
}
