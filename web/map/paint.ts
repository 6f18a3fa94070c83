// The look of each node and link, given what is selected and laid over the map.
import type { Network } from '../state/network.js';
import type { Link, Node } from '../state/session.js';
import { overlay, selection, srlg } from '../state/view.js';
import { percent } from '../ui/format.js';
import { algorithmGraph } from './algorithm.js';
import { categoryColor, scale, theme } from './colors.js';

export interface NodeLook {
  label: string;
  color: string;
  size: number;
  shape: 'circle' | 'square' | 'diamond';
  labelColor: string;
  paper: string;
  isLit: boolean;
}

export interface LinkLook {
  color: string;
  size: number;
  gap: number;
  /** Its share, where it has only a part of a route's traffic. */
  label?: string;
  isLit: boolean;
}

/** Reads signals, so an effect that calls it runs again when any of them changes. */
export function painter({ nodes, links }: Network): { node: (node: Node) => NodeLook; link: (link: Link) => LinkLook } {
  const colors = theme.value;
  const { colorOf } = scale.value;
  const { routes = [], marked = [], shares } = overlay.value;
  const algorithm = algorithmGraph.value;
  const [chosen, risk] = [selection.value, srlg.value];

  const lit = new Map<string, string>();
  if (risk !== undefined)
    for (const { id, srlgs } of links.values()) if (srlgs?.includes(risk)) lit.set(id, categoryColor(3));
  [...routes.entries()].reverse().forEach(([index, route]) => route.forEach((id) => lit.set(id, categoryColor(index))));
  for (const id of marked) lit.set(id, colors.mark);
  const litNodes = new Set(
    [...lit.keys()].flatMap((id) => (links.has(id) ? [links.get(id)!.from, links.get(id)!.to] : [])),
  );
  const ends = new Set(routes.flatMap((route) => [links.get(route[0]!)?.from, links.get(route.at(-1)!)?.to]));
  const fades = lit.size > 0 && !overlay.value.utilization;
  const unit = nodes.size > 3000 ? 0.25 : nodes.size > 120 ? 0.45 : 1;

  return {
    node({ id, name, kind, reachable, areas = [], protocols = [], capabilities }) {
      const isChosen = chosen?.kind === 'node' && chosen.id === id;
      const isLit = isChosen || litNodes.has(id);
      // Each protocol has areas of its own.
      const isBorder =
        capabilities?.includes('area-border') || (kind === 'router' && areas.length > Math.max(1, protocols.length));
      return {
        label:
          kind === 'network'
            ? (nodes.get(id)!.prefixes?.[0]?.prefix ?? id)
            : fades && unit < 1 && !isLit
              ? ''
              : (name ?? id),
        color: isChosen
          ? categoryColor(0)
          : !reachable
            ? colors.mark
            : kind === 'network' || (fades && !isLit) || algorithm?.nodes.has(id) === false
              ? colors.unknown
              : colors.node,
        size: (isChosen ? 8 : isBorder ? 7 : 5) * (isLit ? Math.max(unit, 0.8) : unit),
        shape: kind === 'network' ? 'square' : isBorder ? 'diamond' : 'circle',
        labelColor: colors.label,
        paper: colors.paper,
        isLit: isChosen || (unit === 1 ? isLit : ends.has(id)),
      };
    },
    link(link) {
      const { id, reason, anomalous } = link;
      if (chosen?.kind === 'link' && chosen.id === id)
        return { color: lit.get(id) ?? colors.label, size: 4.5, gap: reason ? 4 : 0, isLit: true };
      if (lit.has(id)) {
        const share = shares?.get(id) ?? 1;
        const label = share < 1 ? percent(100 * share) : undefined;
        return { color: lit.get(id)!, size: 2 + 2 * share, gap: marked.includes(id) ? 3 : 0, label, isLit: true };
      }
      if (reason) return { color: colors.unknown, size: 1.6 * unit, gap: 5, isLit: false };
      if (algorithm?.links.has(id) === false) return { color: colors.faint, size: 1.2 * unit, gap: 3, isLit: false };
      if (fades || nodes.get(link.from)?.kind === 'network')
        return { color: fades ? colors.faint : colors.unknown, size: 1.6 * unit, gap: 0, isLit: false };
      return anomalous
        ? { color: colors.mark, size: 4 * Math.max(unit, 0.6), gap: 2, isLit: true }
        : { color: colorOf(link), size: 2.2 * unit, gap: 0, isLit: false };
    },
  };
}
