import { expect, test } from 'vitest';
import { rereadConfig } from '../../cli/config/reload.js';
import { configSchema } from '../../cli/config/schema.js';
import { scratchFile } from '../support/cairn.js';

const keys = [{ id: 1, algorithm: 'hmac-sha-256', secret: 'a secret' }];
const bgpLs = (key) => ({ asn: 1, routerId: '1.1.1.1', peers: [{ address: '10.0.0.1', import: true, key }] });
const reload = (before, after) =>
  rereadConfig(scratchFile('cairn.yaml', JSON.stringify({ logLevel: 'info', ...after })), configSchema.parse(before));

test.each([
  ['ospf keys for eth1', { ospf: [{ interface: 'eth1', keys }] }, { ospf: [{ interface: 'eth1', keys: [] }] }],
  ['ospfv3 keys for eth1', { ospfv3: [{ interface: 'eth1', keys }] }, { ospfv3: [{ interface: 'eth1', keys: [] }] }],
  ['isis areaKeys', { isis: [{ interface: 'e', areaKeys: keys }] }, { isis: [{ interface: 'e', areaKeys: [] }] }],
  ['pcep.keys', { pcep: { keys: [{ clients: '10.0.0.0/8', key: 'k' }] } }, { pcep: { keys: [] } }],
  ['pcep.allow', { pcep: { allow: ['10.0.0.1'] } }, { pcep: { allow: [] } }],
  ['pcep.allowKnownRouters', { pcep: { allowKnownRouters: false } }, { pcep: { allowKnownRouters: true } }],
])('a reload drops %s only when the file says so', async (setting, before, inWords) => {
  await expect(reload(before, {})).rejects.toThrow(`no longer has ${setting}`);
  await expect(reload(before, inWords)).resolves.toMatchObject(inWords);
});

test("a reload changes a BGP peer's key, and does not drop it", async () => {
  await expect(reload({ bgpLs: bgpLs('old') }, { bgpLs: bgpLs() })).rejects.toThrow('the key of BGP peer 10.0.0.1');
  await expect(reload({ bgpLs: bgpLs('old') }, { bgpLs: bgpLs('new') })).resolves.toMatchObject({
    bgpLs: bgpLs('new'),
  });
});
