// The model: a graphology graph, kept equal to what the feeds' facts imply by redoing only the nodes a change can reach.
import { MultiDirectedGraph } from 'graphology';
import { type Groups, groupLans, groupRouters } from './identity.js';
import { type MergedLink, mergeLinks } from './merge-links.js';
import { type Inventory, mergeNode } from './merge-node.js';
import type { Link, Node } from './model.js';
import { judgeReachability } from './reachability.js';
import { sameJson } from './same-json.js';
import type { FeedState, Speaker } from './speaker.js';
import { pairLinks } from './two-way.js';

export interface GraphEdit {
  nodes: Node[];
  links: Link[];
  removedNodes: string[];
  removedLinks: string[];
}

export class TedGraph {
  /** A vertex without a `node` is only the far end of inactive links. */
  private readonly graph = new MultiDirectedGraph<{ node?: Node }, { link: Link }>();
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
    const moved = new Set<Speaker>();
    const ids = new Set<string>();
    for (const feed of feeds) {
      if (feed.reshaped.size === 0 && !feed.vantagesChanged) continue;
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
    return this.withNeighbors(ids, moved);
  }

  /** Adds the nodes one link away, before and after the change, and the other routers on any LAN among them. */
  private withNeighbors(ids: Set<string>, moved: Set<Speaker>): Set<string> {
    const affected = new Set(ids);
    const addNeighbors = (id: string): void => {
      if (this.graph.hasNode(id)) this.graph.forEachNeighbor(id, (neighbor) => void affected.add(neighbor));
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
    const { graph } = this;
    const edit: GraphEdit = { nodes: [], links: [], removedNodes: [], removedLinks: [] };
    const leaving: MergedLink[][] = [];
    const loosened = new Set<string>();
    for (const id of ids) {
      const speakers = this.speakersOf(id);
      const links = mergeLinks(id, speakers);
      leaving.push(links);
      if (graph.hasNode(id)) {
        const kept = new Map(links.map(({ link }) => [link.id, link.to]));
        for (const gone of graph.filterOutEdges(id, (edge, { link }) => kept.get(edge) !== link.to)) {
          loosened.add(graph.target(gone));
          graph.dropEdge(gone);
          edit.removedLinks.push(gone);
        }
      }
      this.setNode(id, speakers.length > 0 ? mergeNode(id, speakers, this.inventory) : undefined, edit);
      if (speakers.length === 0) loosened.add(id);
    }
    for (const links of leaving) for (const merged of links) this.setLink(merged, edit);
    for (const id of loosened) {
      if (graph.hasNode(id) && !graph.getNodeAttribute(id, 'node') && graph.degree(id) === 0) graph.dropNode(id);
    }
    return edit;
  }

  private setNode(id: string, node: Node | undefined, edit: GraphEdit): void {
    const before = this.graph.hasNode(id) ? this.graph.getNodeAttribute(id, 'node') : undefined;
    if (sameJson(before, node)) return;
    this.graph.mergeNode(id, { node });
    if (node) edit.nodes.push(node);
    else edit.removedNodes.push(id);
  }

  private setLink({ link, speaker, index }: MergedLink, edit: GraphEdit): void {
    const { graph } = this;
    link.reverse = speaker.peers[index]?.linkIds[speaker.partners[index]!];
    // Two documents can use one id for links of different routers.
    while (graph.hasEdge(link.id) && graph.source(link.id) !== link.from) link.id += '_';
    if (graph.hasEdge(link.id)) {
      if (sameJson(graph.getEdgeAttribute(link.id, 'link'), link)) return;
      graph.setEdgeAttribute(link.id, 'link', link);
    } else {
      if (link.reason) graph.mergeNode(link.to);
      graph.addDirectedEdgeWithKey(link.id, link.from, link.to, { link });
    }
    edit.links.push(link);
  }
}
