// Draws the shown network with sigma, and keeps the drawing up to date in place.
import { effect, signal, untracked } from '@preact/signals';
import { MultiDirectedGraph } from 'graphology';
import { shown, standIn } from '../state/network.js';
import { focus } from '../state/view.js';
import { drawBaseMap, loadBaseMap } from './base-map.js';
import { theme } from './colors.js';
import { drawLabels, labellingOf } from './labels.js';
import { Layout, type Point } from './layout.js';
import { PlainLinks } from './plain-links.js';
import { type Item, keyOf, type Scene, sceneOf } from './scene.js';
import { createSigma, type Drawing } from './sigma.js';
import { foldedSites, openSite } from './sites.js';
import { hovered } from './tooltip.js';

export interface MapHandle {
  fit(): void;
  zoom(factor: number): void;
  rearrange(): void;
  stop(): void;
}

export interface MapElements {
  container: HTMLElement;
  backdrop: HTMLCanvasElement;
  labels: HTMLCanvasElement;
  /** It lies over the drawing, so labels keep out from under it. */
  buttons: HTMLElement;
}

/** Past this, links are straight and plain: arrows and curves could not be told apart, and cost too much to draw. */
const MAX_DETAILED_LINKS = 3000;
/** Plain links are searched one by one, so only once the pointer rests. */
const HOVER_DELAY_MS = 120;

function differs<T extends object>(known: T, wanted: Partial<T>): boolean {
  for (const name in wanted) if (known[name] !== wanted[name]) return true;
  return false;
}

/** Touches only what differs, so that sigma redoes no more than that. */
function synchronize(graph: Drawing, { nodes, links }: Scene, plain: PlainLinks, isDetailed: boolean): void {
  plain.clear();
  const { paper, label: ink } = theme.value;
  for (const edge of graph.filterEdges((id, _, from, to) => links.get(id)?.from !== from || links.get(id)!.to !== to))
    graph.dropEdge(edge);
  for (const key of graph.filterNodes((known) => !nodes.has(known))) graph.dropNode(key);
  for (const [key, node] of nodes) {
    if (!graph.hasNode(key)) graph.addNode(key, { ...node });
    else if (differs(graph.getNodeAttributes(key), node)) graph.mergeNodeAttributes(key, node);
  }
  for (const link of links.values()) {
    if (!isDetailed && !link.look.isLit) {
      plain.add(link);
      if (graph.hasEdge(link.id)) graph.dropEdge(link.id);
      continue;
    }
    const look = { label: undefined, isHot: false, isLit: false, ...link.look, paper, ink };
    if (!graph.hasEdge(link.id)) graph.addDirectedEdgeWithKey(link.id, link.from, link.to, look);
    else if (differs(graph.getEdgeAttributes(link.id), look)) graph.mergeEdgeAttributes(link.id, look);
  }
}

/** Throws where there is no WebGL. */
export function startMap(
  { container, backdrop, labels, buttons }: MapElements,
  onClick: (kind: 'node' | 'link', id: string) => void,
): MapHandle {
  const graph: Drawing = new MultiDirectedGraph();
  const moved = signal(0);
  const layout = new Layout(() => moved.value++);
  const plain = new PlainLinks();
  let sigma: ReturnType<typeof createSigma> | undefined;
  let scene: Scene = { nodes: new Map(), links: new Map() };
  let labelling = labellingOf(scene);
  let mode = '';
  let countries: Awaited<ReturnType<typeof loadBaseMap>> | undefined;
  let drawnView = '';
  let resting: ReturnType<typeof setTimeout> | undefined;

  /** Far quicker than asking sigma for each of many points. */
  function projection(): (point: Point) => Point {
    const [origin, unit] = [sigma!.graphToViewport({ x: 0, y: 0 }), sigma!.graphToViewport({ x: 1000, y: 1000 })];
    const [scaleX, scaleY] = [(unit.x - origin.x) / 1000, (unit.y - origin.y) / 1000];
    return ({ x, y }) => ({ x: origin.x + x * scaleX, y: origin.y + y * scaleY });
  }

  function locator(): (key: string) => Point {
    const toScreen = projection();
    return (key) => toScreen(scene.nodes.get(key)!);
  }

  function afterRender(): void {
    const toScreen = projection();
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
    const { offsetLeft: x, offsetTop: y, offsetWidth: width, offsetHeight: height } = buttons;
    drawLabels(labels, labelling, toScreen, theme.peek(), [{ x, y, width, height }]);
    backdrop.classList.toggle('sea', layout.isGeographic);
    Object.assign(container.dataset, {
      nodes: graph.order,
      links: graph.size + plain.size,
      settled: layout.isSettled && (!layout.isGeographic || !!countries?.length),
    });
  }

  function hover(item: Item | undefined, { x, y }: Point): void {
    hovered.value = item && {
      kind: item.kind,
      id: item.id,
      x: x / container.clientWidth,
      y: y / container.clientHeight,
    };
  }

  function connected(created: NonNullable<typeof sigma>): typeof created {
    let isOverItem = false;
    const enter = (item: Item | undefined, at: Point): void => {
      isOverItem = item !== undefined;
      hover(item, at);
    };
    created.on('afterRender', afterRender);
    created.on('clickNode', ({ node }) => {
      const { kind, id } = scene.nodes.get(node)!;
      hovered.value = undefined;
      if (kind === 'site') openSite(id);
      else onClick('node', id);
    });
    created.on('clickEdge', ({ edge }) => onClick('link', edge));
    created.on('clickStage', ({ event }) => {
      const id = plain.at(event, locator());
      if (id !== undefined) onClick('link', id);
    });
    created.on('enterNode', ({ node, event }) => enter(scene.nodes.get(node), event));
    created.on('enterEdge', ({ edge, event }) => enter({ kind: 'link', id: edge }, event));
    const leave = ({ event }: { event: Point }): void => (clearTimeout(resting), enter(undefined, event));
    created.on('leaveNode', leave).on('leaveEdge', leave).on('leaveStage', leave);
    created.on('moveBody', ({ event }) => {
      clearTimeout(resting);
      if (plain.size === 0 || !container.contains(event.original.target as Element)) return;
      resting = setTimeout(() => {
        const id = isOverItem ? undefined : plain.at(event, locator());
        if (!isOverItem) hover(id === undefined ? undefined : { kind: 'link', id }, event);
      }, HOVER_DELAY_MS);
    });
    created.on('nodeDrag', ({ node }) => {
      const [{ x, y }, dragged] = [graph.getNodeAttributes(node), scene.nodes.get(node)!];
      for (const id of membersOf(dragged)) {
        const from = layout.pointOf(id);
        layout.move(id, { x: from.x + x - dragged.x, y: from.y + y - dragged.y });
      }
      Object.assign(dragged, { x, y });
      plain.touch();
    });
    created.on('nodeDragEnd', ({ node }) => layout.keep(membersOf(scene.nodes.get(node)!)));
    return created;
  }

  const stops = [
    effect(() => {
      const network = shown.value;
      void moved.value;
      const isDetailed = network.links.size <= MAX_DETAILED_LINKS;
      // Another network, or another level of detail, starts a new drawing: that is far quicker than changing each item.
      const wanted = `${isDetailed} ${standIn.peek()?.at ? '' : (standIn.peek()?.label ?? '')}`;
      if (wanted !== mode) {
        sigma?.kill();
        sigma = undefined;
        graph.clear();
        backdrop.width = labels.width = 0;
        drawnView = '';
      }
      mode = wanted;
      // Starting sigma compiles its shaders, and which ones it needs depends on the network.
      if (!sigma && network.nodes.size === 0) return;
      layout.place(network);
      scene = sceneOf(network, layout);
      labelling = labellingOf(scene);
      synchronize(graph, scene, plain, isDetailed);
      sigma ??= connected(createSigma(graph, container, isDetailed));
      sigma.scheduleRender();
      if (!layout.isGeographic || countries) return;
      countries = [];
      void loadBaseMap().then((shapes) => ((countries = shapes), sigma?.scheduleRender()));
    }),
    effect(() => {
      const id = focus.value?.id;
      if (id === undefined) return;
      const [site] = untracked(() => [...foldedSites.value].find(([, ids]) => ids.includes(id))) ?? [];
      if (site !== undefined) untracked(() => openSite(site));
      // By the next frame the router of a site that was just opened is drawn.
      requestAnimationFrame(() => {
        const target = graph.hasNode(keyOf(id)) && sigma?.getNodeDisplayData(keyOf(id));
        // A small network is in full view already.
        if (target && graph.order > 60)
          void sigma!.getCamera().animate({ x: target.x, y: target.y, ratio: Math.min(1, 6 / Math.sqrt(graph.order)) });
      });
    }),
  ];
  const resizing = new ResizeObserver(() => sigma?.scheduleRender());
  resizing.observe(container);

  return {
    fit: () => void sigma?.getCamera().animate({ x: 0.5, y: 0.5, ratio: 1 }),
    zoom: (factor) => void sigma?.getCamera().animate({ ratio: sigma.getCamera().getState().ratio / factor }),
    rearrange() {
      layout.forget();
      moved.value++;
    },
    stop() {
      for (const stop of stops) stop();
      clearTimeout(resting);
      resizing.disconnect();
      layout.stop();
      sigma?.kill();
    },
  };
}

const membersOf = ({ kind, id }: Item): string[] => (kind === 'site' ? foldedSites.peek().get(id)! : [id]);
