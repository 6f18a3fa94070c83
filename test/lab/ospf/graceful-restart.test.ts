// RFC 3623 section 2.2. BIRD restarts beside Cairn and two helpers, one of which is slow to come back.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { startLab } from '../../support/lab.js';
import { eventually, LINK, sourceWhen } from './support.js';

const GRACE_SECONDS = 20;

test.concurrent.each([
  ['v2', '--ospf', 'ospfv2:tap1'],
  ['v3', '--ospfv3', 'ospfv3:tap1'],
])('OSPF%s: the router keeps its routes, and Cairn is in sync before the restart ends', async (version, flag, tap) => {
  const birdOn = (router) => [
    'protocol kernel { ipv4 { export all; }; graceful restart; persist; }',
    `protocol ospf ${version} { ipv4 {}; graceful restart on; graceful restart time ${GRACE_SECONDS}; area 0 {`,
    `stubnet 10.255.0.${router}/32; interface "l1", "l2", "tap1" { type ptp; hello 1; dead 10; }; }; }`,
  ];
  const bird = { 1: birdOn(1), 2: birdOn(2), 3: birdOn(3) };
  const lab = await startLab({ routers: 3, links: [LINK, { ...LINK, ends: [1, 3] }], bird });
  const cairn = await lab.serve([flag, 'tap1']);
  const hasRouteToR3 = async () => (await lab.sh(1, 'ip route')).includes('10.255.0.3');
  const inState = (wanted) =>
    sourceWhen(cairn, tap, ({ state, neighbors }) => `${state} ${neighbors[0]?.state}` === wanted);
  await eventually(hasRouteToR3);
  await eventually(async () => (await lab.birdc(2, 'show ospf state all')).includes('router 10.9.1.100 metric'));

  const run = `/var/run/frr/${lab.namespace(1)}`;
  await lab.sh(3, `nft 'table inet slow { chain out { type filter hook output priority 0; }; }'`);
  await lab.birdc(1, 'graceful restart');
  await eventually(async () => (await cairn.get('/v1/nodes/10.255.0.1')).restarting);
  await lab.sh(3, 'nft add rule inet slow out meta l4proto 89 drop');
  await eventually(() => lab.sh(1, `bird -R -c ${run}/bird.conf -s ${run}/bird.ctl`).then(() => true));
  await inState('ready exchange');
  await sleep(2000);
  expect(await hasRouteToR3()).toBe(true);
  await lab.sh(3, 'nft delete table inet slow');

  await inState('ready full');
  expect(await hasRouteToR3()).toBe(true);
  expect(await lab.sh(1, `cat ${run}/bird.log`)).not.toMatch(/inconsistent|canceled/);
});
