// The thread in which the IS-IS listeners run.
import { readHostInterface } from '../../../wire/host-interface.js';
import { checkSockets } from '../../live/socket.js';
import { runListeners, steadyNow } from '../../live/thread.js';
import { Instance } from './instance.js';
import type { Host } from './listener.js';
import type { InterfaceSettings } from './settings.js';
import { PACKET_SOCKET, PacketSocket } from './socket.js';

const TICK_MS = 100;

const host: Host = {
  now: steadyNow,
  readInterface: readHostInterface,
  openPort: (interfaceIndex, events) => new PacketSocket(interfaceIndex, events),
};

runListeners((interfaces: InterfaceSettings[], log, onActivity) => {
  checkSockets('IS-IS', PACKET_SOCKET);
  const instance = new Instance(interfaces, host, log, onActivity);
  instance.tick();
  setInterval(() => instance.tick(), TICK_MS).unref();
  return instance;
});
