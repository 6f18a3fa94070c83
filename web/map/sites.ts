// Sites, each of which can be drawn as one point.
import { computed, signal } from '@preact/signals';
import { shown } from '../state/network.js';
import { messageOf, type Node } from '../state/session.js';

export const foldBy = signal<'nothing' | 'inventory' | 'name'>('nothing');
/** Its first group, or else all that it matches, is the site. */
export const sitePattern = signal(String.raw`^(.+?)[-_. ]*\d+$`);
export const openSites = signal(new Set<string>());

const compiled = computed((): RegExp | string => {
  try {
    return new RegExp(sitePattern.value);
  } catch (error) {
    return messageOf(error);
  }
});
export const patternProblem = computed(() => (typeof compiled.value === 'string' ? compiled.value : undefined));

function siteOf({ kind, name, site }: Node): string | undefined {
  if (foldBy.value === 'inventory') return site;
  const match = kind === 'router' && name && typeof compiled.value !== 'string' && compiled.value.exec(name);
  return match ? (match[1] ?? match[0]) : undefined;
}

/** The ids of the routers of each folded site, by its name. A site of one router is just that router. */
export const foldedSites = computed(() => {
  const sites = new Map<string, string[]>();
  for (const node of foldBy.value === 'nothing' ? [] : shown.value.nodes.values()) {
    const site = siteOf(node);
    if (site && !openSites.value.has(site) && !sites.get(site)?.push(node.id)) sites.set(site, [node.id]);
  }
  return new Map([...sites].filter(([, routers]) => routers.length > 1));
});

export function openSite(name: string): void {
  openSites.value = new Set(openSites.value).add(name);
}
