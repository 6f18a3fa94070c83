import { loadFile } from '../../../src/feeds/files/load.js';
import { captureConsumers } from '../../../src/feeds/files/consumers.js';
import { Lsdb } from '../../../src/feeds/ospf/lsdb.js';
import { decodePacket } from '../../../src/feeds/ospf/packet/decode.js';
import { LsdbFeed } from '../../../src/feeds/ospf/feed.js';
import { Ted } from '../../../src/ted/ted.js';
import { parseIpv4 } from '../../../src/wire/address.js';
import { setFletcher } from '../../../src/wire/checksum.js';
import { ospfPacketsIn } from '../../support/ospf-packets.js';

export const V2 = { version: 2, instanceId: 0 };
export const V3 = { version: 3, instanceId: 0 };

/** An LSA around a body that is written out in hex. `type` has the options too in OSPFv2. */
export function rawLsa(type, linkStateId, router, hex, { age = 1, sequence = 0x80000001 } = {}) {
  const body = Buffer.from(hex.replace(/\s/g, ''), 'hex');
  const lsa = Buffer.concat([Buffer.alloc(20), body]);
  lsa.writeUInt16BE(age, 0);
  lsa.writeUInt16BE(type, 2);
  [parseIpv4(linkStateId), parseIpv4(router), sequence].forEach((word, index) =>
    lsa.writeUInt32BE(word, 4 + 4 * index),
  );
  lsa.writeUInt16BE(lsa.length, 18);
  setFletcher(lsa, 2, lsa.length, 16);
  return lsa;
}

/** A TLV in hex, with its length and padding. */
export function tlv(type, ...values) {
  const value = values.join('').replace(/\s/g, '');
  const short = (number) => number.toString(16).padStart(4, '0');
  return short(type) + short(value.length / 2) + value.padEnd(8 * Math.ceil(value.length / 8), '0');
}

/** A database on a fake clock, and the TED that it feeds. */
export function network(instance = V2, origin = 'captures') {
  const ted = new Ted();
  const publisher = new LsdbFeed(ted, new Lsdb(instance), origin);
  const world = {
    ted,
    nowMs: 0,
    install(lsa, areaId = 0) {
      const installation = publisher.database.install({ areaId, link: 'test' }, lsa, world.nowMs);
      if (installation.lsa) publisher.noteInstalled(installation.lsa, installation.former);
      return installation.outcome;
    },
    topology(heard = []) {
      publisher.database.age(world.nowMs);
      publisher.publish(world.nowMs, { heard, listeners: [], stale: false });
      return JSON.parse(JSON.stringify({ ...ted.snapshot().toTopology(), version: 0 }));
    },
  };
  return world;
}

export async function lsasIn(file) {
  return (await ospfPacketsIn(file)).flatMap(({ bytes }) => {
    const { header, body } = decodePacket(bytes);
    return (body.lsas ?? []).map((lsa) => ({ lsa, areaId: header.areaId, instance: header }));
  });
}

export async function tedOfFiles(...files) {
  const ted = new Ted();
  const consumers = captureConsumers(ted);
  const reports = [];
  for (const file of files) reports.push(await loadFile(file, { ted, consumers }));
  return Object.assign(ted, { reports });
}
