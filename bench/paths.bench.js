// Cairn in process against Boost and graphology-shortest-path, on the same fresh requests. Costs must agree.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { MultiDirectedGraph } from 'graphology';
import { dijkstra } from 'graphology-shortest-path';
import { viewOf } from '../dist/src/paths/view.js';
import { ask, askBoost, loadDocument, mean, requestMaker, timed } from './network.js';
import { meshDocument, report, ROOT } from './support.js';

const show = (microseconds) =>
  microseconds < 2000 ? `${microseconds.toFixed(0)} µs` : `${(microseconds / 1000).toFixed(1)} ms`;
const many = (count, make) => Array.from({ length: count }, make);
const costOf = (answer) => answer.paths[0]?.metrics.te ?? -1;

function race(label, snapshot, warmUp, requests, times) {
  for (const request of warmUp) ask(snapshot, request);
  const ours = requests.map((request) => timed(() => costOf(ask(snapshot, request))));
  const theirs = askBoost(snapshot, requests);
  assert.deepEqual(
    ours.map(([, cost]) => cost),
    theirs.map(({ cost }) => cost),
  );
  const [cairn, boost] = [mean(ours.map(([time]) => time)), mean(theirs.map(({ microseconds }) => microseconds))];
  report(
    label,
    `${(boost / cairn).toFixed(1)} times Boost (${show(cairn)} against ${show(boost)})`,
    times && { met: boost / cairn >= times, text: `${times} times` },
  );
  return cairn;
}

function againstGraphology(snapshot, requests, cairn) {
  // Its Dijkstra takes no filter, so it is given the pruned graph for free.
  const graph = new MultiDirectedGraph();
  for (const { id } of snapshot.nodes) graph.addNode(id);
  for (const link of snapshot.links)
    if (link.unreservedBandwidth[7] >= requests[0].bandwidth) graph.addEdge(link.from, link.to, { te: link.teMetric });
  const cheapest = (from, to) => Math.min(...graph.mapOutEdges(from, to, (_, { te }) => te));
  const times = requests.map((request) => {
    const [time, nodes] = timed(() => dijkstra.bidirectional(graph, request.from, request.to, 'te'));
    assert.equal(
      nodes?.slice(1).reduce((sum, to, hop) => sum + cheapest(nodes[hop], to), 0) ?? -1,
      costOf(ask(snapshot, request)),
    );
    return time;
  });
  report(
    '  the same, against graphology-shortest-path',
    `${(mean(times) / cairn).toFixed(0)} times (${show(mean(times))})`,
  );
}

const NETWORKS = [
  { name: 'rf1239', path: () => join(ROOT, '../shared/topologies/rf1239.json'), bounded: 200, targets: [1] },
  { name: '1000', path: () => meshDocument(1000), bounded: 100, targets: [] },
  { name: '10000', path: () => meshDocument(10_000), bounded: 20, targets: [6, 600] },
  // One bounded request at this size takes Boost minutes.
  { name: '50000', path: () => meshDocument(50_000), bounded: 0, targets: [] },
];

for (const { name, path, bounded, targets } of NETWORKS.filter(({ name }) =>
  (process.env.NETWORKS ?? name).split(',').includes(name),
)) {
  const snapshot = loadDocument(path());
  const next = requestMaker(snapshot);
  console.log(
    ` ${snapshot.nodes.size} routers, ${snapshot.links.size} links, ${next.tooSmallPercent.toFixed(1)} % of them too small`,
  );
  const [compiling, view] = timed(() => viewOf(snapshot));
  const [landmarks, hubs] = ['landmarks', 'hubs'].map(
    (guide) =>
      timed(() => {
        while (!view.metric('te', true)[guide]?.isComplete);
      })[0],
  );
  report(
    'preprocessing: the view; landmarks and hubs for one metric',
    [compiling, landmarks, hubs].map(show).join(', '),
  );

  const requests = many(name === '50000' ? 500 : 3000, next);
  const cairn = race('least TE cost', snapshot, many(5000, next), requests, targets[0]);
  againstGraphology(snapshot, requests.slice(0, name === '50000' ? 10 : 100), cairn);

  const withinDelay = () => {
    const request = next();
    const least = ask(snapshot, { ...request, objective: 'delay' }).paths[0]?.metrics.delayUs;
    return least ? { ...request, bounds: { delayUs: Math.floor(1.15 * least) } } : withinDelay();
  };
  const [label, warmUp] = ['least TE cost within 1.15 times the least delay', many(100, withinDelay)];
  if (bounded) race(label, snapshot, warmUp, many(bounded, withinDelay), targets[1]);
  else report(label, show(mean(warmUp.map((request) => timed(() => ask(snapshot, request))[0]))));
}
