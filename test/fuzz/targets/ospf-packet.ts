import { Authenticator } from '../../../src/feeds/ospf/auth/authenticator.js';
import { checksumIsValid } from '../../../src/feeds/ospf/packet/checksum.js';
import { decodeBody, decodeHeader } from '../../../src/feeds/ospf/packet/decode.js';
import { encodePacket } from '../../../src/feeds/ospf/packet/encode.js';
import { headerOf, HIGH, routerLsa } from '../../ospf/live/rig.js';

const SHA = { id: 2, algorithm: 'hmac-sha-1', secret: 'sesame' };
const KEYS = {
  2: [
    { algorithm: 'simple', secret: 'sesame' },
    { id: 1, algorithm: 'md5', secret: 'sesame' },
    SHA,
    { ...SHA, id: 3, extendedSequence: true },
  ],
  3: [SHA],
};
const ADDRESSES = {
  2: { source: '10.0.0.1', destination: '224.0.0.5' },
  3: { source: 'fe80::1', destination: 'ff02::5' },
};
const authenticators = { 2: new Authenticator(2, KEYS[2]), 3: new Authenticator(3, KEYS[3]) };
const lsa = routerLsa(HIGH);
const BODIES = [
  {
    type: 'hello',
    priority: 1,
    options: 2,
    helloSeconds: 1,
    deadSeconds: 4,
    designatedRouter: 0,
    backupRouter: 0,
    neighbors: [9],
  },
  { type: 'description', mtu: 1500, options: 2, flags: 3, sequence: 9, headers: [headerOf(lsa)] },
  { type: 'request', requests: [{ type: 1, linkStateId: 1, advertisingRouter: 1 }] },
  { type: 'update', lsas: [lsa, lsa] },
  { type: 'ack', headers: [headerOf(lsa)] },
];

export default {
  seeds: () =>
    [2, 3].flatMap((version) =>
      [[], ...KEYS[version].map((key) => [key])].flatMap((keys) =>
        BODIES.map((body) => {
          const packet = encodePacket({ version, routerId: 1, areaId: 0, instanceId: 0 }, body);
          return new Authenticator(version, keys).seal(packet, ADDRESSES[version], 1000);
        }),
      ),
    ),

  run(bytes) {
    const header = decodeHeader(bytes);
    const addresses = ADDRESSES[header.version];
    checksumIsValid(bytes, header, addresses);
    encodePacket(header, decodeBody(bytes, header));
    if (header.length <= bytes.length) authenticators[header.version].verify(bytes, header, addresses.source, {});
  },
};
