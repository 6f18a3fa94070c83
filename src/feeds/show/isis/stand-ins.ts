// Most routers never print the system ID behind a hostname. The database needs one, so it gets a stand-in, which is
// turned back into the name on the way to the TED.
import type { Advertisement, Feed, FeedOpener, NodeFacts } from '../../../ted/facts.js';

/** As long as a system ID, and like no hostname. */
const STAND_IN = /\{\d{12}\}/g;

export class StandIns {
  private readonly ids = new Map<string, string>();
  private readonly names = new Map<string, string>();
  /** The database's key behind each key that the TED got. */
  private readonly keys = new Map<string, string>();

  idFor(hostname: string): string {
    if (!this.ids.has(hostname)) {
      const id = `{${String(this.ids.size).padStart(12, '0')}}`;
      const name = hostname.replace(/[^\w.-]/g, '-');
      const isTaken = this.keys.has(name);
      this.ids.set(hostname, id);
      this.names.set(id, isTaken ? `${name}-${this.ids.size}` : name);
      this.keys.set(this.names.get(id)!, id);
    }
    return this.ids.get(hostname)!;
  }

  named(text: string): string {
    return text.includes('{') ? text.replace(STAND_IN, (id) => this.names.get(id) ?? id) : text;
  }

  /** The way to a TED that is to see no stand-in. */
  hiddenFrom(ted: FeedOpener): FeedOpener {
    const original = (key: string): string => this.keys.get(key) ?? key;
    return {
      openFeed: ({ advertisements: list, ...options }) => {
        const feed = ted.openFeed({
          ...options,
          advertisements: (behind) =>
            this.withNames(
              list!(
                behind && {
                  key: original(behind.key),
                  link: behind.link && { ...behind.link, to: original(behind.link.to) },
                },
              ),
            ),
        });
        return {
          set: (facts) => feed.set(this.factsWithNames(facts)),
          delete: (key) => feed.delete(this.named(key)),
          setVantages: (vantages) => feed.setVantages(vantages.map((one) => ({ ...one, key: this.named(one.key) }))),
          setStale: (stale) => feed.setStale(stale),
        } satisfies Feed;
      },
    };
  }

  private *withNames(advertisements: Iterable<Advertisement>): Iterable<Advertisement> {
    for (const one of advertisements) yield JSON.parse(this.named(JSON.stringify(one))) as Advertisement;
  }

  private factsWithNames(facts: NodeFacts): NodeFacts {
    const { node, links } = facts;
    const key = this.named(facts.key);
    this.keys.set(key, facts.key);
    if (node.systemId && this.names.has(node.systemId)) {
      node.name ??= key;
      node.systemId = undefined;
      // In place of the system ID, the hostname joins the router's levels and instances.
      facts.identities.push(`hostname ${key}`);
    }
    node.id = this.named(node.id);
    const withName = <T extends { neighbor?: string }>(sid: T): T =>
      sid.neighbor ? { ...sid, neighbor: this.named(sid.neighbor) } : sid;
    for (const link of links) {
      link.to = this.named(link.to);
      link.adjacencySids &&= link.adjacencySids.map(withName);
      link.srv6Sids &&= link.srv6Sids.map(withName);
    }
    return { ...facts, key };
  }
}
