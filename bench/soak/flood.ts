// The 10,000-router mesh as a capture that never ends: its whole database, and then changed TE LSAs.
import { readFileSync } from 'node:fs';
import { encodePacket } from '../../src/feeds/ospf/packet/encode.js';
import { internetChecksum, setFletcher } from '../../src/wire/checksum.js';
import { ethernet, ipv4, pcap } from '../../test/capture/support.js';
import { meshCapture, meshDocument } from '../support.js';

const SENDER = { version: 2, instanceId: 0, areaId: 0, routerId: 0x0a000001 };
const [FILE_HEADER, RECORD_HEADER, FIRST_LSA] = [24, 16, 62];
/** Where test/tools/topology-to-pcap puts these in a link's TE LSA. */
const [LOCAL_ADDRESS, TE_METRIC] = [44, 60];

export class Flood {
  start = readFileSync(meshCapture(10_000));
  document = JSON.parse(readFileSync(meshDocument(10_000), 'utf8'));
  /** By local address: what was last flooded. */
  teMetrics = new Map(this.document.links.map(({ localAddress, teMetric }) => [localAddress, teMetric]));
  sent = 0;
  #lsas = [];
  #beganMs = Date.now();

  constructor() {
    const file = Buffer.from(this.start);
    for (let record = FILE_HEADER, end; record < file.length; record = end) {
      end = record + RECORD_HEADER + file.readUInt32LE(record + 8);
      for (let at = record + RECORD_HEADER + FIRST_LSA; at < end; at += file.readUInt16BE(at + 18)) {
        const lsa = file.subarray(at, at + file.readUInt16BE(at + 18));
        if (lsa[3] === 10 && lsa[4] === 1 && lsa.readUInt16BE(20) === 2) this.#lsas.push(lsa);
      }
    }
  }

  /** The records of so many updates, each with a new TE metric for one link. */
  changes(count, random) {
    const frames = Array.from({ length: count }, () => {
      const lsa = this.#lsas[random(this.#lsas.length)];
      lsa.writeInt32BE(lsa.readInt32BE(12) + 1, 12);
      lsa.writeUInt32BE(10 + random(90), TE_METRIC);
      setFletcher(lsa, 2, lsa.length, 16);
      this.teMetrics.set(lsa.subarray(LOCAL_ADDRESS, LOCAL_ADDRESS + 4).join('.'), lsa.readUInt32BE(TE_METRIC));
      const packet = encodePacket(SENDER, { type: 'update', lsas: [lsa] });
      packet.writeUInt16BE(internetChecksum(packet.fill(0, 12, 14)), 12);
      return { bytes: ethernet(ipv4(89, packet)), atMs: 2000 + Date.now() - this.#beganMs };
    });
    this.sent += count;
    return pcap(1, frames).subarray(FILE_HEADER);
  }
}
