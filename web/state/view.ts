// What the engineer is looking at.
import { effect, signal } from '@preact/signals';
import { shown } from './network.js';
import { recall, remember } from './session.js';

export const selection = signal<{ kind: 'node' | 'link'; id: string } | undefined>(undefined);
export const panel = signal('Path');
export const page = signal<'Map' | 'Routers' | 'Links' | 'LSP table' | 'Result'>('Map');

export type Measure = 'fullness' | 'measured' | 'reserved' | 'unreserved' | 'delay' | 'loss' | 'group' | 'area';
export const measure = signal<Measure>('fullness');
/** Links that are less full than this, in per cent, are drawn faintly. */
export const leastLoad = signal(0);
export const priority = signal(7);
export const adminGroup = signal<number | undefined>(undefined);
export const srlg = signal<number | undefined>(undefined);

/** What the open panel lays over the map. */
export interface Overlay {
  /** Lists of link ids, each in a colour of its own. */
  routes?: string[][];
  /** For routes that branch: by link id, its part of the traffic. */
  shares?: Map<string, number>;
  /** Links that block a path, or that have failed. */
  marked?: string[];
  markedNodes?: string[];
  drained?: { nodes: string[]; links: string[] };
  /** Links that stand out in their own colour. */
  stressed?: string[];
  /** Links that the topology no longer has. */
  gone?: { id: string; from: string; to: string }[];
  /** Figures in place of the advertised ones, by link id. */
  utilization?: { label: string; percent: Map<string, number> };
}
export const overlay = signal<Overlay>({});

/** A node that the camera should move to. */
export const focus = signal<{ id: string } | undefined>(undefined);

export function inspect(kind: 'node' | 'link', id: string): void {
  selection.value = { kind, id };
  panel.value = 'Details';
}

/** Opens a router or a link, and brings it into view. */
export function reveal(kind: 'node' | 'link', id: string): void {
  inspect(kind, id);
  focus.value = { id: kind === 'node' ? id : (shown.peek().links.get(id)?.from ?? id) };
}

export const isDark = signal(recall<boolean>('dark') ?? matchMedia('(prefers-color-scheme: dark)').matches);
effect(() => void (document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light'));

export function toggleTheme(): void {
  remember('dark', (isDark.value = !isDark.value));
}
