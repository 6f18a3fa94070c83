// RFC 5250 section 3.1: what a router advertises counts only while the router can be reached in that area.
import { sameJson } from '../base/same-json.js';
import type { FeedState, Speaker } from './speaker.js';

let lastSearch = 0;

/** Updates every speaker's `cutOffAreas`, and returns the speakers for which it changed. */
export function judgeReachability(feed: FeedState): Speaker[] {
  const vantages = feed.vantages.filter(({ key }) => feed.speakers.has(key));
  const cutOff = new Map<Speaker, string[]>();
  for (const area of [...new Set(vantages.map(({ area }) => area))].sort()) {
    const starts = vantages.flatMap((vantage) => (vantage.area === area ? [feed.speakers.get(vantage.key)!] : []));
    const search = markReached(starts, area);
    for (const speaker of feed.speakers.values()) {
      if (speaker.reachedBySearch === search || !isInArea(speaker, area)) continue;
      cutOff.set(speaker, [...(cutOff.get(speaker) ?? []), area]);
    }
  }

  const changed: Speaker[] = [];
  for (const speaker of feed.speakers.values()) {
    if (speaker.cutOffAreas.length === 0 && !cutOff.has(speaker)) continue;
    const areas = cutOff.get(speaker) ?? [];
    if (!sameJson(areas, speaker.cutOffAreas)) changed.push(speaker);
    speaker.cutOffAreas = areas;
  }
  return changed;
}

/** A breadth-first search over two-way links. It marks the speakers, which is far cheaper than filling a set. */
function markReached(queue: Speaker[], area: string): number {
  const search = ++lastSearch;
  for (const start of queue) start.reachedBySearch = search;
  for (const { peers, facts } of queue) {
    for (let index = 0; index < peers.length; index++) {
      const peer = peers[index];
      if (!peer || peer.reachedBySearch === search || facts.links[index]!.area !== area) continue;
      if (facts.links[index]!.outOfBand || peer.feed !== queue[0]!.feed) continue;
      peer.reachedBySearch = search;
      queue.push(peer);
    }
  }
  return search;
}

function isInArea({ facts }: Speaker, area: string): boolean {
  return facts.node.areas?.includes(area) || facts.links.some((link) => link.area === area);
}

export function areasOf({ facts }: Speaker): string[] {
  const areas = [...(facts.node.areas ?? [])];
  for (const { area } of facts.links) if (area !== undefined && !areas.includes(area)) areas.push(area);
  return areas;
}

export function isReachable(speaker: Speaker): boolean {
  const { cutOffAreas, facts } = speaker;
  return facts.node.reachable ?? (cutOffAreas.length === 0 || cutOffAreas.length < areasOf(speaker).length);
}
