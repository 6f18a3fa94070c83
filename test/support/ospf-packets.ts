import { loadFile } from '../../src/feeds/files/load.js';
import { Ted } from '../../src/ted/ted.js';

/** The OSPF packets of a capture: `{ frame, bytes, source, destination }`. */
export async function ospfPacketsIn(file) {
  const packets = [];
  const packet = (each) => each.kind === 'ospf' && packets.push({ ...each, bytes: Buffer.from(each.bytes) });
  await loadFile(file, { ted: new Ted(), consumers: [{ packet, publish() {}, endFile() {} }] });
  return packets;
}
