// RFC 5250 section 3.1: what a router advertises counts only while the router can be reached in that area.
import { sameJson } from './same-json.js';
import type { FeedState, Speaker } from './speaker.js';

const NONE: readonly string[] = [];

/** Updates every speaker's `cutOffAreas`, and returns the speakers for which it changed. */
export function judgeReachability(feed: FeedState): Speaker[] {
  const reachedIn = new Map<string, Set<Speaker>>();
  for (const { key, area } of feed.vantages) {
    const vantage = feed.speakers.get(key);
    if (vantage) reachedIn.set(area, (reachedIn.get(area) ?? new Set<Speaker>()).add(vantage));
  }
  for (const [area, reached] of reachedIn) {
    // A set's iterator also visits what is added on the way: a breadth-first search.
    for (const { peers, facts } of reached) {
      for (let index = 0; index < peers.length; index++) {
        if (peers[index] && facts.links[index]!.area === area) reached.add(peers[index]!);
      }
    }
  }

  const changed: Speaker[] = [];
  for (const speaker of feed.speakers.values()) {
    let cutOff = NONE;
    for (const [area, reached] of reachedIn) {
      if (!reached.has(speaker) && areasOf(speaker).includes(area)) cutOff = [...cutOff, area].sort();
    }
    if (sameJson(cutOff, speaker.cutOffAreas)) continue;
    speaker.cutOffAreas = cutOff;
    changed.push(speaker);
  }
  return changed;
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
