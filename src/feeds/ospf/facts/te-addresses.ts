// An inter-AS link may name its far end by TE router address, which need not be a router ID (RFC 5392 section 3.3.2).
import { formatIpv4 } from '../../../wire/address.js';

export class TeAddresses {
  /** Only those that differ from the router's ID, which few do. */
  private readonly byRouter = new Map<number, string[]>();
  private readonly askers = new Set<number>();

  /** `onOutdated` is told of each router that may now get another answer. */
  constructor(private readonly onOutdated: (routerId: number) => void) {}

  set(routerId: number, addresses: string[]): void {
    const others = addresses.filter((address) => address !== formatIpv4(routerId));
    if (others.join() === (this.byRouter.get(routerId) ?? []).join()) return;
    if (others.length > 0) this.byRouter.set(routerId, others);
    else this.byRouter.delete(routerId);
    for (const asker of this.askers) if (asker !== routerId && this.askers.delete(asker)) this.onOutdated(asker);
  }

  /** The ID of the router with this TE address, or else the address itself. */
  routerAt(address: string, asker: number): string {
    this.askers.add(asker);
    let owner = Infinity;
    for (const [routerId, addresses] of this.byRouter)
      if (routerId < owner && addresses.includes(address)) owner = routerId;
    return owner === Infinity ? address : formatIpv4(owner);
  }
}
