// Names change, and pass from one router to another. An LSP keeps its request as it was written, and beside it what
// each name meant when it was first understood. Every later search goes by that.
import { CairnError } from '../base/errors.js';
import { groupBit } from '../paths/constraints.js';
import { findLinks, findNode } from '../ted/directory.js';
import type { Snapshot } from '../ted/snapshot.js';
import { canonicalAddress } from '../wire/address.js';
import type { Lsp, LspRequest, Pin } from './model.js';

interface Renaming {
  node: (name: string, isTail: boolean) => string;
  links: (name: string) => string[];
  adminGroup: (name: string) => number | string;
}

/** The one list of the fields in which a request names something. */
function renamed(request: LspRequest, { node, links, adminGroup }: Renaming): LspRequest {
  const { from, to, via, partner, exclude, affinity } = request;
  const nodes = (names?: string[]) => names?.map((name) => node(name, false));
  const groups = (names?: (number | string)[]) =>
    names?.map((name) => (typeof name === 'number' ? name : adminGroup(name)));
  const result = { ...request, from: node(from, false), to: node(to, true) };
  if (!via && !partner && !exclude && !affinity) return result;
  return {
    ...result,
    via: nodes(via),
    partner: partner && { from: partner.from && node(partner.from, false), to: partner.to && node(partner.to, true) },
    exclude: exclude && { ...exclude, nodes: nodes(exclude.nodes), links: exclude.links?.flatMap(links) },
    affinity: affinity && {
      includeAny: groups(affinity.includeAny),
      includeAll: groups(affinity.includeAll),
      excludeAny: groups(affinity.excludeAny),
    },
  };
}

/** A name that is unknown or ambiguous stays open. The search refuses it, and says in which field. */
function unlessRefused<T>(lookUp: () => T): T | undefined {
  try {
    return lookUp();
  } catch (error) {
    if (error instanceof CairnError) return undefined;
    throw error;
  }
}

const nodeCalled = (snapshot: Snapshot, name: string) => unlessRefused(() => findNode(snapshot, name));

function pinOf<Kind extends keyof Pin>(pins: Pin[], name: string, kind: Kind): Pin[Kind] | undefined {
  return pins.find((pin) => pin.name === name && pin[kind] !== undefined)?.[kind];
}

/** The pins of a request's names: those that are known already, and else what the name means on this topology. */
export function pin(snapshot: Snapshot, request: LspRequest, known: Pin[] = []): Pin[] {
  const pins = new Map<string, Pin>();
  const note = (name: string, meaning: Omit<Pin, 'name'>): unknown =>
    pins.set(name, { name, ...pins.get(name), ...meaning });
  renamed(request, {
    node(name, isTail) {
      const node = pinOf(known, name, 'node') ?? nodeCalled(snapshot, name)?.id;
      // An id needs no pin, but for a tail: once its router is gone, it would be an address to find a route to.
      if (node !== undefined && (node !== name || isTail)) note(name, { node });
      return name;
    },
    links(name) {
      const links = pinOf(known, name, 'links') ?? oneWayOfEach(snapshot, name);
      if (links.some((id) => id !== name)) note(name, { links });
      return [];
    },
    adminGroup(name) {
      const adminGroup = pinOf(known, name, 'adminGroup') ?? unlessRefused(() => groupBit(snapshot, name, ''));
      if (adminGroup !== undefined) note(name, { adminGroup });
      return name;
    },
  });
  return [...pins.values()];
}

function oneWayOfEach(snapshot: Snapshot, name: string): string[] {
  const ids = new Set<string | undefined>();
  for (const { id, reverse } of unlessRefused(() => findLinks(snapshot, name)) ?? [])
    if (!ids.has(reverse)) ids.add(id);
  return [...ids] as string[];
}

/** Of an LSP that the first release stored, only the ends are known. */
export function pinsOf(snapshot: Snapshot, { pins, request, from, to, paths }: Lsp): Pin[] {
  if (pins) return pins;
  const wasResolved = to !== request.to || paths.length > 0;
  const isRouted = to !== request.to && canonicalAddress(request.to) && nodeCalled(snapshot, request.to)?.id !== to;
  return [
    ...(from === request.from ? [] : [{ name: request.from, node: from }]),
    ...(wasResolved && !isRouted ? [{ name: request.to, node: to }] : []),
  ];
}

/** A router has another id once another protocol speaks for it, but keeps the old one as an address or system ID. */
function presentId(snapshot: Snapshot, id: string): string | undefined {
  const node = nodeCalled(snapshot, id);
  return node && (node.id === id || node.systemId === id || node.addresses?.includes(id)) ? node.id : undefined;
}

/** The LSP's request, with ids and bit numbers for its names. */
export function pinnedRequest(snapshot: Snapshot, lsp: Lsp): LspRequest {
  const pins = pinsOf(snapshot, lsp);
  return renamed(lsp.request, {
    node(name, isTail) {
      const id = pinOf(pins, name, 'node') ?? name;
      // Which of its addresses a tail is asked for by may matter.
      const keepsAddress = isTail && id !== name && canonicalAddress(name) && nodeCalled(snapshot, name)?.id === id;
      return keepsAddress ? name : id;
    },
    links(name) {
      const ids = pinOf(pins, name, 'links') ?? [name];
      // A link's id holds those of its routers, so its address may outlast it.
      return canonicalAddress(name) && !ids.some((id) => snapshot.links.get(id)) ? [name] : ids;
    },
    adminGroup: (name) => pinOf(pins, name, 'adminGroup') ?? name,
  });
}

/** What a request excludes may have left the network, and then is no obstacle. */
export function withoutAbsentExclusions(snapshot: Snapshot, request: LspRequest): LspRequest {
  const { exclude } = request;
  if (!exclude) return request;
  const nodes = exclude.nodes?.filter((name) => nodeCalled(snapshot, name));
  const links = exclude.links?.filter((name) => unlessRefused(() => findLinks(snapshot, name))?.length);
  return { ...request, exclude: { ...exclude, nodes, links } };
}

/** Refuses where a router that the LSP must reach has left the topology, so that no other can stand in for it. */
export function requirePinnedNodes(snapshot: Snapshot, lsp: Lsp): void {
  const { from, to, via = [], partner = {} } = lsp.request;
  const named = [from, to, ...via, partner.from, partner.to];
  for (const { name, node } of pinsOf(snapshot, lsp)) {
    if (node === undefined || !named.includes(name) || presentId(snapshot, node)) continue;
    const called = name === node ? node : `${node}, which was called "${name}",`;
    throw new CairnError('unknown-node', `the router ${called} is not in the topology`);
  }
}
