import type { InterfaceSettings } from '../../src/feeds/ospf/live/settings.js';
import type { Context } from './context.js';
import { inDomain } from '../../src/ted/facts.js';
import { interfacesByDomain } from './domains.js';

type Entries = (string | (InterfaceSettings & { domain?: string }))[];

export interface OspfSettings {
  ospf: Entries;
  ospfv3: Entries;
}

const SECTIONS = [
  ['ospf', 2],
  ['ospfv3', 3],
] as const;

/** Listens on the configured interfaces. The function that it returns takes new keys, and drops no adjacency. */
export async function startOspf(context: Context, settings: OspfSettings): Promise<(reloaded: OspfSettings) => void> {
  const reloaders: ((reloaded: OspfSettings) => void)[] = [];
  for (const [section, version] of SECTIONS) {
    for (const [domain, interfaces] of interfacesByDomain(settings[section])) {
      const { startListeners } = await import('../../src/feeds/ospf/live/publisher.js');
      const thread = await startListeners(version, interfaces, { ...context, ted: inDomain(context.ted, domain) });
      context.onStop(() => thread.stop());
      for (const source of thread.sources) context.sources.add(source);
      reloaders.push((reloaded) => thread.replaceKeys([...interfacesByDomain(reloaded[section]).values()].flat()));
    }
  }
  return (reloaded) => reloaders.forEach((reload) => reload(reloaded));
}
