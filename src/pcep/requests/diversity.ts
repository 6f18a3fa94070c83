// Paths that share no link, router or risk group, for SVEC sets and disjoint associations.
import type { Path } from '../../paths/answer.js';
import type { PathRequest } from '../../paths/request.js';
import type { Snapshot } from '../../ted/snapshot.js';
import type { Diversity } from '../codec/objects.js';
import type { Exclusions } from './xro.js';
import { destinationAt } from './addresses.js';

/** The search for a set that the engine cannot take whole tries this many paths for each request, and this many searches. */
const ALTERNATIVES = 8;
const MAX_SEARCHES = 128;

/** The paths of an answer; none for no path. */
export type Search = (request: PathRequest) => Promise<Path[]>;

export function isDiverse({ link, node, srlg }: Diversity): boolean {
  return [link, node, srlg].includes(true);
}

/** What a path takes away from others that must be diverse from it. `ends` are the other's, which may be shared. */
export function risksOf(snapshot: Snapshot, path: Path, diversity: Diversity, ends: string[]): Exclusions {
  const isSharedEnd = (id: string): boolean => ends.includes(id) && (id === path.nodes[0] || id === path.nodes.at(-1));
  const isLan = (id: string): boolean => snapshot.nodes.get(id)?.kind === 'network';
  const links = path.links.flatMap((id) => snapshot.links.get(id) ?? []);
  return {
    nodes: path.nodes.filter((id) => snapshot.nodes.get(id) && (isLan(id) || (diversity.node && !isSharedEnd(id)))),
    links: links.map(({ id }) => id),
    srlgs: diversity.srlg ? links.flatMap((link) => link.srlgs ?? []) : [],
  };
}

export function areDiverse(snapshot: Snapshot, a: Path, b: Path, diversity: Diversity): boolean {
  return !crosses(snapshot, b, risksOf(snapshot, a, diversity, [b.nodes[0]!, b.nodes.at(-1)!]));
}

export function crosses(snapshot: Snapshot, path: Path, { nodes, links, srlgs }: Exclusions): boolean {
  const isShared = (id: string): boolean => {
    const link = snapshot.links.get(id);
    return (
      links.includes(id) ||
      links.includes(link?.reverse ?? id) ||
      (link?.srlgs ?? []).some((srlg) => srlgs.includes(srlg))
    );
  };
  return path.nodes.some((id) => nodes.includes(id)) || path.links.some(isShared);
}

export function excluding(request: PathRequest, ...all: Exclusions[]): PathRequest {
  const { nodes = [], links = [], srlgs = [] } = request.exclude ?? {};
  const united = <T>(own: T[], others: T[][]): T[] => [...new Set([...own, ...others.flat()])];
  const exclude = {
    ...request.exclude,
    nodes: united(
      nodes,
      all.map((it) => it.nodes),
    ),
    links: united(
      links,
      all.map((it) => it.links),
    ),
    srlgs: united(
      srlgs,
      all.map((it) => it.srlgs),
    ),
  };
  return { ...request, exclude };
}

/** One path for each request, or undefined. Diversity is never weakened. */
export async function diversePaths(
  snapshot: Snapshot,
  requests: PathRequest[],
  diversity: Diversity,
  search: Search,
): Promise<Path[] | undefined> {
  const [first, second] = requests;
  const constraints = (request: PathRequest): string => JSON.stringify({ ...request, from: 0, to: 0 });
  if (first && second && requests.length === 2 && constraints(first) === constraints(second)) {
    // The engine's pair is exact. It keeps routers or risk groups apart; where both are asked for, one may give both.
    const levels = (['srlg', 'node'] as const).filter((level) => diversity[level]);
    for (const disjoint of levels.length > 0 ? levels : (['link'] as const)) {
      const pair = await search({ ...first, disjoint, partner: { from: second.from, to: second.to } });
      if (pair.length === 0) return undefined;
      if (areDiverse(snapshot, pair[0]!, pair[1]!, diversity)) return pair;
    }
  }
  let searches = 0;
  const extend = async (chosen: Path[]): Promise<Path[] | undefined> => {
    const request = requests[chosen.length];
    if (!request) return chosen;
    const ends = [request.from, request.to].map((end) => destinationAt(snapshot, end)?.id ?? end);
    const risks = chosen.map((path) => risksOf(snapshot, path, diversity, ends));
    if (
      ++searches > MAX_SEARCHES ||
      risks.some(({ nodes }) => [...ends, ...(request.via ?? [])].some((id) => nodes.includes(id)))
    )
      return undefined;
    const count = chosen.length === requests.length - 1 ? 1 : ALTERNATIVES;
    for (const path of await search({ ...excluding(request, ...risks), count })) {
      const complete = await extend([...chosen, path]);
      if (complete) return complete;
    }
    return undefined;
  };
  return extend([]);
}
