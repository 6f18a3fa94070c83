// All the printed LSPs of one TED. They fill the same databases as a capture's do.
import type { FeedOpener } from '../../../ted/facts.js';
import { LsdbFeed } from '../../isis/feed.js';
import type { Lsdb } from '../../isis/lsdb.js';
import type { LinkEnds, LspContent } from '../../isis/lsp/model.js';
import { isFirstFragment, nodeIdOf, systemIdOf } from '../../isis/packet/ids.js';
import { COMMANDS, quoted, some, type Warn } from '../commands.js';
import { openerFor } from '../feeds.js';
import type { PrintedDatabase, PrintedLsp } from './cursor.js';
import { StandIns } from './stand-ins.js';
import { Directory, inferSystemIds, isSystemId, type System, systemsOf } from './system-ids.js';

interface Level {
  title: string;
  feed: LsdbFeed;
  lsdb: Lsdb;
  printed: PrintedDatabase[];
}

const isBlank = ({ content, lifetimeSeconds }: PrintedLsp): boolean =>
  lifetimeSeconds > 0 &&
  Object.values(content).every((value) => (Array.isArray(value) ? value.length === 0 : typeof value !== 'string'));

const hasTe = ({ content }: PrintedLsp): boolean =>
  content.neighbors.some(
    ({ attributes, applicationEntries }) => applicationEntries ?? Object.keys(attributes).length > 0,
  );

export class PrintedIsis {
  private readonly levels = new Map<string, Level>();
  /** Undefined for a name that several systems have. */
  private readonly idsByName = new Map<string, string | undefined>();
  private readonly standIns = new StandIns();
  /** By VRF. */
  private readonly firstInstances = new Map<string | undefined, string | undefined>();

  constructor(private readonly ted: FeedOpener) {}

  addHostname(systemId: string, name: string): void {
    const isShared = this.idsByName.has(name) && this.idsByName.get(name) !== systemId;
    this.idsByName.set(name, isShared ? undefined : systemId);
  }

  /** Returns how many LSPs had content. */
  add(database: PrintedDatabase, warn: Warn): number {
    const { vrf, level, vendor } = database;
    const lsps = database.lsps.filter((lsp) => !isBlank(lsp));
    if (lsps.every(({ lifetimeSeconds }) => lifetimeSeconds === 0)) {
      warn(`the LSPs are listed without their content: paste ${quoted(COMMANDS[vendor]?.isis)}`);
      return 0;
    }
    this.firstInstances.set(vrf, this.firstInstances.get(vrf) ?? database.instance);
    const instance = database.instance === this.firstInstances.get(vrf) ? undefined : database.instance;
    const title = ['IS-IS', instance, vrf && `in VRF ${vrf}`, `level ${level}`].filter(Boolean).join(' ');
    if (!this.levels.has(title)) {
      const feed = new LsdbFeed(this.standIns.hiddenFrom(openerFor(this.ted, { vrf, instance })), level, 'show');
      this.levels.set(title, { title, feed, lsdb: feed.addDatabase(), printed: [] });
    }
    this.levels.get(title)!.printed.push({ ...database, lsps });
    return lsps.length;
  }

  publish(hasTeDatabase: boolean, warn: Warn): void {
    const systems = new Map(
      [...this.levels.values()].flatMap(({ printed }) => printed.map((one) => [one, systemsOf(one)] as const)),
    );
    // A system ID that one database gives also names that router in the others.
    const learn = (list: System[]): void => list.forEach(({ id, name }) => id && this.addHostname(id, name));
    const recall = (list: System[]): void => list.forEach((system) => (system.id ??= this.idsByName.get(system.name)));
    for (const step of [learn, recall, inferSystemIds, learn, recall]) for (const list of systems.values()) step(list);

    for (const level of this.levels.values()) {
      const unclear = new Set<string>();
      const lsps = new Map<string, PrintedLsp>();
      for (const database of level.printed)
        for (const lsp of this.withIds(systems.get(database)!, unclear)) keep(lsps, lsp);
      const { feed, lsdb, printed, title } = level;
      lsdb.clear();
      for (const [id, lsp] of lsps) lsdb.install({ ...lsp, id }, lsp.content, 0);
      lsdb.freeze();
      // Where some router did not mark its own LSP, nothing can be called unreachable.
      const printers = printed.map(
        (one) => systems.get(one)!.find((system) => system.lsps.some(({ isOwn }) => isOwn))?.id,
      );
      feed.setVantages(printers.includes(undefined) ? [] : (printers as string[]));
      feed.publish(0);
      for (const gap of gapsOf(lsps, printed[0]!.vendor, unclear)) warn(`${title}: ${this.standIns.named(gap)}`);
    }
    const withLinks = [...systems.keys()].filter(({ lsps }) =>
      lsps.some(({ content }) => content.neighbors.length > 0),
    );
    if (withLinks[0] && !hasTeDatabase && !withLinks.some(({ lsps }) => lsps.some(hasTe)))
      warn(
        `IS-IS: LSPs but no TE, so no bandwidth, delay or colours: if the routers advertise any, paste ${quoted(COMMANDS[withLinks[0].vendor]?.isis)}`,
      );
  }

  /** Copies of one database's LSPs, with a system ID or its stand-in for every name. */
  private withIds(systems: System[], unclear: Set<string>): PrintedLsp[] {
    const namesakes = new Map<string, number>();
    for (const system of systems.filter(({ id }) => !id)) {
      const ordinal = (namesakes.get(system.name) ?? 0) + +(system.lsps[0]!.suffix === '.00-00');
      namesakes.set(system.name, ordinal);
      system.id = this.standIns.idFor(ordinal > 1 ? `${system.name} ${ordinal}` : system.name);
    }
    const directory = new Directory(systems);
    return systems.flatMap((from) => {
      const idOf = (name: string, clues?: Parameters<Directory['find']>[2]): string => {
        if (isSystemId(name)) return name.toLowerCase();
        const found = directory.find(name, from, clues);
        if (found.length > 1) unclear.add(name);
        if (found.length === 1) return found[0]!.id!;
        return (
          (found.length === 0 && this.idsByName.get(name)) ||
          this.standIns.idFor(found.length > 1 ? `${name} unclear` : name)
        );
      };
      const withId = <T extends LinkEnds>(ends: T): T => {
        const pseudonode = ends.neighbor.slice(-3).toLowerCase();
        return {
          ...ends,
          neighbor:
            idOf(ends.neighbor.slice(0, -3), { pseudonode, remoteAddresses: ends.remoteAddresses }) + pseudonode,
        };
      };
      const towardsId = <T extends { neighbor?: string }>(sid: T): T =>
        sid.neighbor ? { ...sid, neighbor: idOf(sid.neighbor) } : sid;
      return from.lsps.map((lsp) => {
        const neighbors = lsp.content.neighbors.map(withId);
        for (const entry of neighbors) {
          entry.adjacencySids &&= entry.adjacencySids.map(towardsId);
          entry.srv6Sids &&= entry.srv6Sids.map(towardsId);
        }
        return {
          ...lsp,
          name: from.id!,
          content: { ...lsp.content, neighbors, linkDetails: lsp.content.linkDetails.map(withId) },
        };
      });
    });
  }
}

/** The higher sequence number counts, and of one instance the fuller print. */
function keep(lsps: Map<string, PrintedLsp>, lsp: PrintedLsp): void {
  const held = lsps.get(lsp.name + lsp.suffix);
  const sizeOf = ({ content }: PrintedLsp): number => JSON.stringify(content).length;
  if (!held || (lsp.sequence - held.sequence || sizeOf(lsp) - sizeOf(held)) >= 0) lsps.set(lsp.name + lsp.suffix, lsp);
}

function* gapsOf(lsps: Map<string, PrintedLsp>, vendor: string, unclear: Set<string>): Iterable<string> {
  const { isis, hostnames } = COMMANDS[vendor] ?? {};
  const live = [...lsps].filter(([, { lifetimeSeconds }]) => lifetimeSeconds > 0);
  const contents: LspContent[] = live.map(([, { content }]) => content);
  const neighbors = contents.flatMap((content) => content.neighbors);
  const present = new Set(live.flatMap(([id]) => (isFirstFragment(id) ? nodeIdOf(id) : [])));
  const absent = [...neighbors.map(({ neighbor }) => neighbor), ...live.map(([id]) => nodeIdOf(id))].filter(
    (id) => !present.has(id),
  );
  const unmatched = live.map(([id]) => systemIdOf(id)).filter((id) => !isSystemId(id));

  if (unclear.size > 0)
    yield `several routers are printed as ${some(unclear)}, and nothing tells which a link leads to, so those links are inactive: print the database with system IDs in place of hostnames`;
  else if (absent.length > 0 && hostnames && unmatched.length > 0)
    yield `the system IDs of ${some(unmatched)} are unknown, so the links to them are inactive: also paste ${quoted(hostnames)}`;
  else if (absent.length > 0)
    yield `no LSP of ${some(absent)}, so the links there are inactive: paste all of ${quoted(isis)}`;
  if (neighbors.length === 0) yield `no LSP lists a neighbour, so there are no links: paste all of ${quoted(isis)}`;
}
