// TCP-MD5 against FRR's bgpd, which signs with the same kernel option but has no link-state family.
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { until } from '../support/cairn.js';
import { startLab } from '../support/lab.js';

const KEY = 'correct-horse-battery';

test.concurrent.each([false, true])('only the right key connects, also after SIGHUP (passive: %s)', async (passive) => {
  const neighbor = ['remote-as 65000', `password ${KEY}`, 'timers connect 1', ...(passive ? [] : ['passive'])];
  const lab = await startLab({
    protocols: [],
    daemons: { 1: ['bgpd'] },
    config: { 1: ['router bgp 65000', ...neighbor.map((line) => ` neighbor 10.9.1.100 ${line}`), 'exit'] },
  });
  const configWith = (key) => ({
    bgpLs: {
      asn: 65000,
      routerId: '10.9.1.100',
      listen: '[::]:179',
      peers: [{ address: '10.9.1.1', export: true, passive, key }],
    },
  });
  const cairn = await lab.serve([], { config: configWith('not-the-key') });
  const problem = async () => (await cairn.get('/v1/sources')).items[0].problem;
  const failures = async () =>
    Number((await lab.sh(passive ? 'pce' : 1, 'nstat -asz TcpExtTCPMD5Failure')).match(/Failure\s+(\d+)/)[1]);
  await until(failures);
  expect(await problem()).toMatch(/connect/);

  writeFileSync(cairn.configFile, JSON.stringify(configWith(KEY)));
  cairn.child.kill('SIGHUP');
  // The OPENs have crossed, so both sides accept each other's signatures.
  await until(async () => /link-state address family|NOTIFICATION 2\/7/.test(await problem()), { timeoutMs: 60_000 });
  expect(cairn.log() + JSON.stringify(await cairn.get('/v1/sources'))).not.toMatch(/not-the-key|correct-horse/);
  await cairn.stop();
  await lab.down();
});
