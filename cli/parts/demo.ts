import { DEMO_INSTANCE, PORTS, routerLsas, teLsa } from '../../src/feeds/demo/advertise.js';
import { ROUTERS } from '../../src/feeds/demo/backbone.js';
import { IPV6_INSTANCE, ipv6Lsas } from '../../src/feeds/demo/ipv6.js';
import { Lsdb } from '../../src/feeds/ospf/lsdb.js';
import { LsdbFeed } from '../../src/feeds/ospf/feed.js';
import { parseIpv4 } from '../../src/wire/address.js';
import type { Context } from './context.js';

const TICK_SECONDS = 3;
/** Each link advertises its load again after this many ticks. */
const TICKS_PER_ROUND = 10;

/** Floods the invented backbone into a real OSPF database, and keeps its load moving. */
export function startDemo(context: Context): void {
  const counters = { lsas: 0 };
  const flooderOf = (instance: Lsdb['instance']): ((lsas: Buffer[]) => void) => {
    const feed = new LsdbFeed(context.ted, new Lsdb(instance), 'demo');
    return (lsas) => {
      for (const lsa of lsas) feed.database.install({ areaId: 0, link: 'demo' }, lsa, 0);
      counters.lsas += lsas.length;
      feed.publish(0, { heard: [{ routerId: parseIpv4(ROUTERS[0]!.id), areaId: 0 }], listeners: [], stale: false });
    };
  };
  const flood = flooderOf(DEMO_INSTANCE);
  flooderOf(IPV6_INSTANCE)(ROUTERS.flatMap(ipv6Lsas));
  flood([...ROUTERS.flatMap(routerLsas), ...PORTS.map((port) => teLsa(port, 0, 0))]);

  let tick = 0;
  const timer = setInterval(() => {
    tick++;
    flood(
      PORTS.filter(({ number }) => number % TICKS_PER_ROUND === tick % TICKS_PER_ROUND).map((port) =>
        teLsa(port, tick * TICK_SECONDS, tick),
      ),
    );
  }, 1000 * TICK_SECONDS);
  context.onStop(() => clearInterval(timer));
  context.sources.add({
    status: () => ({ kind: 'demo', name: 'backbone', state: 'ready', area: '0.0.0.0', counters }),
  });
}
