import type { ListenerThread } from '../../src/feeds/live/thread.js';
import type { InterfaceSettings } from '../../src/feeds/ospf/live/settings.js';
import type { Context } from './context.js';

type Entries = (string | InterfaceSettings)[];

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
  const running = new Map<keyof OspfSettings, ListenerThread<InterfaceSettings>>();
  for (const [section, version] of SECTIONS) {
    if (settings[section].length === 0) continue;
    const { startListeners } = await import('../../src/feeds/ospf/live/publisher.js');
    const thread = await startListeners(version, interfacesOf(settings[section]), context);
    context.onStop(() => thread.stop());
    for (const source of thread.sources) context.sources.add(source);
    running.set(section, thread);
  }
  return (reloaded) => {
    for (const [section, thread] of running) thread.replaceKeys(interfacesOf(reloaded[section]));
  };
}

/** A flag may name an interface that the file has settings for. */
function interfacesOf(entries: Entries): InterfaceSettings[] {
  const byName = new Map<string, InterfaceSettings>();
  for (const entry of entries) {
    if (typeof entry !== 'string') byName.set(entry.interface, entry);
    else if (!byName.has(entry)) byName.set(entry, { interface: entry });
  }
  return [...byName.values()];
}
