// Cairn in process against Boost and graphology-shortest-path, on the same fresh requests. Costs must agree.
import assert from 'node:assert/strict';
import { MultiDirectedGraph } from 'graphology';
import { dijkstra } from 'graphology-shortest-path';
import { viewOf } from '../dist/src/paths/view.js';
import {
  ask,
  costOf,
  documentOf,
  loadDocument,
  many,
  mean,
  networks,
  race,
  requestMaker,
  show,
  timed,
  withinDelay,
} from './network.js';
import { report } from './support.js';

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

/** One bounded request at 50,000 routers takes Boost minutes. */
const BOUNDED_REQUESTS = { rf1239: 200, 1000: 100, 10000: 20 };
const TARGETS = { rf1239: [1], 10000: [10, 1000] };

for (const name of networks('rf1239', '1000', '10000', '50000')) {
  const [bounded, targets = []] = [BOUNDED_REQUESTS[name], TARGETS[name]];
  const snapshot = loadDocument(documentOf(name));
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
  const cairn = race('least TE cost', 'Boost', snapshot, many(5000, next), requests, targets[0]);
  againstGraphology(snapshot, requests.slice(0, name === '50000' ? 10 : 100), cairn);

  const nextBounded = () => withinDelay(snapshot, next(), 1.15) ?? nextBounded();
  const [label, warmUp] = ['least TE cost within 1.15 times the least delay', many(100, nextBounded)];
  if (bounded) race(label, 'Boost', snapshot, warmUp, many(bounded, nextBounded), targets[1]);
  else report(label, show(mean(warmUp.map((request) => timed(() => ask(snapshot, request))[0]))));
}
