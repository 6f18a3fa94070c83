import { computed, signal } from '@preact/signals';
import type { Schemas } from '../../api/client/index.js';
import { shown, standIn } from './network.js';

/** Those that have not ended. */
export const maintenances = signal<Schemas['Maintenance'][]>([]);

/** The routers and links that paths keep away from now. */
export const inMaintenance = computed(() => {
  const active = standIn.value ? [] : maintenances.value.filter(({ state }) => state === 'active');
  const srlgs = new Set(active.flatMap((window) => window.srlgs));
  const named = new Set(active.flatMap((window) => window.links));
  const links = (active.length > 0 ? [...shown.value.links.values()] : [])
    .filter((link) => named.has(link.id) || link.srlgs?.some((srlg) => srlgs.has(srlg)))
    .flatMap(({ id, reverse = id }) => [id, reverse]);
  return { nodes: new Set(active.flatMap((window) => window.nodes)), links: new Set(links) };
});
