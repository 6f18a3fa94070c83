// Keeps the graph equal to what the feeds' facts imply, by redoing only the nodes that a change can reach.
import { TedGraph } from './graph.js';
import { type Groups, groupLans, groupRouters } from './identity.js';
import { mergeLinks } from './merge-links.js';
import { type Inventory, mergeNode } from './merge-node.js';
import type { Link, Node } from './model.js';
import { judgeReachability } from './reachability.js';
import { sameJson } from '../base/same-json.js';
import type { FeedState, Speaker } from './speaker.js';
import { pairLinks } from './two-way.js';

export interface GraphEdit {
  nodes: Node[];
  links: Link[];
  removedNodes: string[];
  removedLinks: string[];
}

export class GraphBuilder {
  private readonly graph = new TedGraph();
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
    for (const feed of feeds) {
      for (const { nodeId } of feed.changed) if (nodeId !== undefined) affected.add(nodeId);
      feed.settle();
    }
    return this.redo(affected);
  }

  /** Works out adjacencies, reachability and identities again. Returns the ids of the nodes that may differ. */
  private reshape(feeds: readonly FeedState[]): Set<string> {
    const isFirstLoad = this.routers.size + this.lans.size === 0;
    const moved = new Set<Speaker>();
    const ids = new Set<string>();
    for (const feed of feeds) {
      if (feed.reshaped.size === 0 && !feed.vantagesChanged) continue;
      // The links of a superseded LAN are not in the graph, so its former members are found here.
      for (const { isLan, peers } of feed.reshaped) if (isLan) for (const peer of peers) if (peer) moved.add(peer);
      pairLinks(feed);
      for (const speaker of [...feed.reshaped, ...judgeReachability(feed)]) moved.add(speaker);
    }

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
    if (feeds.some((feed) => feed.identitiesChanged)) this.routers = adopt(this.routers, groupRouters(feeds));
    this.lans = adopt(this.lans, groupLans(feeds, this.routers));

    // Until now, links towards a speaker that is new ended at its key.
    for (const { nodeId, facts } of moved) ids.add(facts.key).add(nodeId ?? facts.key);
    // A first load moves everything, and has no neighbours to add.
    return isFirstLoad ? ids : this.withNeighbors(ids, moved);
  }

  /** Adds the nodes one link away, before and after the change, and the other routers on any LAN among them. */
  private withNeighbors(ids: Set<string>, moved: Set<Speaker>): Set<string> {
    const affected = new Set(ids);
    const addNeighbors = (id: string): void => {
      for (const neighbor of this.graph.neighbors(id)) affected.add(neighbor);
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

  private redo(ids: Set<string>): GraphEdit {
    const edit: GraphEdit = { nodes: [], links: [], removedNodes: [], removedLinks: [] };
    // Every node's links get their ids before any link looks up the id of its reverse.
    const merged = [...ids].map((id) => ({ id, leaving: mergeLinks(id, this.speakersOf(id)) }));
    for (const { id, leaving } of merged) {
      const speakers = this.speakersOf(id);
      const before = this.graph.vertex(id);
      if (speakers.length === 0 && !before?.node) continue;

      let node = speakers.length > 0 ? mergeNode(id, speakers, this.inventory) : undefined;
      if (sameJson(before?.node, node)) node = before?.node;
      else if (node) edit.nodes.push(node);
      else edit.removedNodes.push(id);

      const former = before && new Map(before.links.map((link) => [link.id, link]));
      const links = leaving.map(({ link, speaker, index }) => {
        link.reverse = speaker.peers[index]?.linkIds[speaker.partners[index]!];
        const known = former?.get(link.id);
        former?.delete(link.id);
        if (known && sameJson(known, link)) return known;
        edit.links.push(link);
        return link;
      });
      for (const gone of former?.keys() ?? []) edit.removedLinks.push(gone);
      this.graph.set({ id, node, links });
    }
    return edit;
  }
}
