// The PCEP listener: whom it admits, and how long it remembers a client that has gone.
import type { Socket } from 'node:net';
import type { Log } from '../base/log.js';
import { Counters } from '../wire/session/counters.js';
import { Listener } from '../wire/session/listener.js';
import { inRange } from '../wire/session/ranges.js';
import type { Sources } from '../base/sources.js';
import type { SnapshotSource } from '../ted/snapshot.js';
import { ourOpen, type PcepTimers } from './capabilities.js';
import { Client, type ClientContext } from './client.js';
import { encodeMessage, errorMessage } from './codec/message.js';
import { routerAt } from './requests/addresses.js';

const MAX_CLIENTS = 20_000;

const LOOPBACK = ['127.0.0.0/8', '::1'];

export interface ServerSettings extends PcepTimers {
  allow: string[];
  allowKnownRouters: boolean;
  stateTimeoutSeconds: number;
}

export interface ServerContext {
  ted: SnapshotSource;
  sources: Sources;
  log: Log;
  use: ClientContext['use'];
}

export class PcepServer {
  readonly listener: Listener;
  readonly counters = new Counters(['connections', 'refusedConnections']);
  private readonly clients = new Map<string, { client: Client; unlist(): void; expiry?: NodeJS.Timeout }>();
  private sessionId = 0;

  constructor(
    public settings: ServerSettings,
    private readonly context: ServerContext,
  ) {
    this.listener = new Listener('PCEP', context.log, (socket, address) => this.accept(socket, address));
  }

  stop(): void {
    this.listener.close();
    for (const { client } of this.clients.values()) client.stop();
  }

  private accept(socket: Socket, address: string): void {
    this.counters.count('connections');
    const known = this.clients.get(address)?.client;
    const refusal = known?.isUp ? 'it has a session already' : this.refusalOf(address);
    if (refusal) {
      this.counters.count('refusedConnections');
      this.context.log.warn({ client: address }, `refused a PCEP connection: ${refusal}`);
      // RFC 5440 section 7.15: the session that stands is kept. A stranger is told nothing.
      if (known?.isUp) socket.write(encodeMessage(errorMessage('second-session')));
      known?.probe();
      return socket.destroySoon();
    }
    known?.close('the client connected again');
    const client = known ?? this.addClient(address);
    clearTimeout(this.clients.get(address)!.expiry);
    client.attach(socket, ourOpen(this.settings, this.sessionId++));
  }

  private refusalOf(address: string): string | undefined {
    const { allow, allowKnownRouters } = this.settings;
    if (!this.clients.has(address) && this.clients.size >= MAX_CLIENTS)
      return `there are ${MAX_CLIENTS} clients already`;
    if ([...LOOPBACK, ...allow].some((range) => inRange(address, range))) return undefined;
    if (!allowKnownRouters) return 'it is not in pcep.allow';
    return routerAt(this.context.ted.snapshot(), address) ? undefined : 'it is no known router, and not in pcep.allow';
  }

  private addClient(address: string): Client {
    const { ted, sources, log, use } = this.context;
    const client = new Client(address, {
      log,
      use,
      routerAt: (at) => routerAt(ted.snapshot(), at)?.id,
      lost: () => {
        const entry = this.clients.get(address)!;
        const forget = (): unknown => (entry.unlist(), this.clients.delete(address));
        entry.expiry = setTimeout(forget, 1000 * this.settings.stateTimeoutSeconds).unref();
      },
    });
    this.clients.set(address, { client, unlist: sources.add(client) });
    return client;
  }
}
