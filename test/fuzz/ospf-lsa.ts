import { checkAlgorithms } from '../../src/routing/findings.js';
import { routingOf } from '../../src/routing/routing.js';
import { findFaults } from '../../src/ted/findings.js';
import { topologySchema } from '../../src/ted/model.js';
import { setFletcher } from '../../src/wire/checksum.js';
import { lsasIn, network } from '../ospf/lsa/support.js';
import { fixture } from '../support/cairn.js';

/** Puts one mutated LSA beside two sound router LSAs. Whatever it says, the topology must meet its schema. */
export function lsaTarget(version, figures, capture) {
  return {
    seeds: async () => [
      ...figures,
      ...figures,
      ...(await lsasIn(fixture(`captures/${capture}`))).slice(0, 30).map(({ lsa }) => lsa),
    ],
    repair(bytes) {
      const lsa = Buffer.concat([bytes], Math.max(20, bytes.length));
      setFletcher(lsa, 2, lsa.length, 16);
      return lsa;
    },
    run(lsa) {
      const world = network({ version, instanceId: version === 3 && lsa.length % 5 === 0 ? 64 : 0 });
      for (const each of [lsa, figures[0], figures[1]]) world.install(each);
      topologySchema.parse(world.topology([{ routerId: 0x0a000001, areaId: 0 }]));
      const snapshot = world.ted.snapshot();
      findFaults(snapshot, [checkAlgorithms]);
      for (const algorithm of [0, 128]) Array.from(routingOf(snapshot).routesOf([...snapshot.nodes][0].id, algorithm));
      JSON.stringify([...world.ted.advertisements()]);
    },
  };
}
