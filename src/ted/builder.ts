// Keeps the graph equal to what the feeds' facts imply, by redoing only the nodes that a change can reach.
import { type Groups, groupLans, groupRouters } from './identity.js';
import { mergeLinks } from './merge-links.js';
import { type Inventory, mergeNode, mergePrefixes } from './merge-node.js';
import type { Link, Node } from './model.js';
import { groupPrefixes, type PrefixGroup } from './prefixes.js';
import { judgeReachability } from './reachability.js';
import { sameJson } from '../base/same-json.js';
import type { FeedState, Speaker } from './speaker.js';
import { pairAcrossFeeds, pairLinks, unpairAcrossFeeds } from './two-way.js';

export interface GraphEdit {
  nodes: Node[];
  links: Link[];
  prefixes: PrefixGroup[];
  removedNodes: string[];
  removedLinks: string[];
  removedPrefixes: string[];
}

interface Vertex {
  node: Node;
  /** The links that leave it. */
  links: Link[];
  prefixes: PrefixGroup[];
}

export class GraphBuilder {
  private readonly vertices = new Map<string, Vertex>();
  /** By node, those with a link to it. A first load has no use for this, so it is made at the first change. */
  private predecessors: Map<string, Set<string>> | undefined;
  private pairedAcrossFeeds = new Set<Speaker>();
  private routers: Groups = new Map();
  private lans: Groups = new Map();

  constructor(private readonly inventory: Inventory) {}

  speakersOf(id: string): Speaker[] {
    return this.routers.get(id) ?? this.lans.get(id) ?? [];
  }

  /** Takes in the changes of the feeds, which come in order of preference, and returns what differs as a result. */
  update(feeds: readonly FeedState[]): GraphEdit {
    const affected = feeds.some((feed) => feed.reshaped.size > 0 || feed.vantagesChanged)
      ? this.reshape(feeds)
      : new Set<string>();
    const narrowed = new Map<string, Set<string>>();
    for (const feed of feeds) {
      for (const speaker of feed.changed) this.addChanged(speaker, affected, narrowed);
      feed.settle();
    }
    return this.redo(affected, narrowed);
  }

  /** Most changes are of one link's attributes. `narrowed` has, by node, the only neighbours whose links need redoing. */
  private addChanged(speaker: Speaker, affected: Set<string>, narrowed: Map<string, Set<string>>): void {
    const { nodeId, changedLinks } = speaker;
    if (nodeId === undefined) return;
    // A document chooses its links' ids, so those towards different neighbours may clash.
    const isDescribed = ({ feed }: Speaker): boolean => feed.options.protocol === 'document';
    if (!affected.has(nodeId) && !this.speakersOf(nodeId).some(isDescribed)) narrowed.set(nodeId, new Set());
    affected.add(nodeId);
    for (const index of changedLinks ?? []) narrowed.get(nodeId)?.add(speaker.farIdOf(index));
  }

  /** Works out adjacencies, reachability and identities again. Returns the ids of the nodes that may differ. */
  private reshape(feeds: readonly FeedState[]): Set<string> {
    const isFirstLoad = this.routers.size + this.lans.size === 0;
    const moved = new Set(unpairAcrossFeeds(this.pairedAcrossFeeds));
    const ids = new Set<string>();
    for (const feed of feeds) {
      if (feed.reshaped.size === 0 && !feed.vantagesChanged) continue;
      pairLinks(feed);
      for (const speaker of [...feed.reshaped, ...judgeReachability(feed)]) moved.add(speaker);
    }
    this.pairedAcrossFeeds = pairAcrossFeeds(feeds);
    for (const speaker of this.pairedAcrossFeeds) moved.add(speaker);

    const adopt = (before: Groups, after: Groups): Groups => {
      const differs = (id: string, group: Speaker[], other: Groups): boolean =>
        other.get(id)?.length !== group.length || other.get(id)!.some((speaker, rank) => speaker !== group[rank]);
      for (const [id, group] of before) {
        if (!differs(id, group, after)) continue;
        ids.add(id);
        for (const speaker of group) {
          moved.add(speaker);
          if (speaker.nodeId === id) speaker.nodeId = undefined;
        }
      }
      for (const [id, group] of after) {
        if (!differs(id, group, before)) continue;
        for (const speaker of group) moved.add(speaker);
        for (const speaker of group) speaker.nodeId = id;
      }
      return after;
    };
    if (feeds.some((feed) => feed.identitiesChanged))
      this.routers = adopt(this.routers, groupRouters(feeds, this.inventory.sameRouters));
    const inDoubt = (): Speaker[] => [...this.lans.values()].flat().filter(({ isInDoubt }) => isInDoubt);
    const doubted = new Set(inDoubt());
    this.lans = adopt(this.lans, groupLans(feeds, this.routers));
    for (const lan of inDoubt()) if (!doubted.delete(lan)) moved.add(lan);
    for (const lan of doubted) moved.add(lan);

    // Until now, links towards a speaker that is new ended at its key.
    for (const { nodeId, facts, feed } of moved) ids.add(nodeId ?? facts.key).add(feed.qualify(facts.key));
    // A first load moves everything, and has no neighbours to add.
    return isFirstLoad ? ids : this.withNeighbors(ids, moved);
  }

  /** Adds the nodes one link away, before and after the change, and the other routers on any LAN among them. */
  private withNeighbors(ids: Set<string>, moved: Set<Speaker>): Set<string> {
    const affected = new Set(ids);
    const addNeighbors = (id: string): void => {
      for (const { to } of this.vertices.get(id)?.links ?? []) affected.add(to);
      for (const from of this.predecessorsOf(id)) affected.add(from);
    };
    const addNamed = ({ facts, feed, peers }: Speaker): void => {
      facts.links.forEach(({ to }, index) => affected.add((peers[index] ?? feed.speakers.get(to))?.nodeId ?? to));
    };
    ids.forEach(addNeighbors);
    moved.forEach(addNamed);
    for (const id of [...affected]) {
      if (!this.lans.has(id)) continue;
      addNeighbors(id);
      this.lans.get(id)!.forEach(addNamed);
    }
    return affected;
  }

  private predecessorsOf(id: string): Iterable<string> {
    if (!this.predecessors) {
      this.predecessors = new Map();
      for (const [from, { links }] of this.vertices) this.relink(from, [], links);
    }
    return this.predecessors.get(id) ?? [];
  }

  private relink(from: string, before: Link[], after: Link[]): void {
    const { predecessors } = this;
    if (!predecessors) return;
    for (const { to } of before)
      if (predecessors.get(to)?.delete(from) && predecessors.get(to)!.size === 0) predecessors.delete(to);
    for (const { to } of after) if (!predecessors.get(to)?.add(from)) predecessors.set(to, new Set([from]));
  }

  private redo(ids: Set<string>, narrowed: Map<string, Set<string>>): GraphEdit {
    const edit: GraphEdit = {
      nodes: [],
      links: [],
      prefixes: [],
      removedNodes: [],
      removedLinks: [],
      removedPrefixes: [],
    };
    const speakersOf = (id: string): Speaker[] => this.speakersOf(id);
    // Every node's links get their ids before any link looks up the id of its reverse.
    const merged = [...ids].map((id) => ({ id, leaving: mergeLinks(id, speakersOf, narrowed.get(id)) }));
    for (const { id, leaving } of merged) {
      const speakers = speakersOf(id);
      const before = this.vertices.get(id);
      if (speakers.length === 0 && !before) continue;

      for (const { link, speaker, index } of leaving)
        link.reverse = speaker.peers[index]?.linkIds[speaker.partners[index]!];
      const nodes = speakers.length > 0 ? [mergeNode(id, speakers, this.inventory)] : [];
      const [node] = reconcile(before && [before.node], nodes, edit.nodes, edit.removedNodes);
      const towards = narrowed.get(id);
      const redone = towards ? before?.links.filter(({ to }) => towards.has(to)) : before?.links;
      const links = reconcile(
        redone,
        leaving.map(({ link }) => link),
        edit.links,
        edit.removedLinks,
      );
      if (towards) for (const link of before?.links ?? []) if (!towards.has(link.to)) links.push(link);
      const groups = groupPrefixes(id, mergePrefixes(speakers));
      const prefixes = reconcile(before?.prefixes, groups, edit.prefixes, edit.removedPrefixes);
      if (!towards) this.relink(id, before?.links ?? [], links);
      if (node) this.vertices.set(id, { node, links, prefixes });
      else this.vertices.delete(id);
    }
    return edit;
  }
}

/** Notes what differs. A record that is the same keeps its identity, by which snapshots are compared. */
function reconcile<T extends { id: string }>(
  before: T[] | undefined,
  after: T[],
  changed: T[],
  removed: string[],
): T[] {
  const former = before && new Map(before.map((record) => [record.id, record]));
  const kept = after.map((record) => {
    const known = former?.get(record.id);
    former?.delete(record.id);
    if (known && sameJson(known, record)) return known;
    changed.push(record);
    return record;
  });
  for (const gone of former?.keys() ?? []) removed.push(gone);
  return kept;
}
