import { seededRandom } from '../../algorithms/random.js';
import { prepareEstimate, prepareOptimization, prepareSimulation } from '../../src/planning/prepare.js';
import { estimateResultSchema, optimizationResultSchema, simulationResultSchema } from '../../src/planning/results.js';
import { carryOut } from '../../src/planning/work.js';
import { snapshotOf } from '../support/topology.js';
import { documentOf } from './support.js';

/** As `documentOf`, with IGP metrics. A capital letter is a LAN. */
export function ipDocument(links, nodes = {}) {
  const attributes = Object.entries(links).map(([ends, given]) => [
    ends,
    { igpMetric: 10, maxBandwidth: 1e10, ...given },
  ]);
  const document = documentOf(Object.fromEntries(attributes), nodes);
  for (const node of document.nodes) if (/[A-Z]/.test(node.id)) node.kind = 'network';
  return document;
}

/** Each router has another SRGB, so that a label from the wrong one shows. */
export function withSids(document, msd = 10) {
  const membersOf = (lan) => document.links.filter(({ from }) => from === lan).map(({ to }) => to);
  const isLan = (id) => document.nodes.find((node) => node.id === id).kind === 'network';
  let label = 900;
  const sidsOn = ({ from, to }) =>
    (isLan(to) ? membersOf(to).filter((id) => id !== from) : [undefined]).map((neighbor) => ({
      label: label++,
      neighbor,
    }));
  return {
    nodes: document.nodes.map((node, at) => {
      const prefixSids = [{ prefix: `10.255.0.${at + 1}/32`, index: at + 1, node: true }];
      return isLan(node.id)
        ? node
        : { ...node, segmentRouting: { srgb: [{ start: 16000 + 100 * at, size: 100 }], msd, prefixSids } };
    }),
    links: document.links.map((link) => (isLan(link.from) ? link : { ...link, adjacencySids: sidsOn(link) })),
  };
}

/** A ring with chords, parallel links, one-way metrics and many ties; some have a LAN and an overloaded router. */
export function randomNetwork(seed, size = 7) {
  const random = seededRandom(seed * 7919 + 12345);
  const ids = Array.from({ length: size }, (_, at) => `r${at}`);
  const nodes = ids.map((id, at) => ({ id, overloaded: at === 0 && seed % 4 === 3 ? true : undefined }));
  const links = [];
  const join = (a, b) => {
    const [forth, back] = [`l${links.length}`, `l${links.length + 1}`];
    const attributes = () => ({
      igpMetric: 1 + random(3),
      maxBandwidth: 2 ** (32 + random(2)),
      delayUs: 100 + random(900),
    });
    links.push({ id: forth, reverse: back, from: a, to: b, ...attributes() });
    links.push({ id: back, reverse: forth, from: b, to: a, ...(b !== 'lan' && attributes()) });
  };
  ids.forEach((id, at) => join(id, ids[(at + 1) % size]));
  for (let chords = 3; chords > 0; chords--) {
    const at = random(size);
    join(ids[at], ids[(at + 1 + random(size - 1)) % size]);
  }
  if (seed % 2 === 0) {
    nodes.push({ id: 'lan', kind: 'network' });
    for (const at of [0, 2, 3, size - 1]) join(ids[at], 'lan');
  }
  const demands = ids.flatMap((from) =>
    ids.flatMap((to) => (from === to ? [] : { from, to, bandwidth: 1e7 * (1 + random(8)) ** 2 })),
  );
  return { document: { nodes, links }, demands, random };
}

/** The three kinds of work on a document, in this thread, with each result held against its schema. */
export function planningOn(document, lsps = []) {
  const snapshot = snapshotOf(document);
  const run = (prepare, schema) => async (request) =>
    schema.parse(
      JSON.parse(
        JSON.stringify(await carryOut(snapshot, lsps, await prepare(snapshot, { timeoutMs: 3_600_000, ...request }))),
      ),
    );
  const simulate = run(prepareSimulation, simulationResultSchema);
  return {
    snapshot,
    simulate: (request) => simulate({ routing: 'igp', ...request }),
    optimize: run(prepareOptimization, optimizationResultSchema),
    estimate: run(prepareEstimate, estimateResultSchema),
  };
}

/** The links that carry anything. */
export const percentsIn = ({ links }) =>
  Object.fromEntries(
    links.filter(({ afterPercent }) => afterPercent > 0).map(({ id, afterPercent }) => [id, afterPercent]),
  );

export const SEEDS = (count) => Array.from({ length: count }, (_, seed) => seed);

/** In area 1, a reaches b the long way. The short way, through the backbone, is not for traffic within the area. */
export const AREAS = ipDocument(
  {
    ab: { area: '0.0.0.1', igpMetric: 100 },
    ae: { area: '0.0.0.1', igpMetric: 60 },
    eb: { area: '0.0.0.1', igpMetric: 60 },
    ac: { area: '0.0.0.0' },
    cb: { area: '0.0.0.0' },
  },
  {
    b: {
      addresses: ['10.255.0.2'],
      prefixes: [{ prefix: '10.255.0.2/32', kind: 'intra-area', area: '0.0.0.1', metric: 0 }],
    },
  },
);
