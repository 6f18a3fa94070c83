// The main thread's end of the OSPF listeners: it keeps the merged database of each instance, and feeds the TED.
import type { Log } from '../../../base/log.js';
import { builtFile } from '../../../base/package.js';
import type { FeedOpener } from '../../../ted/facts.js';
import { formatIpv4 } from '../../../wire/address.js';
import { bytesOf } from '../../../wire/octets.js';
import { type Fault, type ListenerThread, startThread } from '../../live/thread.js';
import { LsdbFeed, type Viewpoint } from '../feed.js';
import type { Instance } from '../lsa/codec.js';
import { readLsaHeader } from '../lsa/header.js';
import { Lsdb, type Place, type StoredLsa } from '../lsdb.js';
import type { OspfVersion } from '../packet/model.js';
import type { InterfaceSettings } from './settings.js';

/** Lists of plain values cross between threads many times faster than objects. */
export interface LsaColumns {
  octets: string[];
  places: Place[];
  receivedMs: Float64Array;
}

export interface Update {
  instance: Instance;
  installed: LsaColumns;
  withdrawn: LsaColumns;
  /** Absent while more LSAs follow. */
  viewpoint?: Viewpoint;
}

export function startListeners(
  version: OspfVersion,
  interfaces: InterfaceSettings[],
  { ted, log }: { ted: FeedOpener; log: Log },
): Promise<ListenerThread<InterfaceSettings>> {
  const publisher = new Publisher(ted);
  const entry = builtFile('src/feeds/ospf/live/instance.js');
  return startThread(entry, { version, interfaces }, log, (update: Update, nowMs) => publisher.publish(update, nowMs));
}

export class Publisher {
  private readonly feeds = new Map<number, LsdbFeed>();
  /** Whether these are malformed is known at no cost once they have been published. */
  private unchecked: StoredLsa[] = [];

  constructor(private readonly ted: FeedOpener) {}

  publish({ instance, installed, withdrawn, viewpoint }: Update, nowMs: number): Fault[] {
    const feed = this.feedOf(instance);
    const { database } = feed;
    const headerOf = (octets: string) => readLsaHeader(bytesOf(octets), instance.version);
    withdrawn.octets.forEach((octets, at) => {
      const lsa = database.get(withdrawn.places[at]!, headerOf(octets));
      if (lsa) database.remove(lsa);
    });
    installed.octets.forEach((octets, at) => {
      const { lsa, former } = database.put(installed.places[at]!, headerOf(octets), octets, installed.receivedMs[at]!);
      if (former && lsa.hasBodyOf(former)) return;
      feed.noteInstalled(lsa, former);
      this.unchecked.push(lsa);
    });
    if (!viewpoint) return [];
    // The mirrors age everything else. A grace period ends even in a topology that is stale.
    database.age(nowMs, (lsa) => !lsa.isGrace);
    feed.publish(nowMs, viewpoint);
    const faults = this.unchecked.filter(({ fault }) => fault !== undefined).map(faultOf);
    this.unchecked = [];
    return faults;
  }

  private feedOf(instance: Instance): LsdbFeed {
    if (!this.feeds.has(instance.instanceId))
      this.feeds.set(instance.instanceId, new LsdbFeed(this.ted, new Lsdb(instance), 'live'));
    return this.feeds.get(instance.instanceId)!;
  }
}

function faultOf({ header: { type, linkStateId, advertisingRouter }, place, fault }: StoredLsa): Fault {
  const name = `type ${type} LSA ${formatIpv4(linkStateId)} of ${formatIpv4(advertisingRouter)}`;
  return { link: place.link, message: `${name} is malformed: ${fault}` };
}
