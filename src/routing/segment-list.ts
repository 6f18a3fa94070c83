// Where each segment of a given list takes the traffic, for labels and for SRv6 SIDs. It is a trace, cut at the segments.
import { CairnError } from '../base/errors.js';
import type { Link } from '../ted/model.js';
import type { EndSid } from '../ted/segment-routing.js';
import type { Snapshot } from '../ted/snapshot.js';
import { EXPLICIT_NULL, indexAt, readIndex, readLabel } from './labels.js';
import { routingOf } from './routing.js';
import { unpackList } from './srv6-sids.js';
import { trace, type TraceRequest } from './trace.js';

/** Labels, top first; or the entries of an SRv6 list, first to last. */
export type Sids = (number | string)[];

/** The traffic that starts a segment at one router. Its links form no loop. */
export interface Stretch {
  from: string;
  /** Both as parts of the traffic at `from`. */
  shares: Record<string, number>;
  ends: Map<string, number>;
}

export interface Passage extends Partial<Omit<EndSid, 'sid'>> {
  /** `approach` is the way to the router of an End.X SID, and `ip` what plain routing does below the last segment. */
  kind: 'prefix' | 'adjacency' | 'approach' | 'ip';
  sid?: number | string;
  prefix?: string;
  index?: number;
  algorithm?: number;
  /** An adjacency SID with a backup route. */
  backup?: boolean;
  /** One for each router at which it may start. */
  stretches: Stretch[];
}

export interface FollowedList {
  passages: Passage[];
  /** By link id, its part of the traffic. */
  shares: Map<string, number>;
  ends: string[];
}

type Step = Omit<Passage, 'stretches'> & { stretch: Stretch };

/** The most that an MSD can state. */
const MAX_DEPTH = 255;
const MAX_KEPT_STRETCHES = 50_000;
/** Many lists share their segments. */
const kept = new WeakMap<Snapshot, Map<string, Stretch | undefined>>();

/** Undefined where any of the traffic is dropped or loops. */
export function routedStretch(snapshot: Snapshot, request: TraceRequest): Stretch | undefined {
  const known = kept.get(snapshot) ?? new Map<string, Stretch | undefined>();
  const key = JSON.stringify(request);
  if (known.size >= MAX_KEPT_STRETCHES) known.clear();
  if (!known.has(key)) kept.set(snapshot, known.set(key, traceStretch(snapshot, request)));
  return known.get(key);
}

function traceStretch(snapshot: Snapshot, request: TraceRequest): Stretch | undefined {
  try {
    const { status, shares, ends } = trace(snapshot, request);
    if (status === 'dropped' || status === 'loop') return undefined;
    return { from: request.from, shares, ends: new Map(ends.map(({ node, share }) => [node, share])) };
  } catch (error) {
    if (error instanceof CairnError) return undefined;
    throw error;
  }
}

/** Each way is one link, or two across a LAN. */
function spreadOver(from: string, ways: Link[][]): Stretch {
  const stretch: Stretch = { from, shares: {}, ends: new Map() };
  for (const way of ways) {
    const { to } = way.at(-1)!;
    for (const { id } of way)
      stretch.shares[id] = 1 / ways.length + (Object.hasOwn(stretch.shares, id) ? stretch.shares[id]! : 0);
    stretch.ends.set(to, 1 / ways.length + (stretch.ends.get(to) ?? 0));
  }
  return stretch;
}

export function labelStep(snapshot: Snapshot, from: string, label: number): Step | undefined {
  if (label === EXPLICIT_NULL[4] || label === EXPLICIT_NULL[6])
    return { kind: 'prefix', sid: label, stretch: { from, shares: {}, ends: new Map([[from, 1]]) } };
  const routing = routingOf(snapshot);
  const meaning = readLabel(routing.book(), routing.numbering.nodeIndex.get(from)!, label);
  if (meaning?.kind === 'adjacency') {
    const ways = meaning.hops.map(({ arc, lanArc }) =>
      [arc, ...(lanArc === undefined ? [] : [lanArc])].map((it) => routing.links[it]!),
    );
    const backup = ways.every(([link]) =>
      link!.adjacencySids!.some((sid) => sid.backup && (sid.label ?? label) === label),
    );
    return { kind: 'adjacency', sid: label, backup, stretch: spreadOver(from, ways) };
  }
  const stretch = meaning && routedStretch(snapshot, { from, to: meaning.prefix.split('/')[0]!, labels: [label] });
  return stretch && { ...meaning, sid: label, stretch };
}

/** What each router that the traffic has reached does next. */
function stepsOf(snapshot: Snapshot, sids: Sids): ((from: string) => Step | undefined)[] {
  return unpackList(snapshot, sids).flatMap((entry) => {
    if (typeof entry === 'number') return (from) => labelStep(snapshot, from, entry);
    const { adjacency, ...meaning } = entry;
    const { sid, algorithm } = meaning;
    const route = (from: string): Step | undefined => {
      const stretch = routedStretch(snapshot, { from, to: sid, algorithm });
      return stretch && { kind: adjacency ? 'approach' : 'prefix', ...meaning, stretch };
    };
    if (!adjacency) return route;
    const { link, neighbor, backup } = adjacency;
    const cross = (from: string): Step | undefined => {
      const beyond = routingOf(snapshot).links.find((out) => out?.from === link.to && out.to === neighbor);
      const isUp = from === link.from && !link.reason && (neighbor === undefined || beyond !== undefined);
      const stretch = spreadOver(from, [beyond ? [link, beyond] : [link]]);
      return isUp ? { kind: 'adjacency', ...meaning, backup, stretch } : undefined;
    };
    return [route, cross];
  });
}

/** The routers at which the traffic is once these segments are done. */
export function routersAfter(snapshot: Snapshot, from: string, sids: Sids): string[] {
  return stepsOf(snapshot, sids).reduce(
    (reached, take) => [...new Set(reached.flatMap((at) => [...(take(at)?.stretch.ends.keys() ?? [])]))],
    [from],
  );
}

/** From one router to a router or an address. Undefined where a SID is unknown, or any of the traffic is lost. */
export function followList(snapshot: Snapshot, from: string, to: string, sids: Sids): FollowedList | undefined {
  if (sids.length === 0 || sids.length > MAX_DEPTH || snapshot.nodes.get(from)?.kind !== 'router') return undefined;
  const below = (at: string): Step | undefined => {
    const stretch = routedStretch(snapshot, { from: at, to });
    return stretch && { kind: 'ip', stretch };
  };
  const [passages, shares] = [[] as Passage[], new Map<string, number>()];
  const add = (sums: Map<string, number>, key: string, part: number): unknown =>
    sums.set(key, part + (sums.get(key) ?? 0));
  let reached = new Map([[from, 1]]);
  for (const take of [...stepsOf(snapshot, sids), below]) {
    const steps = [...reached.keys()].map(take);
    if (!steps.every((step) => step !== undefined)) return undefined;
    const stretches = steps.map(({ stretch }) => stretch);
    const onward = new Map<string, number>();
    for (const stretch of stretches) {
      for (const [id, share] of Object.entries(stretch.shares)) add(shares, id, share * reached.get(stretch.from)!);
      for (const [end, share] of stretch.ends) add(onward, end, share * reached.get(stretch.from)!);
    }
    const isIdle = take === below && stretches.every((stretch) => Object.keys(stretch.shares).length === 0);
    if (!isIdle) passages.push({ ...steps[0]!, stretches });
    reached = onward;
  }
  return shares.size > 0 ? { passages, shares, ends: [...reached.keys()] } : undefined;
}

/** The algorithms of the list's prefix SIDs, whether or not they lead anywhere. Labels are read as the head end would. */
export function algorithmsOf(snapshot: Snapshot, from: string, sids: Sids): number[] {
  const routing = routingOf(snapshot);
  const [head, at] = [snapshot.nodes.get(from), routing.numbering.nodeIndex.get(from)];
  return unpackList(snapshot, sids).flatMap((sid) => {
    if (typeof sid !== 'number') return sid.algorithm;
    const index = head && indexAt(head, sid);
    return (index === undefined ? undefined : readIndex(routing.book(), at!, index)?.algorithm) ?? [];
  });
}

/** The links of the stretch that leave each node. */
function exitsOf(snapshot: Snapshot, { shares }: Stretch): Map<string, Link[]> {
  const exits = new Map<string, Link[]>();
  for (const link of Object.keys(shares).map((id) => snapshot.links.get(id)!))
    if (!exits.get(link.from)?.push(link)) exits.set(link.from, [link]);
  return exits;
}

/** The branch through these stretches on which the weights add up to most. */
export function heaviestBranch(
  snapshot: Snapshot,
  passages: Pick<Passage, 'stretches'>[],
  weightOf: (link: Link) => number = () => 0,
): { links: Link[]; sum: number } {
  type Branch = { link?: Link; rest?: Branch; sum: number };
  let onward: Map<string, Branch> | undefined;
  for (const { stretches } of passages.toReversed()) {
    const after = onward;
    const bestOf = (stretch: Stretch): [string, Branch] => {
      const [exits, best] = [exitsOf(snapshot, stretch), new Map<string, Branch>()];
      const from = (node: string): Branch => {
        if (best.has(node)) return best.get(node)!;
        best.set(node, after?.get(node) ?? { sum: 0 });
        const ways = exits
          .get(node)
          ?.map((link) => ({ link, rest: from(link.to), sum: weightOf(link) + from(link.to).sum }));
        // An unknown weight, NaN, outweighs all others.
        if (ways)
          best.set(
            node,
            ways.reduce((a, b) => (b.sum > a.sum || Number.isNaN(b.sum) ? b : a)),
          );
        return best.get(node)!;
      };
      return [stretch.from, from(stretch.from)];
    };
    onward = new Map(stretches.map(bestOf));
  }
  const [first] = onward!.values();
  const links: Link[] = [];
  for (let at = first; at?.link; at = at.rest) links.push(at.link);
  return { links, sum: first!.sum };
}
