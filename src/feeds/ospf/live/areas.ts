// One OSPF instance on all its interfaces: their mirrors, and what the main thread is to hear of them.
import { DEFAULT_REJOIN_SECONDS, Uplink } from '../../live/uplink.js';
import { Uplinks } from '../../live/uplinks.js';
import type { Instance } from '../lsa/codec.js';
import { compareInstances } from '../lsa/header.js';
import { isLive, MAX_LSAS, type StoredLsa } from '../lsdb.js';
import { Mirror } from './mirror.js';
import type { LsaColumns, Update } from './publisher.js';
import type { InterfaceSettings } from './settings.js';
import { parseIpv4 } from '../../../wire/address.js';

export interface Attachment {
  mirror: Mirror;
  uplink: Uplink<StoredLsa>;
}

export class Areas {
  readonly uplinks = new Uplinks<StoredLsa>((a, b) => compareInstances(a.header, b.header));
  private readonly mirrors: Mirror[] = [];
  private readonly kinds = new Map<number | string, number>();

  constructor(
    private readonly instance: Instance,
    private readonly maxLsas = MAX_LSAS,
  ) {}

  attach({ rejoinSeconds = DEFAULT_REJOIN_SECONDS }: InterfaceSettings): Attachment {
    const { maxLsas, kinds, uplinks } = this;
    const onChange = (lsa?: StoredLsa, former?: StoredLsa): void => {
      const { header, key } = (lsa ?? former)!;
      uplinks.merge.touch(uplink, header.advertisingRouter, key);
    };
    const mirror = new Mirror(this.instance, { maxLsas, kinds, onChange });
    const uplink = new Uplink(mirror, rejoinSeconds);
    this.mirrors.push(mirror);
    uplinks.all.push(uplink);
    return { mirror, uplink };
  }

  update(nowMs: number): Update {
    const { uplinks, mirrors } = this;
    // A copy that is out of sync hears no refreshes, so it does not age.
    for (const mirror of mirrors) if (mirror.synchronization()) mirror.database.age(nowMs);
    uplinks.judge(nowMs);
    const { installed, withdrawn, isPartial } = uplinks.merge.take();
    const peerings = mirrors.flatMap(({ floodings, lastPeering }) => [
      ...[...floodings].map(({ peering }) => peering),
      ...(lastPeering ? [lastPeering] : []),
    ]);
    const heard = uplinks.inUse.flatMap(({ vantages, areas }) =>
      vantages.map((routerId) => ({ routerId: routerId as number, areaId: parseIpv4(areas[0]!) })),
    );
    const duplicates = uplinks.duplicates(nowMs) as number[];
    const listeners = peerings.map(({ routerId }) => routerId);
    return {
      instance: this.instance,
      installed: columnsOf(installed.filter(isLive)),
      withdrawn: columnsOf([...withdrawn, ...installed.filter((lsa) => !isLive(lsa))]),
      viewpoint: isPartial ? undefined : { heard, listeners, stale: uplinks.isStale, duplicates },
    };
  }
}

function columnsOf(lsas: StoredLsa[]): LsaColumns {
  return {
    octets: lsas.map(({ octets }) => octets),
    places: lsas.map(({ place }) => place),
    receivedMs: Float64Array.from(lsas, ({ receivedMs }) => receivedMs),
  };
}
