import type { z } from 'zod';
import type { isisSchema } from '../config/isis.js';
import type { Context } from './context.js';
import { inDomain } from '../../src/ted/facts.js';
import { interfacesByDomain } from './domains.js';

interface IsisSettings {
  isis: z.infer<typeof isisSchema>;
  isisDraftProtection: boolean;
}

/** Returns the function that takes new keys from reloaded settings, without dropping an adjacency. */
export async function startIsis(context: Context, settings: IsisSettings): Promise<(reloaded: IsisSettings) => void> {
  const decoding = { draftProtection: settings.isisDraftProtection };
  const reloaders: ((reloaded: IsisSettings) => void)[] = [];
  for (const [domain, interfaces] of interfacesByDomain(settings.isis)) {
    const { startListeners } = await import('../../src/feeds/isis/live/publisher.js');
    const thread = await startListeners(interfaces, decoding, { ...context, ted: inDomain(context.ted, domain) });
    context.onStop(() => thread.stop());
    for (const source of thread.sources) context.sources.add(source);
    reloaders.push((reloaded) => thread.replaceKeys([...interfacesByDomain(reloaded.isis).values()].flat()));
  }
  return (reloaded) => reloaders.forEach((reload) => reload(reloaded));
}
