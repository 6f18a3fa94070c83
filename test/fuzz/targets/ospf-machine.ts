// An input is a conversation: records of a pause in tenths of a second, a length, and a packet from the router.
import { setChecksum } from '../../../src/feeds/ospf/packet/checksum.js';
import { setFletcher } from '../../../src/wire/checksum.js';
import { externalLsa, HIGH, I, LOW, M, MS, Rig, routerLsa, World } from '../../ospf/live/rig.js';

function* packetsOf(bytes) {
  for (let at = 0; at + 2 < bytes.length; at += 2 + bytes[at + 1]) {
    yield { pauseMs: 100 * bytes[at], packet: bytes.subarray(at + 2, at + 2 + bytes[at + 1]) };
  }
}

function record(version, id, script) {
  const rig = new Rig({}, new World({ version }));
  const router = rig.router(id);
  const records = [];
  const deliver = router.deliver.bind(router);
  router.deliver = (bytes) => records.push(Uint8Array.of(0, bytes.length), deliver(bytes));
  script(router, [routerLsa(id, { version }), ...(version === 2 ? [externalLsa(id, 1)] : [])], rig);
  return Buffer.concat(records);
}

const SCRIPTS = [
  [
    HIGH,
    (router, lsas) =>
      router
        .synchronize(lsas)
        .list(lsas.slice(0, 1))
        .update(...lsas),
  ],
  [HIGH, (router, lsas) => router.synchronize(lsas, { designatedRouter: router.identity }).hello()],
  [
    LOW,
    (router, lsas, rig) => {
      router.greet().describe(I | M | MS, 1);
      const [{ sequence }] = rig.take('description');
      router.describe(M, sequence, lsas);
      router.describe(0, sequence + 1);
      router.answer(lsas);
    },
  ],
];

export default {
  seeds: () => [2, 3].flatMap((version) => SCRIPTS.map(([id, script]) => record(version, id, script))),

  repair(bytes) {
    for (const { packet } of packetsOf(bytes)) {
      if (packet.length < 24) continue;
      packet.set([0, packet.length], 2);
      const lsaAt = packet[0] === 2 ? 28 : 20;
      const lsaEnd = lsaAt + packet[lsaAt + 19];
      if (packet[1] === 4 && lsaEnd >= lsaAt + 20 && lsaEnd <= packet.length)
        setFletcher(packet, lsaAt + 2, lsaEnd, lsaAt + 16);
      setChecksum(packet, { source: 'fe80::1', destination: 'ff02::5' });
    }
    return bytes;
  },

  run(bytes) {
    const rig = new Rig({}, new World({ version: bytes[2] === 3 ? 3 : 2 }));
    const router = rig.router();
    for (const { pauseMs, packet } of packetsOf(bytes)) {
      rig.world.wait(pauseMs);
      router.deliver(packet);
    }
    rig.world.snapshot();
    JSON.stringify(rig.status);
    const isActive = ({ body }) =>
      body.type === 'update' || body.priority > 0 || (body.type === 'description' && body.headers.length > 1);
    if (rig.sent.some(isActive)) throw new Error('the listener is not passive');
  },
};
