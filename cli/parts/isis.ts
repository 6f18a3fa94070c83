import type { z } from 'zod';
import { CairnError, messageOf } from '../../src/base/errors.js';
import type { Host } from '../../src/feeds/isis/live/listener.js';
import type { InterfaceSettings } from '../../src/feeds/isis/live/settings.js';
import { missingRawSocketRight, readHostInterface } from '../../src/wire/host-interface.js';
import type { isisSchema } from '../config/isis.js';
import type { Context } from './context.js';

interface IsisSettings {
  isis: z.infer<typeof isisSchema>;
  isisDraftProtection: boolean;
}

const TICK_MS = 100;

/** Returns the function that takes new keys from reloaded settings, without dropping an adjacency. */
export async function startIsis(context: Context, settings: IsisSettings): Promise<(reloaded: IsisSettings) => void> {
  if (settings.isis.length === 0) return () => {};
  const [{ Instance }, host] = await Promise.all([import('../../src/feeds/isis/live/instance.js'), linuxHost()]);
  const decoding = { draftProtection: settings.isisDraftProtection };
  const listener = new Instance(context.ted, interfacesOf(settings), host, context.log, decoding);
  listener.tick();
  for (const source of listener.sources) context.sources.add(source);
  const timer = setInterval(() => listener.tick(), TICK_MS);
  context.onStop(() => {
    clearInterval(timer);
    listener.close();
  });
  return (reloaded) => listener.replaceKeys(interfacesOf(reloaded));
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

async function linuxHost(): Promise<Host> {
  if (process.platform !== 'linux') {
    throw new CairnError('invalid-config', 'listening to IS-IS needs Linux; captures can be loaded anywhere');
  }
  const { checkPacketSockets, PacketSocket } = await import('../../src/feeds/isis/live/socket.js');
  try {
    checkPacketSockets();
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === 'EPERM') throw missingRawSocketRight('IS-IS');
    throw new CairnError('invalid-config', `IS-IS needs a packet socket: ${messageOf(cause)}`, { cause });
  }
  return {
    now: () => performance.now(),
    readInterface: readHostInterface,
    openPort: (interfaceIndex, events) => new PacketSocket(interfaceIndex, events),
  };
}
