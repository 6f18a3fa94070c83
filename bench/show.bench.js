// A pasted database of 10,000 routers, against a capture of the same network.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { startCairn } from './service.js';
import { cached, meshCapture, meshDocument, report } from './support.js';

const ROUTERS = 10_000;
const maskOf = (groups = []) => `0x${groups.reduce((mask, bit) => mask + 2 ** bit, 0).toString(16)}`;
const inPairs = (items) => [0, 2, 4, 6].map((at) => `      ${items[at]}  ${items[at + 1]}`);

function linksByRouter() {
  const routers = new Map();
  for (const link of JSON.parse(readFileSync(meshDocument(ROUTERS), 'utf8')).links)
    routers.set(link.from, [...(routers.get(link.from) ?? []), link]);
  return [...routers];
}

/** "show ip ospf database router", then "opaque-area", as IOS prints them. */
function iosOspf() {
  const header = (type, id, router) =>
    `\n  LS age: 12\n  Options: (No TOS-capability, DC)\n  LS Type: ${type}\n  Link State ID: ${id}\n  Advertising Router: ${router}\n  LS Seq Number: 80000002\n  Checksum: 0x1A2B\n  Length: 124`;
  const routers = linksByRouter();
  const routerLsa = ([id, links]) => [
    header('Router Links', id, id),
    `  Number of Links: ${links.length}`,
    ...links.map(
      (link) =>
        `\n    Link connected to: another Router (point-to-point)\n     (Link ID) Neighboring Router ID: ${link.to}\n     (Link Data) Router Interface address: ${link.localAddress}\n      Number of MTID metrics: 0\n       TOS 0 Metrics: ${link.igpMetric}`,
    ),
  ];
  const teLsa = (link, number) => [
    header('Opaque Area Link', `1.0.0.${number}`, link.from),
    `    Link connected to Point-to-Point network\n      Link ID : ${link.to}\n      Interface Address : ${link.localAddress}`,
    `      Neighbor Address : ${link.remoteAddress}\n      Admin Metric : ${link.teMetric}\n      Maximum bandwidth : ${link.maxBandwidth / 8}`,
    `      Maximum reservable bandwidth : ${link.reservableBandwidth / 8}\n      Number of Priority : 8`,
    ...inPairs(link.unreservedBandwidth.map((bits, priority) => `Priority ${priority} : ${bits / 8}`)),
    `      Affinity Bit : ${maskOf(link.adminGroups)}\n      Unidir Link Avg Delay : ${link.delayUs}, Anomalous : no`,
  ];
  return [
    'r1#show ip ospf database router\n    Router Link States (Area 0)',
    ...routers.flatMap(routerLsa),
    'r1#show ip ospf database opaque-area\n    Type-10 Opaque Area Link States (Area 0)',
    ...routers.flatMap(([, links]) => links.flatMap(teLsa)),
  ];
}

/** "show isis database verbose", as IOS XR prints it. */
function xrIsis() {
  const nameOf = (id) => `r-${id.replaceAll('.', '-')}`;
  const neighbor = (link) => [
    `  Metric: ${link.igpMetric}         IS-Extended ${nameOf(link.to)}.00\n    Interface IP Address: ${link.localAddress}`,
    `    Neighbor IP Address: ${link.remoteAddress}\n    Affinity: ${maskOf(link.adminGroups)}\n    Admin. Weight: ${link.teMetric}`,
    `    Physical BW: ${link.maxBandwidth / 1000} kbits/sec\n    Reservable Global pool BW: ${link.reservableBandwidth / 1000} kbits/sec`,
    '    Global Pool BW Unreserved:',
    ...inPairs(link.unreservedBandwidth.map((bits, priority) => `[${priority}]: ${bits / 1000} kbits/sec`)),
    `    Link Average Delay: ${link.delayUs} us`,
  ];
  const lsp = ([id, links]) => [
    `${nameOf(id)}.00-00      0x00000002   0x1a2b        1100 /1200         0/0/0\n  Router ID:      ${id}\n  Hostname:       ${nameOf(id)}`,
    `  Metric: 0          IP-Extended ${id}/32`,
    ...links.flatMap(neighbor),
  ];
  return ['IS-IS core (Level-2) Link State Database', ...linksByRouter().flatMap(lsp)];
}

async function firstPath(file) {
  const start = performance.now();
  const { url, pid, stop } = await startCairn('--load', file);
  const body = JSON.stringify({ from: '10.0.0.1', to: '10.0.3.200', bandwidth: '100M' });
  const response = await fetch(`${url}/v1/paths`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body,
  });
  const { paths } = await response.json();
  const seconds = (performance.now() - start) / 1000;
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13);
  await stop();
  return { seconds, cpuSeconds: (Number(user) + Number(system)) / 100, metrics: paths[0].metrics };
}

const peer = await firstPath(meshCapture(ROUTERS));
for (const [name, print] of Object.entries({ 'IOS OSPF': iosOspf, 'IOS XR IS-IS': xrIsis })) {
  const file = cached(`mesh-${ROUTERS}-${print.name}.txt`, (path) => writeFileSync(path, print().join('\n')));
  const { seconds, cpuSeconds, metrics } = await firstPath(file);
  assert.deepEqual(
    [metrics.te, metrics.igp, metrics.delayUs],
    [peer.metrics.te, peer.metrics.igp, peer.metrics.delayUs],
  );
  report(
    `${ROUTERS} routers, ${(readFileSync(file).length / 1e6).toFixed(0)} MB of ${name}, to the first path`,
    `${(cpuSeconds / peer.cpuSeconds).toFixed(1)} times the capture's CPU time (${seconds.toFixed(1)} s, ${cpuSeconds.toFixed(1)} s of CPU)`,
    { met: seconds < 10, text: 'under 10 s' },
  );
}
