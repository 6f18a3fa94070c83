import { chmodSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { cairn, scratch } from '../../support/cairn.js';
import { startLab } from '../../support/lab.js';
import { inSync } from './support.js';

const AS_NOBODY = ['setpriv', '--reuid=65534', '--regid=65534', '--clear-groups'];
const WITH_NET_RAW = ['--inh-caps=+net_raw', '--ambient-caps=+net_raw', '--bounding-set=-all,+net_raw'];
let lab, env;

beforeAll(async () => {
  lab = await startLab({ protocols: ['ospf', 'ospf6'] });
  const state = scratch();
  chmodSync(`${state}/..`, 0o755);
  chmodSync(state, 0o777);
  env = { XDG_STATE_HOME: state };
});

test('an ordinary user with only CAP_NET_RAW can listen to both versions', async () => {
  const service = await lab.serve(['--ospf', 'tap1', '--ospfv3', 'tap1'], {
    prefix: [...AS_NOBODY, ...WITH_NET_RAW],
    env,
  });
  await inSync(service, 'ospfv2:tap1');
  await inSync(service, 'ospfv3:tap1');
  const status = await lab.sh('pce', `cat /proc/${service.child.pid}/status`);
  expect(status).toMatch(/Uid:\s+65534/);
  expect(status).toMatch(/CapEff:\s+0+2000\n/);
});

test('without it, Cairn says how to grant it', async () => {
  const { status, stderr } = await cairn(['serve', '--ospf', 'tap1'], {
    prefix: [...lab.prefix('pce'), ...AS_NOBODY],
    env,
  });
  expect(status).toBe(2);
  expect(stderr).toMatch(/needs the CAP_NET_RAW capability.*AmbientCapabilities=CAP_NET_RAW.*setcap/);
});
