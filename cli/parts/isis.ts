import type { z } from 'zod';
import type { InterfaceSettings } from '../../src/feeds/isis/live/settings.js';
import type { isisSchema } from '../config/isis.js';
import type { Context } from './context.js';

interface IsisSettings {
  isis: z.infer<typeof isisSchema>;
  isisDraftProtection: boolean;
}

/** Returns the function that takes new keys from reloaded settings, without dropping an adjacency. */
export async function startIsis(context: Context, settings: IsisSettings): Promise<(reloaded: IsisSettings) => void> {
  if (settings.isis.length === 0) return () => {};
  const { startListeners } = await import('../../src/feeds/isis/live/publisher.js');
  const decoding = { draftProtection: settings.isisDraftProtection };
  const thread = await startListeners(interfacesOf(settings), decoding, context);
  context.onStop(() => thread.stop());
  for (const source of thread.sources) context.sources.add(source);
  return (reloaded) => thread.replaceKeys(interfacesOf(reloaded));
}

/** An interface that is named by a flag and has settings in the file is one interface. */
function interfacesOf({ isis }: IsisSettings): InterfaceSettings[] {
  const byName = new Map<string, InterfaceSettings>();
  for (const entry of isis) {
    if (typeof entry !== 'string') byName.set(entry.interface, entry);
    else if (!byName.has(entry)) byName.set(entry, { interface: entry });
  }
  return [...byName.values()];
}
