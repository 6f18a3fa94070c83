// Draws the shown network with sigma, and keeps the drawing up to date in place.
import { effect, signal } from '@preact/signals';
import { MultiDirectedGraph } from 'graphology';
import Sigma from 'sigma';
import {
  extremityArrow,
  layerDashed,
  layerFill,
  layerPlain,
  pathCurved,
  pathLine,
  sdfCircle,
  sdfDiamond,
  sdfSquare,
} from 'sigma/rendering';
import { type Network, shown, standIn } from '../state/network.js';
import { focus } from '../state/view.js';
import { drawBaseMap, loadBaseMap } from './base-map.js';
import { theme } from './colors.js';
import { Layout, type Point } from './layout.js';
import { type LinkLook, type NodeLook, painter } from './paint.js';
import { PlainLinks } from './plain-links.js';

type Drawing = MultiDirectedGraph<NodeLook & Point & { id: string }, LinkLook & { paper: string; ink: string }>;

export interface MapHandle {
  fit(): void;
  rearrange(): void;
  stop(): void;
}

/** Past this, links are straight and plain: arrows and curves could not be told apart, and cost too much to draw. */
const MAX_DETAILED_LINKS = 3000;

/** graphology keeps neighbours in plain objects, where an id such as "__proto__" would do harm. */
const keyOf = (nodeId: string): string => `#${nodeId}`;

function createSigma(graph: Drawing, container: HTMLElement, isDetailed: boolean) {
  const attribute = (name: string) => ({ attribute: name });
  const ifLit =
    <T>(lit: T, otherwise: T) =>
    ({ isLit }: { isLit: boolean }, { isHovered }: { isHovered: boolean }): T =>
      isLit || isHovered ? lit : otherwise;
  return new Sigma(graph, container, {
    primitives: {
      nodes: { shapes: [sdfCircle(), sdfSquare(), sdfDiamond()], layers: [layerFill()] },
      edges: isDetailed
        ? {
            paths: [pathLine(), pathCurved()],
            extremities: [extremityArrow({ lengthRatio: 4, widthRatio: 3.2 })],
            variables: { gap: { type: 'number', default: 0 }, paper: { type: 'color', default: '#fff' } },
            // The gaps of a dashed link are dashes in the colour of the paper.
            layers: [
              layerPlain(),
              layerDashed({
                dashColor: { attribute: 'paper' },
                dashSize: { attribute: 'gap', default: 0, mode: 'pixels' },
                gapSize: { value: 6, mode: 'pixels' },
              }),
            ],
          }
        : undefined,
    },
    styles: {
      nodes: {
        ...{
          x: attribute('x'),
          y: attribute('y'),
          size: attribute('size'),
          color: attribute('color'),
          shape: attribute('shape'),
        },
        ...{
          label: attribute('label'),
          labelColor: attribute('labelColor'),
          labelSize: 11.5,
          labelFont: 'system-ui, sans-serif',
        },
        labelVisibility: ifLit('visible' as const, 'auto' as const),
        labelBackgroundColor: ({ paper }: NodeLook) => `${paper}b8`,
        labelBackgroundPadding: 1,
        labelDepth: 'topNodes',
        cursor: 'pointer',
      },
      edges: {
        ...{ color: attribute('color'), size: attribute('size'), cursor: 'pointer' },
        ...{
          label: attribute('label'),
          labelColor: attribute('ink'),
          labelSize: 11,
          labelFont: 'system-ui, sans-serif',
        },
        labelVisibility: ({ label }: LinkLook) => (label ? ('visible' as const) : ('hidden' as const)),
        labelPosition: 'above',
        labelDepth: 'topNodes',
        depth: ({ isLit }: LinkLook) => (isLit ? 'topEdges' : 'edges'),
        ...(isDetailed && { path: 'line', parallelPath: 'curved', parallelSpread: 0.14, head: 'arrow' }),
      },
    },
    settings: {
      itemSizesReference: 'screen',
      enableEdgeEvents: true,
      renderEdgeLabels: true,
      enableNodeDrag: true,
      enableCameraRotation: false,
      allowInvalidContainer: true,
      stagePadding: 64,
      minEdgeThickness: 0.6,
      edgePickingPadding: 3,
      labelRenderedSizeThreshold: 0,
      labelGridCellSize: graph.order > 120 ? 190 : 40,
      zoomToSizeRatioFunction: (ratio) => ratio ** 0.2,
    },
  });
}

function differs<T extends object>(known: T, wanted: Partial<T>): boolean {
  for (const name in wanted) if (known[name] !== wanted[name]) return true;
  return false;
}

/** Touches only what differs, so that sigma redoes no more than that. */
function synchronize(graph: Drawing, network: Network, layout: Layout, plain: PlainLinks): void {
  const { nodes, links } = network;
  plain.clear();
  const paint = painter(network);
  const { paper, label: ink } = theme.value;
  for (const edge of graph.filterEdges(
    (id, _, from, to) => keyOf(links.get(id)?.from ?? '') !== from || keyOf(links.get(id)!.to) !== to,
  ))
    graph.dropEdge(edge);
  for (const key of graph.filterNodes((_, { id }) => !nodes.has(id))) graph.dropNode(key);
  for (const node of nodes.values()) {
    const look = { id: node.id, ...paint.node(node), ...layout.pointOf(node.id) };
    if (!graph.hasNode(keyOf(node.id))) graph.addNode(keyOf(node.id), look);
    else if (differs(graph.getNodeAttributes(keyOf(node.id)), look)) graph.mergeNodeAttributes(keyOf(node.id), look);
  }
  for (const link of links.values()) {
    if (!nodes.has(link.to) || link.from === link.to) continue;
    const look = { label: undefined, ...paint.link(link), paper, ink };
    if (links.size > MAX_DETAILED_LINKS && !look.isLit) {
      plain.add(link, look);
      if (graph.hasEdge(link.id)) graph.dropEdge(link.id);
    } else if (!graph.hasEdge(link.id)) graph.addDirectedEdgeWithKey(link.id, keyOf(link.from), keyOf(link.to), look);
    else if (differs(graph.getEdgeAttributes(link.id), look)) graph.mergeEdgeAttributes(link.id, look);
  }
}

/** Throws where there is no WebGL. */
export function startMap(
  container: HTMLElement,
  backdrop: HTMLCanvasElement,
  onClick: (kind: 'node' | 'link', id: string) => void,
): MapHandle {
  const graph: Drawing = new MultiDirectedGraph();
  const moved = signal(0);
  const layout = new Layout(() => moved.value++);
  const plain = new PlainLinks();
  let sigma: ReturnType<typeof createSigma> | undefined;
  let mode = '';
  let countries: Awaited<ReturnType<typeof loadBaseMap>> | undefined;
  let drawnView = '';

  function locator(): (nodeId: string) => Point {
    const [origin, unit] = [sigma!.graphToViewport({ x: 0, y: 0 }), sigma!.graphToViewport({ x: 1000, y: 1000 })];
    const [scaleX, scaleY] = [(unit.x - origin.x) / 1000, (unit.y - origin.y) / 1000];
    return (nodeId) => {
      const { x, y } = layout.pointOf(nodeId);
      return { x: origin.x + x * scaleX, y: origin.y + y * scaleY };
    };
  }

  function afterRender(): void {
    const toScreen = (point: Point): Point => sigma!.graphToViewport(point);
    const view = JSON.stringify([
      toScreen({ x: 0, y: 0 }),
      toScreen({ x: 1, y: 1 }),
      theme.peek().land,
      countries?.length,
      layout.isGeographic,
      backdrop.clientWidth,
      backdrop.clientHeight,
      plain.version,
    ]);
    if (view !== drawnView) {
      drawBaseMap(backdrop, (layout.isGeographic && countries) || [], toScreen, theme.peek());
      plain.draw(backdrop, locator());
    }
    drawnView = view;
    backdrop.classList.toggle('sea', layout.isGeographic);
    Object.assign(container.dataset, {
      nodes: graph.order,
      links: graph.size + plain.size,
      settled: layout.isSettled && (!layout.isGeographic || !!countries?.length),
    });
  }

  function connected(created: NonNullable<typeof sigma>): typeof created {
    created.on('afterRender', afterRender);
    created.on('clickNode', ({ node }) => onClick('node', node.slice(1)));
    created.on('clickEdge', ({ edge }) => onClick('link', edge));
    created.on('clickStage', ({ event }) => {
      const id = plain.at(event, locator());
      if (id !== undefined) onClick('link', id);
    });
    created.on('nodeDrag', ({ node }) => {
      const { id, x, y } = graph.getNodeAttributes(node);
      layout.move(id, { x, y });
      plain.touch();
    });
    created.on('nodeDragEnd', ({ node }) => layout.keep(node.slice(1)));
    return created;
  }

  const stops = [
    effect(() => {
      const network = shown.value;
      void moved.value;
      // Another network, or another level of detail, starts a new drawing: that is far quicker than changing each item.
      const wanted = `${network.links.size <= MAX_DETAILED_LINKS} ${network.nodes.size > 120} ${standIn.peek()?.at ? '' : (standIn.peek()?.label ?? '')}`;
      if (wanted !== mode) {
        sigma?.kill();
        sigma = undefined;
        graph.clear();
        backdrop.width = 0;
        drawnView = '';
      }
      mode = wanted;
      // Starting sigma compiles its shaders, and which ones it needs depends on the network.
      if (!sigma && network.nodes.size === 0) return;
      layout.place(network);
      synchronize(graph, network, layout, plain);
      sigma ??= connected(createSigma(graph, container, network.links.size <= MAX_DETAILED_LINKS));
      sigma.scheduleRender();
      if (!layout.isGeographic || countries) return;
      countries = [];
      void loadBaseMap().then((shapes) => ((countries = shapes), sigma?.scheduleRender()));
    }),
    effect(() => {
      const target = focus.value && sigma?.getNodeDisplayData(keyOf(focus.value.id));
      // A small network is in full view already.
      if (target && graph.order > 60)
        void sigma!.getCamera().animate({ x: target.x, y: target.y, ratio: Math.min(1, 6 / Math.sqrt(graph.order)) });
    }),
  ];
  const resizing = new ResizeObserver(() => sigma?.scheduleRender());
  resizing.observe(container);

  return {
    fit: () => void sigma?.getCamera().animate({ x: 0.5, y: 0.5, ratio: 1 }),
    rearrange() {
      layout.forget();
      moved.value++;
    },
    stop() {
      for (const stop of stops) stop();
      resizing.disconnect();
      layout.stop();
      sigma?.kill();
    },
  };
}
