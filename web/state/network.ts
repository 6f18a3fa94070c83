import { computed, signal } from '@preact/signals';
import type { Schemas } from '../../api/client/index.js';
import type { Link, Node } from './session.js';

/** A change makes a new one around the same maps; a record that did not change keeps its identity. */
export interface Network {
  version: number;
  stale: boolean;
  nodes: Map<string, Node>;
  /** Usable and inactive. */
  links: Map<string, Link>;
}

export function networkOf({ version, stale, nodes, links, inactiveLinks }: Schemas['Topology']): Network {
  const byId = <T extends { id: string }>(records: T[]): Map<string, T> =>
    new Map(records.map((record) => [record.id, record]));
  return { version, stale, nodes: byId(nodes), links: byId([...links, ...inactiveLinks]) };
}

export const live = signal<Network | undefined>(undefined);

/** A topology that is shown in place of the live one: a file or a paste, or a moment of the past. */
export const standIn = signal<{ network: Network; label: string; at?: string; file?: Blob } | undefined>(undefined);

const EMPTY: Network = { version: 0, stale: false, nodes: new Map(), links: new Map() };
export const shown = computed(() => standIn.value?.network ?? live.value ?? EMPTY);

export function nameOf(nodeId: string): string {
  return shown.peek().nodes.get(nodeId)?.name ?? nodeId;
}

export function isLan(nodeId: string): boolean {
  return shown.peek().nodes.get(nodeId)?.kind === 'network';
}

/** Such a link is a wire that another link already stands for. */
export const isRepeat = ({ reason }: Link): boolean => reason === 'possible-duplicate';

export function linkName({ from, to }: Link): string {
  return `${nameOf(from)} → ${nameOf(to)}`;
}

export function routeInWords(linkIds: string[]): string {
  const links = linkIds.flatMap((id) => shown.peek().links.get(id) ?? []);
  if (links.length < linkIds.length) return 'over links that are gone';
  return [...new Set(links.flatMap(({ from, to }) => [from, to]))].map(nameOf).join(' > ');
}
