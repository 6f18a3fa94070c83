// The look of each node and link, given what is selected and laid over the map.
import { inMaintenance } from '../state/maintenance.js';
import type { Network } from '../state/network.js';
import type { Link, Node } from '../state/session.js';
import { leastLoad, overlay, selection, srlg } from '../state/view.js';
import { percent } from '../ui/format.js';
import { algorithmGraph } from './algorithm.js';
import { categoryColor, loadOf, scale, theme, UTILIZATION_LIMITS } from './colors.js';

export interface NodeLook {
  label: string;
  color: string;
  size: number;
  shape: 'circle' | 'square' | 'diamond';
  /** Its name must be shown. */
  isLit: boolean;
}

export interface LinkLook {
  color: string;
  size: number;
  gap: number;
  /** Its share, where it has only a part of a route's traffic. */
  label?: string;
  /** 0 for a faint link, and more with each step of load. */
  heat: number;
  isHot?: boolean;
  isLit?: boolean;
}

interface Painter {
  node: (node: Node) => NodeLook;
  site: (name: string, members: NodeLook[]) => NodeLook;
  link: (link: Link) => LinkLook;
}

const HOT_PERCENT = 70;
/** In pixels, for the least and the greatest capacity of a small network. */
const [THINNEST, THICKEST] = [1.7, 4];
/** By heat, so that a full link is never a hairline. */
const LEAST_WIDTHS = [0, 0, 0, 0, 1.8, 3.2];

/** On a logarithmic scale, in a few steps, so that plain links can be drawn in batches. */
function widthByCapacity(links: Network['links']): (link: Link) => number {
  let [least, most] = [Infinity, 0];
  for (const { maxBandwidth: bits } of links.values())
    if (bits) [least, most] = [Math.min(least, bits), Math.max(most, bits)];
  return ({ maxBandwidth: bits }) => {
    const share = !(most > least) ? 0.4 : bits ? Math.log(bits / least) / Math.log(most / least) : 0;
    return THINNEST + ((THICKEST - THINNEST) * Math.round(5 * share)) / 5;
  };
}

/** Reads signals, so an effect that calls it runs again when any of them changes. */
export function painter({ nodes, links }: Network): Painter {
  const colors = theme.value;
  const { colorOf } = scale.value;
  const { routes = [], shares, utilization, ...laid } = overlay.value;
  const [marked, markedNodes, stressed] = [new Set(laid.marked), new Set(laid.markedNodes), new Set(laid.stressed)];
  const drainedNodes = new Set([...inMaintenance.value.nodes, ...(laid.drained?.nodes ?? [])]);
  const drainedLinks = new Set([...inMaintenance.value.links, ...(laid.drained?.links ?? [])]);
  const algorithm = algorithmGraph.value;
  const [chosen, risk, load, least] = [selection.value, srlg.value, loadOf.value, leastLoad.value];
  const widthOf = widthByCapacity(links);

  const lit = new Map<string, string>();
  if (risk !== undefined)
    for (const { id, srlgs } of links.values()) if (srlgs?.includes(risk)) lit.set(id, categoryColor(3));
  [...routes.entries()].reverse().forEach(([index, route]) => route.forEach((id) => lit.set(id, categoryColor(index))));
  for (const id of marked) lit.set(id, colors.mark);
  const named = [
    ...lit.keys(),
    ...stressed,
    ...(laid.drained?.links ?? []),
    ...(chosen?.kind === 'link' ? [chosen.id] : []),
  ];
  const litNodes = new Set(
    [...named.flatMap((id) => links.get(id) ?? []), ...(laid.gone ?? [])].flatMap(({ from, to }) => [from, to]),
  );
  const fades = lit.size + stressed.size > 0 && !utilization;
  const unit = nodes.size > 3000 ? 0.25 : nodes.size > 120 ? 0.5 : 1;

  return {
    node({ id, name, kind, reachable, areas = [], protocols = [], capabilities, prefixes }) {
      const isChosen = chosen?.kind === 'node' && chosen.id === id;
      const isDown = !reachable || markedNodes.has(id);
      const isLit = isChosen || litNodes.has(id) || markedNodes.has(id) || drainedNodes.has(id);
      const isFaint = kind === 'network' || (fades && !isLit) || algorithm?.nodes.has(id) === false;
      // Each protocol has areas of its own.
      const isBorder =
        capabilities?.includes('area-border') || (kind === 'router' && areas.length > Math.max(1, protocols.length));
      const usual = drainedNodes.has(id) ? colors.drain : isFaint ? colors.unknown : colors.node;
      return {
        label: fades && unit < 1 && !isLit ? '' : ((kind === 'network' ? prefixes?.[0]?.prefix : name) ?? id),
        color: isDown ? colors.mark : isChosen ? categoryColor(0) : usual,
        size: (isChosen ? 8 : isBorder ? 7 : 5) * (isLit ? Math.max(unit, 0.8) : unit),
        shape: kind === 'network' ? 'square' : isBorder ? 'diamond' : 'circle',
        isLit,
      };
    },
    site(name, members) {
      const isLit = members.some((member) => member.isLit);
      const trouble = [colors.mark, colors.drain].find((color) => members.some((member) => member.color === color));
      return {
        label: `${name} (${members.length})`,
        color: trouble ?? (fades && !isLit ? colors.unknown : colors.node),
        size: Math.min(11, 4 + Math.sqrt(members.length)),
        shape: 'circle',
        isLit,
      };
    },
    link(link) {
      const { id, reason, anomalous } = link;
      const fullness = load(link) ?? 0;
      const heat = 1 + UTILIZATION_LIMITS.filter((limit) => fullness >= limit).length;
      if (chosen?.kind === 'link' && chosen.id === id)
        return {
          color: lit.get(id) ?? colors.label,
          size: 4.5,
          gap: reason || marked.has(id) ? 4 : 0,
          heat,
          isLit: true,
        };
      if (lit.has(id)) {
        const share = shares?.get(id) ?? 1;
        const label = share < 1 ? percent(100 * share) : undefined;
        return { color: lit.get(id)!, size: 2 + 2 * share, gap: marked.has(id) ? 3 : 0, label, heat, isLit: true };
      }
      if (drainedLinks.has(id)) return { color: colors.drain, size: 3.5, gap: 3, heat, isLit: true };
      if (stressed.has(id)) return { color: colorOf(link), size: 3.5, gap: 0, heat, isLit: true };
      if (reason) return { color: colors.unknown, size: 1.6 * unit, gap: 5, heat: 0 };
      if (algorithm?.links.has(id) === false) return { color: colors.faint, size: 1.2 * unit, gap: 3, heat: 0 };
      if (fades || fullness < least) return { color: colors.faint, size: 1.2 * unit, gap: 0, heat: 0 };
      if (nodes.get(link.from)?.kind === 'network') return { color: colors.unknown, size: 1.6 * unit, gap: 0, heat: 0 };
      if (anomalous) return { color: colors.mark, size: 4 * Math.max(unit, 0.6), gap: 2, heat, isLit: true };
      const isHot = fullness >= HOT_PERCENT;
      const size = Math.max(widthOf(link) * unit, nodes.size <= 3000 ? LEAST_WIDTHS[heat]! : 0);
      return { color: colorOf(link), size, gap: 0, heat, isHot };
    },
  };
}
