// The live listeners of one OSPF version, and the databases that they share.
import type { Log } from '../../../base/log.js';
import type { FeedOpener } from '../../../ted/facts.js';
import type { OspfVersion } from '../packet/model.js';
import { Listener, steadyNow } from './listener.js';
import { Areas } from './areas.js';
import type { InterfaceSettings } from './settings.js';
import { loadSockets } from './socket.js';

export interface Listeners {
  /** By interface name. */
  byName: ReadonlyMap<string, Listener>;
  stop(): void;
}

/** Gathers a burst of updates. It is what a flooded change waits before it reaches the TED. */
const PUBLISH_DELAY_MS = 10;

export async function startListeners(
  version: OspfVersion,
  interfaces: InterfaceSettings[],
  { ted, log }: { ted: FeedOpener; log: Log },
): Promise<Listeners> {
  const openSocket = await loadSockets(version);
  const replicas = new Map<number, Areas>();
  const replicaOf = (instanceId: number): Areas => {
    if (!replicas.has(instanceId)) replicas.set(instanceId, new Areas(ted, { version, instanceId }));
    return replicas.get(instanceId)!;
  };

  // Hellos alone are activity, so LSAs keep ageing for as long as any adjacency lives.
  let publishing: NodeJS.Timeout | undefined;
  let delayMs = PUBLISH_DELAY_MS;
  const onActivity = (): void => {
    publishing ??= setTimeout(() => {
      publishing = undefined;
      const startMs = steadyNow();
      for (const areas of replicas.values()) areas.publish(startMs);
      // Where publishing is slow, as for 100,000 external routes, most of the time still goes to packets.
      delayMs = Math.max(PUBLISH_DELAY_MS, 4 * (steadyNow() - startMs));
    }, delayMs);
  };

  const shared = { version, openSocket, replicaOf, onActivity, log };
  const byName = new Map(interfaces.map((settings) => [settings.interface, new Listener({ ...shared, settings })]));
  return {
    byName,
    stop() {
      for (const listener of byName.values()) listener.stop();
      clearTimeout(publishing);
    },
  };
}
