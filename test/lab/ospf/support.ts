import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { scratch, until } from '../../support/cairn.js';

export const LINK = { ends: [1, 2], igp: 10, te: 10, bandwidth: 1e9 };
export const MD5_KEY = { id: 7, algorithm: 'md5', secret: 'lab-key' };
export const MD5_LINES = ['ip ospf authentication message-digest', 'ip ospf message-digest-key 7 md5 lab-key'];

const PATIENCE = { timeoutMs: 60_000, intervalMs: 100 };

/** Polls for as long as routers on a busy machine may need. */
export const eventually = (check) => until(check, PATIENCE);

export async function sourceOf(cairn, id) {
  return (await cairn.get('/v1/sources')).items.find((source) => source.id === id);
}

/** The source, once `check` holds for it. A failure shows it as it was last. */
export function sourceWhen(cairn, id, check) {
  return eventually(async () => {
    const source = await sourceOf(cairn, id);
    if (!check(source)) throw new Error(JSON.stringify(source));
    return source;
  });
}

export const inSync = (cairn, id) => sourceWhen(cairn, id, ({ state }) => state === 'ready');
export const problemOf = (cairn, id, pattern) => sourceWhen(cairn, id, ({ problem }) => pattern.test(problem));
export const isReady = async (cairn) => (await cairn.call('GET', '/readyz')).status === 200;

export async function routersOf(cairn) {
  const { nodes } = await cairn.get('/v1/topology');
  return nodes.flatMap(({ id, kind }) => (kind === 'network' ? [] : id)).sort();
}

/** An FRR router's view of an OSPFv2 neighbour: "Full/DROther", or undefined. */
export async function frrState(lab, router, neighborId) {
  const [neighbor] = (await lab.show(router, 'ip ospf neighbor')).neighbors[neighborId] ?? [];
  return neighbor && (neighbor.nbrState ?? neighbor.state);
}

/** One BIRD OSPF instance. `interfaces` maps a name to its options. */
export function birdOspf(header, interfaces, { channel = 'ipv4 {};' } = {}) {
  const blocks = Object.entries(interfaces).map(
    ([name, lines]) => `interface "${name}" { hello 1; dead 4; ${lines} };`,
  );
  return `protocol ospf ${header} { ${channel} area 0 { ${blocks.join(' ')} }; }`;
}

/** Records the OSPF packets that leave the pce namespace. Stopping gives a function that runs tshark on them. */
export async function recordSent(lab) {
  const file = join(scratch(), 'sent.pcap');
  const words = ['tcpdump', '-i', 'any', '-Q', 'out', '-Z', 'root', '--immediate-mode', '-w', file, 'proto 89'];
  const tcpdump = lab.spawn('pce', words);
  let said = '';
  tcpdump.stderr.on('data', (text) => (said += text));
  await until(() => said.includes('listening on'));
  return async () => {
    tcpdump.kill('SIGINT');
    await once(tcpdump, 'close');
    return (...args) =>
      execFileSync('tshark', ['-r', file, ...args], { encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 28 });
  };
}

/** What tshark makes of our packets: their types, the hellos' priorities, and its complaints. */
export function reviewSent(tshark) {
  const text = tshark('-V', '-O', 'ospf');
  const found = (pattern) => [...new Set([...text.matchAll(pattern)].map(([, value]) => value))].sort();
  return {
    types: found(/Message Type: ([^(]+) \(/g),
    priorities: found(/Router Priority: (\d+)/g),
    complaints: found(/(.*(?:Malformed|Expert Info|incorrect).*)/g),
  };
}

export const PASSIVE = {
  types: ['DB Description', 'Hello Packet', 'LS Acknowledge', 'LS Request'],
  priorities: ['0'],
  complaints: [],
};
