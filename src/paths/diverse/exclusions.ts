// What one path takes away from others that must be diverse from it.
import type { Link } from '../../ted/model.js';
import type { Snapshot } from '../../ted/snapshot.js';
import type { Path } from '../answer.js';
import type { PathRequest } from '../request.js';

/** Diverse paths never share a link, in either direction, or a LAN. */
export type Diversity = Partial<Record<'link' | 'node' | 'srlg', boolean>>;

export interface Exclusions {
  nodes: string[];
  links: string[];
  srlgs: number[];
}

/** A path's ends, and its links on every branch. */
export type Footprint = Pick<Path, 'nodes' | 'links' | 'shares'>;

export const isDiverse = ({ link, node, srlg }: Diversity): boolean => [link, node, srlg].includes(true);

export const endsOf = ({ nodes }: Footprint): string[] => [nodes[0]!, nodes.at(-1)!];

export function linksOf(snapshot: Snapshot, { links, shares }: Footprint): Link[] {
  return (shares ? Object.keys(shares) : links).flatMap((id) => snapshot.links.get(id) ?? []);
}

/** A duct is shared whichever application it is advertised for. */
export function srlgsOf({ srlgs = [], applicationAttributes = [] }: Link): number[] {
  return [...srlgs, ...applicationAttributes.flatMap((attributes) => attributes.srlgs ?? [])];
}

/** `ends` are the other path's, which it may share where they are ends of this one too. */
export function risksOf(snapshot: Snapshot, path: Footprint, diversity: Diversity, ends: string[]): Exclusions {
  const links = linksOf(snapshot, path);
  const isTaken = (id: string): boolean =>
    snapshot.nodes.get(id)?.kind === 'network' ||
    (diversity.node === true && !(ends.includes(id) && endsOf(path).includes(id)));
  return {
    nodes: [...new Set(links.flatMap(({ from, to }) => [from, to]))].filter(
      (id) => snapshot.nodes.get(id) && isTaken(id),
    ),
    links: links.map(({ id }) => id),
    srlgs: diversity.srlg ? links.flatMap(srlgsOf) : [],
  };
}

/** One thing that the path uses and should not: a risk group if there is one, since that rules out the most. */
export function firstCrossing(snapshot: Snapshot, path: Footprint, risks: Exclusions): Exclusions | undefined {
  const links = linksOf(snapshot, path);
  const none = { nodes: [], links: [], srlgs: [] };
  const srlg = links.flatMap(srlgsOf).find((number) => risks.srlgs.includes(number));
  if (srlg !== undefined) return { ...none, srlgs: [srlg] };
  const node = links.flatMap(({ from, to }) => [from, to]).find((id) => risks.nodes.includes(id));
  if (node !== undefined) return { ...none, nodes: [node] };
  const link = links.find(({ id, reverse = id }) => risks.links.includes(id) || risks.links.includes(reverse));
  return link && { ...none, links: [link.id] };
}

export function firstShared(
  snapshot: Snapshot,
  a: Footprint,
  b: Footprint,
  diversity: Diversity,
): Exclusions | undefined {
  return firstCrossing(snapshot, b, risksOf(snapshot, a, diversity, endsOf(b)));
}

export function united(all: Partial<Exclusions>[]): Exclusions {
  return {
    nodes: [...new Set(all.flatMap(({ nodes = [] }) => nodes))],
    links: [...new Set(all.flatMap(({ links = [] }) => links))],
    srlgs: [...new Set(all.flatMap(({ srlgs = [] }) => srlgs))],
  };
}

export function excluding(request: PathRequest, ...all: Exclusions[]): PathRequest {
  return { ...request, exclude: { ...request.exclude, ...united([request.exclude ?? {}, ...all]) } };
}
