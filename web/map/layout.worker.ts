import { UndirectedGraph } from 'graphology';
import forceAtlas2 from 'graphology-layout-forceatlas2';
import type { LayoutJob, Point } from './layout.js';

// Reports after each round, so that a large network takes shape before the engineer's eyes.
self.onmessage = ({ data: { nodes, edges } }: MessageEvent<LayoutJob>) => {
  const graph = new UndirectedGraph<Point & { fixed: boolean }>();
  nodes.forEach((node, index) => graph.addNode(index, node));
  for (const [a, b] of edges) if (a !== b) graph.mergeEdge(a, b);
  const isLarge = graph.order > 1500;
  const settings = {
    ...forceAtlas2.inferSettings(graph),
    barnesHutOptimize: isLarge,
    gravity: 0.02,
    scalingRatio: 30,
    slowDown: 2,
  };
  for (let round = 1; round <= 3; round++) {
    forceAtlas2.assign(graph, { iterations: isLarge ? 40 : 250, settings });
    self.postMessage({ points: graph.mapNodes((_, { x, y }) => ({ x, y })), isFinal: round === 3 });
  }
};
