// A scripted PCEP client.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { decodeMessage, encodeMessage, PCEP_FRAMING } from '../../src/pcep/codec/message.js';
import { Framer } from '../../src/wire/session/framer.js';
import { fixture, scratchFile, serve, until } from './cairn.js';

/** A Cairn with PCEP on a free loopback port, which comes back as `port`. */
export async function servePcep(args, { pcep, ...config } = {}, options = {}) {
  const configFile = scratchFile('cairn.yaml', JSON.stringify({ ...config, pcep: { listen: '127.0.0.1:0', ...pcep } }));
  const cairn = await serve(['--config', configFile, ...args], options);
  return { ...cairn, configFile, port: Number(/PCEP is on [\d.]+:(\d+)/.exec(cairn.log())[1]) };
}

export const STATEFUL = {
  stateful: { update: true, instantiation: true },
  setupTypes: [0, 1],
  sr: { msd: 8 },
  associationTypes: [2],
};

let connections = 0;

/** Opens a session. Each client has a loopback address of its own, unless it is given one. */
export async function connectPcc(
  port,
  open = STATEFUL,
  { address = `127.0.1.${++connections}`, isRefused = false, secure = (socket) => socket } = {},
) {
  const plain = connect({ port, host: '127.0.0.1', localAddress: address }).on('error', () => {});
  await once(plain, 'connect');
  const socket = await secure(plain);
  const framer = new Framer(PCEP_FRAMING);
  const [frames, inbox] = [[], []];
  socket.on('data', (bytes) => {
    for (const frame of framer.push(bytes)) {
      frames.push(frame);
      const message = decodeMessage(frame);
      if (message.type !== 'keepalive') inbox.push(message);
    }
  });
  let requests = 0;
  const pcc = {
    address,
    socket,
    /** Everything that Cairn sent, as bytes. */
    frames,
    inbox,
    closed: new Promise((resolve) => socket.on('close', resolve)),
    send: (type, ...objects) => void socket.write(encodeMessage({ type, objects: objects.flat() })),
    /** The next message that is no keepalive, with its first object of each kind as a property. */
    async next() {
      const message = await until(() => inbox.shift(), { intervalMs: 2 });
      return { ...Object.fromEntries(message.objects.toReversed().map((object) => [object.kind, object])), ...message };
    },
    /** The objects of one request. Those in `objects` are mandatory unless they say otherwise. */
    request: (source, destination, objects = [], rp = {}) =>
      [{ kind: 'rp', requestId: ++requests, ...rp }, { kind: 'endPoints', source, destination }, ...objects].map(
        (object) => ({ mandatory: true, ...object }),
      ),
    ask: (...request) => (pcc.send('request', pcc.request(...request)), pcc.next()),
    endSync: () => pcc.send('report', { kind: 'lsp', plspId: 0 }, { kind: 'ero', hops: [] }),
  };
  if (isRefused) return pcc;
  pcc.send('open', { kind: 'open', keepaliveSeconds: 0, deadSeconds: 0, sessionId: 1, ...open });
  pcc.send('keepalive');
  await pcc.next();
  return pcc;
}

export const host = (address, fields) => ({ kind: 'prefix', address, prefixLength: 32, ...fields });

/** An ERO's addresses or labels. */
export const hopsOf = ({ ero }) => ero?.hops.map((hop) => hop.label ?? hop.sid ?? hop.address);

export const router = (number) => `10.255.0.${number}`;

export const lspa = (fields) => ({
  kind: 'lspa',
  excludeAny: 0,
  includeAny: 0,
  includeAll: 0,
  setupPriority: 7,
  holdPriority: 7,
  ...fields,
});

/** The objects of a state report. Addresses make an RSVP-TE path, and labels a segment list. */
export function report(
  plspId,
  name,
  hops,
  { attributes = [], from = router(1), to = router(6), lspId = 1, srpId = 0, ...lsp } = {},
) {
  const isSr = typeof hops[0] === 'number';
  const identifiers = { sender: from, lspId, tunnelId: plspId, extendedTunnelId: from, endpoint: to };
  return [
    { kind: 'srp', srpId, setupType: isSr ? 1 : undefined },
    { kind: 'lsp', plspId, name, identifiers, administrative: true, operational: 1, ...lsp },
    { kind: 'ero', hops: hops.map((hop) => (isSr ? { kind: 'segment', label: hop } : host(hop))) },
    ...attributes,
  ];
}

/** The six network with segment routing: router N has label 1600N, and link K has 1500K, or 1505N to router N on the LAN. */
export function sixWithSegments() {
  const six = JSON.parse(readFileSync(fixture('topologies/six.json'), 'utf8'));
  for (const node of six.nodes.filter(({ kind }) => !kind)) {
    const prefixSids = [{ prefix: `${node.id}/32`, index: Number(node.id.at(-1)), node: true }];
    node.segmentRouting = { srgb: [{ start: 16000, size: 8000 }], prefixSids };
  }
  for (const link of six.links.filter(({ from }) => from !== 'lan5')) {
    const members = [3, 4, 5].filter((number) => router(number) !== link.from);
    const lanSids = members.map((number) => ({ label: 15050 + number, neighbor: router(number) }));
    link.adjacencySids = link.to === 'lan5' ? lanSids : [{ label: 15000 + Number(link.id[1]) }];
    // The parallel links between r1 and r2 share a duct.
    if (/^l[12]-/.test(link.id)) link.srlgs = [12];
  }
  return six;
}

export const corner = (number) => `10.0.0.${number}`;

/**
 * R1-R2-R4 is cheap and slow, and R1-R3-R4 dear and fast. Router N has the label 1600N, and the link from A to B has
 * 240AB, and 250AB with protection. R1 also has the addresses given.
 */
export function square(addresses = [], costs = [10, 10, 20, 20]) {
  const nodes = [1, 2, 3, 4].map((number) => ({
    id: corner(number),
    name: `R${number}`,
    addresses: [corner(number), ...(number === 1 ? addresses : [])],
    segmentRouting: {
      srgb: [{ start: 16000, size: 8000 }],
      prefixSids: [{ prefix: `${corner(number)}/32`, index: number, node: true }],
    },
  }));
  const way = (a, b, wire) => ({
    id: `R${a}-R${b}`,
    from: corner(a),
    to: corner(b),
    localAddress: `10.1.${wire}.${a}`,
    remoteAddress: `10.1.${wire}.${b}`,
    igpMetric: costs[wire],
    teMetric: costs[wire],
    delayUs: wire < 2 ? 9000 : 1000,
    reservableBandwidth: 1e9,
    unreservedBandwidth: Array(8).fill(1e9),
    adjacencySids: [{ label: 24000 + 10 * a + b }, { label: 25000 + 10 * a + b, backup: true }],
  });
  const wires = [
    [1, 2],
    [2, 4],
    [1, 3],
    [3, 4],
  ];
  return { nodes, links: wires.flatMap(([a, b], wire) => [way(a, b, wire), way(b, a, wire)]) };
}

/** Router N gets 2001:db8::N and the locator fcbb:bb00:N::/48, and its Kth link the End.X SID fcbb:bb00:N:e00K::. */
export function withSrv6(network) {
  const structure = (bits) => ({ block: 32, node: 16, function: bits, argument: 80 - bits });
  for (const node of network.nodes.filter(({ kind }) => !kind)) {
    const block = `fcbb:bb00:${node.id.at(-1)}`;
    node.addresses = [...(node.addresses ?? []), `2001:db8::${node.id.at(-1)}`];
    node.srv6 = {
      locators: [{ prefix: `${block}::/48`, sids: [{ sid: `${block}::`, behavior: 43, structure: structure(0) }] }],
    };
    const links = network.links.filter(({ from, to }) => from === node.id && !to.startsWith('lan'));
    links.forEach(
      (link, at) => (link.srv6Sids = [{ sid: `${block}:e00${at}::`, behavior: 52, structure: structure(16) }]),
    );
  }
  return network;
}
