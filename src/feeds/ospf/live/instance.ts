// The thread in which the listeners of one OSPF version run.
//
// listener.ts joins an interface's socket to its machine, interface.ts. That finds neighbours (hello.ts), exchanges
// databases with them (exchange.ts) and follows their flooding (flooding.ts) into a mirror. areas.ts reports the mirrors
// that count to the main thread, where publisher.ts gives them to the TED.
import { checkSockets } from '../../live/socket.js';
import { type Listeners, runListeners } from '../../live/thread.js';
import type { OspfVersion } from '../packet/model.js';
import { Areas } from './areas.js';
import { Listener } from './listener.js';
import type { Update } from './publisher.js';
import type { InterfaceSettings } from './settings.js';
import { OSPF_SOCKET } from './socket.js';

interface Setup {
  version: OspfVersion;
  interfaces: InterfaceSettings[];
}

runListeners(({ version, interfaces }: Setup, log, onActivity): Listeners<Update, InterfaceSettings> => {
  checkSockets(`OSPFv${version}`, OSPF_SOCKET[version]);
  const instances = new Map<number, Areas>();
  const areasOf = (instanceId: number): Areas => {
    if (!instances.has(instanceId)) instances.set(instanceId, new Areas({ version, instanceId }));
    return instances.get(instanceId)!;
  };
  const listeners = new Map(
    interfaces.map((settings) => [settings.interface, new Listener({ version, settings, areasOf, onActivity, log })]),
  );
  return {
    report(nowMs) {
      const all = [...instances.values()];
      const updates = all.map((areas) => areas.update(nowMs));
      if (updates.some(({ viewpoint }) => !viewpoint)) return { updates };
      return { updates, interfaces: [...listeners.values()].map((listener) => listener.state(all, nowMs)) };
    },
    noteFault: ({ link, message }) => listeners.get(link)!.noteFault(message),
    replaceKeys: (reloaded) => reloaded.forEach(({ interface: name, keys = [] }) => listeners.get(name)?.setKeys(keys)),
    close: () => listeners.forEach((listener) => listener.stop()),
  };
});
