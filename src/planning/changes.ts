// What-if edits. They make a new snapshot, so live state cannot be touched.
import { z } from 'zod';
import { CairnError } from '../base/errors.js';
import { atOnce, type Pausable } from '../base/turns.js';
import { requireLinks, requireNode } from '../ted/directory.js';
import type { Link, Node } from '../ted/model.js';
import { isRouted, type Snapshot } from '../ted/snapshot.js';
import { asAdvertised, bandwidthInputSchema, bitsPerSecond } from '../base/units.js';

const MAX_CHANGES_IN_LIST = 1000;

const name = z.string().min(1).max(512);
const u32 = z.int().min(0).max(0xffffffff);
const listOf = <T extends z.ZodType>(item: T) => z.array(item).max(MAX_CHANGES_IN_LIST).optional();

export const elementsSchema = z
  .strictObject({
    nodes: listOf(name),
    links: listOf(name).describe('By id, address or ends; both directions'),
    srlgs: listOf(u32),
  })
  .meta({ id: 'Elements' });

const linkEditSchema = z
  .strictObject({
    link: name,
    oneWay: z.boolean().optional().describe('Change the named direction alone'),
    teMetric: u32.optional(),
    igpMetric: u32.optional(),
    delayUs: z.number().nonnegative().optional(),
    capacity: bandwidthInputSchema.optional().describe('The new reservable bandwidth; what is reserved stays reserved'),
  })
  .meta({ id: 'LinkEdit' });

export const changesSchema = z
  .strictObject({
    fail: elementsSchema.optional(),
    drain: elementsSchema.optional().describe('A drained link is shut down gracefully; a router carries no transit'),
    set: listOf(linkEditSchema),
  })
  .meta({ id: 'Changes', description: 'What-if edits, made on a copy of the topology' });

export type Elements = z.infer<typeof elementsSchema>;
export type Changes = z.infer<typeof changesSchema>;
type LinkEdit = z.infer<typeof linkEditSchema>;

/** The snapshot as it would be after the changes. A name that fits nothing is refused. */
export const applyChanges = (snapshot: Snapshot, changes: Changes): Snapshot => atOnce(changing(snapshot, changes));

export function* changing(snapshot: Snapshot, { fail = {}, drain = {}, set = [] }: Changes): Pausable<Snapshot> {
  const nodes = new Map<string, Node>();
  const links = new Map<string, Link>();
  const editNode = (node: Node, edit: Partial<Node>) =>
    nodes.set(node.id, { ...(nodes.get(node.id) ?? node), ...edit });
  const editLink = (link: Link, edit: Partial<Link>) =>
    links.set(link.id, { ...(links.get(link.id) ?? link), ...edit });

  set.forEach((edit, index) => {
    const field = `changes.set[${index}]`;
    const named = requireLinks(snapshot, edit.link, `${field}.link`);
    for (const link of edit.oneWay ? named.filter(({ from }) => from === named[0]!.from) : named) {
      // A link out of a LAN costs nothing and constrains nothing.
      if (snapshot.nodes.get(link.from)?.kind !== 'network') editLink(link, editedAttributes(link, edit, field));
    }
  });

  yield;
  const drained = resolve(snapshot, drain, 'changes.drain');
  yield;
  for (const link of drained.links) editLink(link, { shuttingDown: true });
  for (const node of drained.nodes) editNode(node, { overloaded: true });

  yield;
  const failed = resolve(snapshot, fail, 'changes.fail');
  yield;
  for (const node of failed.nodes) editNode(node, { reachable: false });
  for (const link of failed.links.concat(linksAt(snapshot, failed.nodes))) {
    if (isRouted(link)) editLink(link, { reason: 'failed' });
    yield;
  }
  return snapshot.with({ nodes: nodes.values(), links: links.values(), isHypothetical: true });
}

function resolve(snapshot: Snapshot, elements: Elements, field: string): { nodes: Node[]; links: Link[] } {
  const { nodes = [], links = [], srlgs = [] } = elements;
  return {
    nodes: nodes.map((text, index) => requireNode(snapshot, text, `${field}.nodes[${index}]`)),
    links: [
      ...links.flatMap((text, index) => requireLinks(snapshot, text, `${field}.links[${index}]`)),
      ...linksInGroups(snapshot, srlgs, `${field}.srlgs`),
    ],
  };
}

/** A cut fibre takes both directions, even where only one end advertises the group. */
export function linksInGroups(snapshot: Snapshot, srlgs: number[], field: string): Link[] {
  if (srlgs.length === 0) return [];
  const wanted = new Set(srlgs);
  const members = [...snapshot.links].filter((link) => link.srlgs?.some((srlg) => wanted.has(srlg)));
  const found = new Set(members.flatMap((link) => link.srlgs!));
  const missing = srlgs.findIndex((srlg) => !found.has(srlg));
  if (missing >= 0) {
    const at = `${field}[${missing}]`;
    throw new CairnError('unknown-name', `${at}: no link is in SRLG ${srlgs[missing]}`, { field: at });
  }
  return members.flatMap((link) => requireLinks(snapshot, link.id, field));
}

function linksAt(snapshot: Snapshot, nodes: Node[]): Link[] {
  const ids = new Set(nodes.map((node) => node.id));
  return ids.size === 0 ? [] : [...snapshot.links].filter((link) => ids.has(link.from) || ids.has(link.to));
}

function editedAttributes(link: Link, edit: LinkEdit, field: string): Partial<Link> {
  const attributes = edit.capacity === undefined ? {} : resized(link, asAdvertised(bitsPerSecond(edit.capacity)));
  for (const metric of ['teMetric', 'igpMetric', 'delayUs'] as const) {
    if (edit[metric] !== undefined) attributes[metric] = edit[metric];
  }
  const { igpMetric } = edit;
  if (igpMetric !== undefined && link.scopes) attributes.scopes = link.scopes.map((scope) => ({ ...scope, igpMetric }));
  if (Object.keys(attributes).length > 0) return attributes;
  throw new CairnError('invalid-request', `${field}: give teMetric, igpMetric, delayUs or capacity`, { field });
}

/** By a resized link's unreserved figures, which cannot fall below 0: what they would be if they could. */
const unclamped = new WeakMap<number[], number[]>();

/** Less than 0 where a link has been made smaller than what is reserved on it. */
export function headroomOf({ unreservedBandwidth }: Link, priority: number): number | undefined {
  return unreservedBandwidth && (unclamped.get(unreservedBandwidth) ?? unreservedBandwidth)[priority];
}

function resized(link: Link, capacity: number): Partial<Link> {
  const before = link.reservableBandwidth ?? link.maxBandwidth ?? 0;
  const shifted = (link.unreservedBandwidth ?? Array<number>(8).fill(before)).map((free) =>
    asAdvertised(free + capacity - before),
  );
  const unreservedBandwidth = shifted.map((free) => Math.max(0, free));
  unclamped.set(unreservedBandwidth, shifted);
  return {
    reservableBandwidth: capacity,
    // The ratio by which the link may be overbooked stays.
    maxBandwidth: before > 0 ? asAdvertised(((link.maxBandwidth ?? before) * capacity) / before) : capacity,
    unreservedBandwidth,
  };
}
