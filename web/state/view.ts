// What the engineer is looking at.
import { effect, signal } from '@preact/signals';
import { recall, remember } from './session.js';

export const selection = signal<{ kind: 'node' | 'link'; id: string } | undefined>(undefined);
export const panel = signal('Path');
export const page = signal<'Map' | 'Routers' | 'Links' | 'Result'>('Map');

export type Measure = 'utilization' | 'unreserved' | 'delay' | 'loss' | 'group' | 'area';
export const measure = signal<Measure>('utilization');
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

export const isDark = signal(recall<boolean>('dark') ?? matchMedia('(prefers-color-scheme: dark)').matches);
effect(() => void (document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light'));

export function toggleTheme(): void {
  remember('dark', (isDark.value = !isDark.value));
}
