// What one peer has been told, and the updates that bring it level with the TED. It is pure, and works on demand, so a
// slow peer costs a set of node ids and never a queue.
import type { Link } from '../../ted/model.js';
import { Snapshot } from '../../ted/snapshot.js';
import { MAX_MESSAGE_BYTES } from './codec/message.js';
import { encodeNlri } from './codec/nlri.js';
import { encodeAttribute, type Route } from './codec/route.js';
import { END_OF_RIB, type Update } from './codec/update.js';
import { type Originator, routesOf } from './originate.js';

/** An UPDATE needs fewer bytes than this besides its NLRI and its BGP-LS attribute. */
const UPDATE_OVERHEAD = 80;

export type PathAttributes = Pick<Update, 'nextHop' | 'asPath' | 'localPreference'>;

const asText = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');

export class Advertiser {
  private snapshot = Snapshot.of();
  private readonly linksFrom = new Map<string, Set<string>>();
  /** By node id: each NLRI with its attribute, as sent. */
  private readonly sent = new Map<string, Map<string, string>>();
  /** By NLRI: the node that announced it last. An IS-IS router keeps its NLRIs when its id in the TED changes. */
  private readonly announcers = new Map<string, string>();
  private readonly outdated = new Set<string>();
  private inProgress: Iterator<Update | undefined> | undefined;
  private hasSentEndOfRib = false;

  constructor(
    private readonly originator: Originator,
    private readonly path: PathAttributes,
    private readonly onUnfit: (nodeId: string) => void,
  ) {}

  /** Notes which nodes' routes the snapshot may have changed. */
  follow(snapshot: Snapshot): void {
    const { nodes, links, prefixes } = snapshot.changesSince(this.snapshot);
    this.snapshot = snapshot;
    for (const { id, before, after } of links) {
      if (before) this.linksFrom.get(before.from)?.delete(id);
      if (after) this.linksFrom.set(after.from, (this.linksFrom.get(after.from) ?? new Set<string>()).add(id));
      for (const link of [before, after]) if (link) this.outdated.add(link.from);
    }
    for (const { before, after } of prefixes) this.outdated.add((after ?? before)!.node);
    for (const { id } of nodes) {
      // Its neighbours' link routes name it too.
      this.outdated.add(id);
      for (const { to } of this.linksOf(id)) this.outdated.add(to);
    }
  }

  /** One small step of work: the next update, "working" when that step found nothing to send, or "level". */
  next(): Update | 'working' | 'level' {
    const step = this.inProgress?.next();
    if (step && !step.done) return step.value ?? 'working';
    this.inProgress = undefined;
    for (const id of this.outdated) {
      this.outdated.delete(id);
      this.inProgress = this.updatesFor(id);
      return 'working';
    }
    if (this.hasSentEndOfRib) return 'level';
    this.hasSentEndOfRib = true;
    return END_OF_RIB;
  }

  private linksOf(id: string): Link[] {
    return [...(this.linksFrom.get(id) ?? [])].map((linkId) => this.snapshot.links.get(linkId)!);
  }

  private *updatesFor(id: string): Generator<Update | undefined> {
    const node = this.snapshot.nodes.get(id);
    const [before, after] = [this.sent.get(id) ?? new Map<string, string>(), new Map<string, string>()];
    for (const route of node ? routesOf(this.snapshot, node, this.linksOf(id), this.originator) : []) {
      const encoded = encode(route);
      if (!encoded) this.onUnfit(id);
      if (!encoded || after.has(asText(encoded.nlri))) continue;
      const [key, value] = [asText(encoded.nlri), asText(encoded.linkState)];
      after.set(key, value);
      const isKnown = before.get(key) === value && this.announcers.get(key) === id;
      this.announcers.set(key, id);
      yield isKnown
        ? undefined
        : { type: 'update', announced: [encoded.nlri], withdrawn: [], linkState: encoded.linkState, ...this.path };
    }
    for (const key of before.keys()) {
      if (after.has(key) || this.announcers.get(key) !== id) continue;
      this.announcers.delete(key);
      yield { type: 'update', announced: [], withdrawn: [Buffer.from(key, 'latin1')] };
    }
    if (after.size > 0) this.sent.set(id, after);
    else this.sent.delete(id);
    if (this.linksFrom.get(id)?.size === 0) this.linksFrom.delete(id);
  }
}

/** Undefined where the route or one of its values does not fit. With an attribute left out it would mislead. */
function encode(route: Route): { nlri: Uint8Array; linkState: Uint8Array } | undefined {
  try {
    const [nlri, linkState] = [encodeNlri(route), encodeAttribute(route)];
    return UPDATE_OVERHEAD + nlri.length + linkState.length <= MAX_MESSAGE_BYTES ? { nlri, linkState } : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
