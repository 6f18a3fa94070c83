// The PCE starts here. The server admits clients (head-ends.ts, tls.ts), and gives each a session machine (session.ts).
// On a session that is up, service.ts runs the path requests (requests/) and the stateful LSPs (lsps/). Both speak in the
// decoded objects of codec/, and dialect.ts knows how each vendor wants an SR policy.
import type { Socket } from 'node:net';
import { TLSSocket } from 'node:tls';
import { messageOf } from '../base/errors.js';
import type { Log } from '../base/log.js';
import type { Sources } from '../base/sources.js';
import { Counters } from '../wire/session/counters.js';
import { Listener } from '../wire/session/listener.js';
import { inRange } from '../wire/session/ranges.js';
import { ourOpen, type PcepTimers } from './capabilities.js';
import { Client, type ClientContext } from './client.js';
import { encodeMessage, errorMessage } from './codec/message.js';
import type { DialectName } from './dialect.js';
import type { HeadEnds } from './head-ends.js';
import { negotiateTls, type PcepTls } from './tls.js';

const MAX_SHOWN_REFUSALS = 10;
const MAX_CLIENTS = 20_000;

const LOOPBACK = ['127.0.0.0/8', '::1'];

export interface ServerSettings extends PcepTimers {
  allow: string[];
  allowKnownRouters: boolean;
  stateTimeoutSeconds: number;
  dialects: { clients: string; dialect: DialectName }[];
  tls?: PcepTls;
}

export interface ServerContext {
  headEnds: HeadEnds;
  sources: Sources;
  log: Log;
  use: ClientContext['use'];
}

export class PcepServer {
  readonly listener: Listener;
  readonly counters = new Counters(['connections', 'refusedConnections']);
  private readonly clients = new Map<string, { client: Client; unlist(): void; expiry?: NodeJS.Timeout }>();
  /** By address: the connection that is still negotiating TLS, and why the last one was refused. */
  private readonly negotiating = new Map<string, Socket>();
  private readonly refusals = new Map<string, string>();
  private sessionId = 0;

  constructor(
    public settings: ServerSettings,
    private readonly context: ServerContext,
  ) {
    this.listener = new Listener('PCEP', context.log, (socket, address) => this.accept(socket, address));
  }

  get warnings(): string[] | undefined {
    if (this.refusals.size === 0) return undefined;
    return [...this.refusals].map(([address, reason]) => `refused ${address}: ${reason}`);
  }

  stop(): void {
    this.listener.close();
    for (const socket of this.negotiating.values()) socket.destroy();
    this.negotiating.clear();
    for (const { client } of this.clients.values()) client.stop();
  }

  private accept(socket: Socket, address: string): void {
    const [{ tls }, refusal] = [this.settings, this.refusalOf(address)];
    this.counters.count('connections');
    if (refusal) {
      // A stranger is told nothing.
      socket.destroySoon();
      return this.noteRefusal(address, refusal);
    }
    if (!tls) return this.admit(socket, address);
    this.negotiating.get(address)?.destroy();
    this.negotiating.set(address, socket);
    const finish = (): boolean => this.negotiating.get(address) === socket && this.negotiating.delete(address);
    negotiateTls(socket, tls).then(
      (negotiated) => (finish() ? this.admit(negotiated, address) : negotiated.destroy()),
      (error: unknown) => finish() && this.noteRefusal(address, messageOf(error)),
    );
  }

  private admit(socket: Socket, address: string): void {
    const known = this.clients.get(address)?.client;
    if (known?.isUp) {
      // RFC 5440 section 7.15: the session that stands is kept.
      socket.write(encodeMessage(errorMessage('second-session')));
      socket.destroySoon();
      known.probe();
      return this.noteRefusal(address, 'it has a session already');
    }
    const certificate = socket instanceof TLSSocket ? socket.getPeerX509Certificate() : undefined;
    const { subject, issuer, subjectAltName, fingerprint256: fingerprint } = certificate ?? {};
    if (certificate)
      this.context.log.info({ client: address, subject, issuer, subjectAltName, fingerprint }, 'PCEP over TLS');
    const { dialect } = this.settings.dialects.find(({ clients }) => inRange(address, clients)) ?? {};
    known?.close('the client connected again');
    const client = known ?? this.addClient(address);
    clearTimeout(this.clients.get(address)!.expiry);
    this.refusals.delete(address);
    client.attach(socket, ourOpen(this.settings, this.sessionId++), { dialect, isSecure: certificate !== undefined });
  }

  private noteRefusal(address: string, reason: string): void {
    this.counters.count('refusedConnections');
    this.context.log.warn({ client: address }, `refused a PCEP connection: ${reason}`);
    this.refusals.delete(address);
    this.refusals.set(address, reason);
    if (this.refusals.size > MAX_SHOWN_REFUSALS) this.refusals.delete(this.refusals.keys().next().value!);
  }

  private refusalOf(address: string): string | undefined {
    const { allow, allowKnownRouters } = this.settings;
    if (!this.clients.has(address) && this.clients.size >= MAX_CLIENTS)
      return `there are ${MAX_CLIENTS} clients already`;
    if ([...LOOPBACK, ...allow].some((range) => inRange(address, range))) return undefined;
    if (!allowKnownRouters) return 'it is not in pcep.allow';
    if (this.context.headEnds.at(address)) return undefined;
    return "it is no known router; list it in a router's managementAddresses in the inventory, or in pcep.allow";
  }

  private addClient(address: string): Client {
    const { headEnds, sources, log, use } = this.context;
    const client = new Client(address, {
      log,
      use,
      headEnds,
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
