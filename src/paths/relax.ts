// Changes to a request that give it a path. Each one offered has been tried.
import type { Link } from '../ted/model.js';
import { asAdvertised, formatBandwidth } from '../base/units.js';
import { asSeenBy } from './admission.js';
import type { Path, Relaxation } from './answer.js';
import { type Constraints, resolveRequest } from './constraints.js';
import { METRIC_OF_OBJECTIVE, type MetricName } from './metrics.js';
import { isSegmentRouted, OBJECTIVES, type PathRequest } from './request.js';
import { findRoutes, pathsOf, type Steps } from './search.js';
import { viewOf } from './view.js';

/** A longer list is dropped whole rather than tried item by item. */
const MAX_ITEMS_TRIED = 6;

interface Trial {
  paths: Path[];
  links: Link[];
  /** No path is better by its objective: none is left out as a last resort or as a weaker pair, or for want of time. */
  isBest: boolean;
}

type Tightened = Omit<Relaxation, 'fields'> & Partial<Relaxation>;

interface Loosening {
  field: string;
  /** The request without the constraint. */
  drop: (request: PathRequest) => PathRequest;
  message: string;
  /** For a number: the objective that finds its best value, and the request with the value that some paths achieve. */
  objective?: PathRequest['objective'];
  tighten?: (trial: Trial) => Tightened | undefined;
}

export function* findRelaxations(constraints: Constraints): Steps<Relaxation[]> {
  const { snapshot, bookings } = constraints;
  const sparesSome = hasLastResorts(snapshot);
  function* tryOut(request: PathRequest): Steps<Trial | undefined> {
    const resolved = resolveRequest(snapshot, { ...request, count: undefined }, bookings);
    const found = yield* findRoutes(resolved);
    const { proved, isLastResort } = found;
    const paths = pathsOf(resolved, found).flat();
    const links = paths
      .flatMap(({ shares, links }) => (shares ? Object.keys(shares) : links))
      .map((id) => asSeenBy(resolved, snapshot.links.get(id)!));
    const isBest = proved && !request.allowWeaker && (isLastResort || !sparesSome);
    return paths.length > 0 ? { paths, links, isBest } : undefined;
  }

  const loosenings = looseningsOf(constraints);
  const relaxations: Relaxation[] = [];
  for (const { field, drop, message, objective, tighten } of loosenings) {
    const request = drop(constraints.request);
    const found = yield* tryOut(request);
    if (!found) continue;
    const best = objective && (yield* tryOut({ ...request, objective, margin: undefined }));
    const tight = tighten?.(best ?? { ...found, isBest: false });
    relaxations.push({ fields: [field], ...(tight && (yield* tryOut(tight.request)) ? tight : { message, request }) });
  }
  if (relaxations.length > 0 || loosenings.length < 2) return relaxations;

  // No single change is enough: drop everything, then put back whatever can stay.
  const without = (dropped: Loosening[]): PathRequest =>
    dropped.reduce((request, { drop }) => drop(request), constraints.request);
  let dropped = loosenings;
  if (!(yield* tryOut(without(dropped)))) return [];
  for (const candidate of loosenings) {
    const fewer = dropped.filter((other) => other !== candidate);
    if (yield* tryOut(without(fewer))) dropped = fewer;
  }

  // Figures that fit together: those of the best paths for the first number that had to go.
  const loose = without(dropped);
  const objective = dropped.find((each) => each.objective)?.objective;
  const witness = yield* tryOut({ ...loose, objective: objective ?? loose.objective });
  const figures = dropped.map((each) => witness && each.tighten?.({ ...witness, isBest: false }));
  const tight = dropped.reduce((request, { field }, index) => withFieldOf(figures[index], field, request), loose);
  const fits = tight !== loose && (yield* tryOut(tight));
  const messages = dropped.map(({ message }, index) =>
    ((fits && figures[index]?.message) || message).replace('possible ', ''),
  );
  const fields = dropped.flatMap(({ field }, index) => (fits && figures[index]?.fields) || field);
  return [
    { fields: [...new Set(fields)], message: `possible ${messages.join(' and ')}`, request: fits ? tight : loose },
  ];
}

/** The request, with the one field that a tightening sets. */
function withFieldOf(tightened: Tightened | undefined, field: string, request: PathRequest): PathRequest {
  if (!tightened) return request;
  const { bandwidth, bounds, setup, msd } = tightened.request;
  const [group, member] = field.split('.') as [string, keyof NonNullable<typeof bounds>];
  if (group === 'bounds') return withMember(request, group, member, bounds?.[member]);
  return group === 'bandwidth' ? { ...request, bandwidth } : { ...request, setup, msd };
}

function hasLastResorts(snapshot: Constraints['snapshot']): boolean {
  const { specialCount, nodes, links } = viewOf(snapshot);
  return (
    specialCount > 0 &&
    (nodes.some((node) => node?.stubRouter || node?.restarting) || links.some((link) => link?.shuttingDown))
  );
}

type Group = 'affinity' | 'exclude' | 'bounds' | 'gmpls';

function withMember(request: PathRequest, group: Group, member: string, value: unknown): PathRequest {
  const members = Object.entries({ ...request[group], [member]: value }).filter(([, kept]) => kept !== undefined);
  return { ...request, [group]: members.length > 0 ? Object.fromEntries(members) : undefined };
}

function looseningsOf(constraints: Constraints): Loosening[] {
  const { request, bandwidth, bounded } = constraints;
  const all: Loosening[] = [];
  const add = (field: string, message: string, edit: Partial<PathRequest>, more?: Partial<Loosening>): void =>
    void all.push({ field, message: `possible ${message}`, drop: (original) => ({ ...original, ...edit }), ...more });
  const addMember = (group: Group, member: string, more?: Partial<Loosening>): void =>
    add(
      `${group}.${member}`,
      `without ${group}.${member}`,
      {},
      { drop: (original) => withMember(original, group, member, undefined), ...more },
    );

  // It gives up nothing that was asked for, so it comes first.
  if (isSegmentRouted(request) && !request.ecmp && !request.bidirectional)
    add('ecmp', 'if segments may spread over equal-cost routes', {}, { drop: spreading });
  if (bandwidth > 0)
    add(
      'bandwidth',
      'without bandwidth',
      { bandwidth: undefined },
      { objective: 'bandwidth', tighten: (trial) => narrower(request, trial) },
    );
  for (const metric of bounded) {
    const objective = OBJECTIVES.find((name) => METRIC_OF_OBJECTIVE[name] === metric);
    addMember('bounds', metric, { objective, tighten: (trial) => looserBound(request, metric, objective!, trial) });
  }
  if (request.bounds?.utilizationPercent !== undefined)
    addMember('bounds', 'utilizationPercent', { tighten: ({ links }) => busier(request, links) });

  for (const group of ['affinity', 'exclude', 'gmpls'] as const) {
    for (const [member, value] of Object.entries(request[group] ?? {}) as [string, unknown][]) {
      const items = Array.isArray(value) ? (value as (string | number)[]) : undefined;
      if (!value || items?.length === 0 || member === 'switching') continue;
      if (!items || items.length > MAX_ITEMS_TRIED || member === 'includeAny') addMember(group, member);
      else
        for (const item of new Set(items))
          addMember(group, member, {
            message: `possible without ${group === 'exclude' ? 'excluding' : member} ${item}`,
            drop: dropItem(group, member, item),
          });
    }
  }
  for (const waypoint of request.via ?? []) {
    add(
      'via',
      `without the waypoint ${waypoint}`,
      {},
      { drop: (original) => ({ ...original, via: original.via!.filter((other) => other !== waypoint) }) },
    );
  }
  if (request.disjoint && !request.allowWeaker) add('allowWeaker', 'with a less disjoint pair', { allowWeaker: true });
  if (request.disjoint)
    add('disjoint', 'as a single path', { disjoint: undefined, partner: undefined, allowWeaker: undefined });
  if (request.bidirectional) add('bidirectional', 'in one direction', { bidirectional: undefined });
  if (request.algorithm) add('algorithm', `without algorithm ${request.algorithm}`, { algorithm: undefined });
  if (request.sidProtection === 'required' || request.sidProtection === 'forbidden')
    add('sidProtection', `with SIDs that are ${request.sidProtection === 'required' ? 'not ' : ''}protected`, {
      sidProtection: undefined,
    });
  if (request.ecmp && request.msd !== undefined)
    add('msd', 'with more segments', {}, { drop: deepest, tighten: ({ paths }) => deeper(request, paths) });
  if (isSegmentRouted(request))
    add(
      'setup',
      'without segment routing',
      {
        setup: undefined,
        msd: undefined,
        ecmp: undefined,
        margin: undefined,
        algorithm: undefined,
        sidProtection: undefined,
      },
      { tighten: ({ paths }) => (request.ecmp ? undefined : deeper(request, paths)) },
    );
  if (request.unknownMetrics !== 'zero')
    add('unknownMetrics', 'if unknown metrics count as zero', { unknownMetrics: 'zero' });
  return all;
}

/** Where several changes are tried together, another may have dropped segment routing. */
const spreading = (request: PathRequest): PathRequest =>
  isSegmentRouted(request) ? { ...request, ecmp: true } : request;

/** The widest margin finds the shortest list. */
function deepest(request: PathRequest): PathRequest {
  const margin = request.objective === 'bandwidth' ? undefined : Number.MAX_SAFE_INTEGER;
  return request.ecmp ? { ...request, msd: 255, margin } : request;
}

function dropItem(group: Group, member: string, item: string | number): Loosening['drop'] {
  return (request) => {
    const rest = (request[group] as Record<string, unknown[]> | undefined)?.[member]?.filter((other) => other !== item);
    return withMember(request, group, member, rest?.length ? rest : undefined);
  };
}

function narrower(request: PathRequest, { paths, isBest }: Trial): Tightened | undefined {
  const widest = Math.min(...paths.map(({ metrics }) => metrics.bandwidth ?? 0));
  // A round figure that a router would advertise as the same reads better, and fits as well.
  const round = Number(widest.toPrecision(6));
  const bandwidth = asAdvertised(round) === widest ? round : widest;
  if (bandwidth === 0) return undefined;
  const shown = formatBandwidth(inFourDigits(bandwidth, Math.floor));
  return { message: isBest ? `at most ${shown} fits` : `possible with ${shown}`, request: { ...request, bandwidth } };
}

/** Rounded to the side on which it still works when it is typed back. */
function inFourDigits(value: number, round: (digits: number) => number): number {
  const [digits, exponent] = value.toExponential(10).split('e');
  return Number(`${round(Number((1000 * Number(digits)).toFixed(7)))}e${Number(exponent) - 3}`);
}

/** Never below the value, unlike the usual four digits, so that it works when it is typed back. */
function showBound(metric: MetricName, value: number): string {
  if (metric === 'lossPercent') return `${inFourDigits(value, Math.ceil)} %`;
  if (!metric.endsWith('Us')) return `${value}`;
  return value < 1000 ? `${value} µs` : `${value / 1000} ms`;
}

function looserBound(request: PathRequest, metric: MetricName, word: string, { paths, isBest }: Trial): Tightened {
  const value = Math.max(...paths.map(({ metrics }) => metrics[metric] ?? 0));
  const shown = showBound(metric, value);
  const name = { te: 'TE cost', igp: 'IGP cost', hops: 'number of hops' }[word] ?? word;
  // For several paths the search minimised their sum, so the greater of them is a bound that works, not the least.
  const message =
    isBest && paths.length === 1 ? `the least ${name} is ${shown}` : `possible with a ${name} of ${shown}`;
  return { message, request: withMember(request, 'bounds', metric, value) };
}

function busier(request: PathRequest, links: Link[]): Tightened {
  const percent = Math.ceil(
    Math.max(...links.map((link) => (100 * (link.utilizedBandwidth ?? 0)) / (link.maxBandwidth || Infinity))),
  );
  return {
    message: `possible at ${percent} % utilisation`,
    request: withMember(request, 'bounds', 'utilizationPercent', percent),
  };
}

function deeper(request: PathRequest, paths: Path[]): Tightened | undefined {
  const msd = Math.max(
    ...paths.map(({ segments, compressedSids }) => (compressedSids ?? segments)?.length ?? Infinity),
  );
  return request.msd !== undefined && msd <= 255
    ? { fields: ['msd'], message: `possible with ${msd} segments`, request: { ...request, msd } }
    : undefined;
}
