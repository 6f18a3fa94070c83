// One configured BGP neighbour: it connects or waits, tries again, and hands each session to the import and the export.
import { connect, type Socket } from 'node:net';
import { messageOf } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import { Connection, type Outlet } from '../../wire/session/connection.js';
import { plainAddress } from '../../wire/session/ranges.js';
import { type KeySetter, loadKeySetter, type TcpKeys } from '../../wire/session/tcp-md5.js';
import type { NeighborStatus } from '../../base/sources.js';
import { isIpv6 } from '../../wire/address.js';
import { type BgpMessage, encodeMessage } from './codec/message.js';
import type { Open } from './codec/open.js';
import { END_OF_RIB, type Update } from './codec/update.js';
import { BgpSession, type SessionSettings } from './session.js';

const CONNECT_TIMEOUT_MS = 30_000;
const MIN_RETRY_MS = 1000;
const MAX_RETRY_MS = 30_000;

export interface PeerSettings extends SessionSettings {
  address: string;
  port: number;
  localAddress?: string;
  maxRoutes: number;
  /** The peer connects to us. Only one side ever connects, so connections never collide (RFC 4271 section 6.8). */
  passive: boolean;
}

/** One direction of link-state exchange with a peer. */
export interface Exchange {
  /** It sends routes, and End-of-RIB after them. */
  readonly advertises: boolean;
  up(outlet: Outlet<BgpMessage>, session: { localAddress: string; peerOpen: Open }): void;
  update?(update: Update): void;
  drained?(): void;
  down(): void;
}

export class Peer {
  readonly exchanges: Exchange[] = [];
  private socket: Socket | undefined;
  private session: BgpSession | undefined;
  private connection: Connection<BgpMessage> | undefined;
  private problem: string | undefined;
  private retry: NodeJS.Timeout | undefined;
  private retryMs = MIN_RETRY_MS;
  private isStopped = false;
  private hasHadSession = false;
  private keys: TcpKeys = new Map();
  private setKeys: KeySetter | undefined;

  constructor(
    readonly settings: PeerSettings,
    private readonly log: Log,
  ) {}

  /** The address, with the port where that is not BGP's own. */
  get name(): string {
    const { address, port, passive } = this.settings;
    return passive || port === 179 ? address : `${isIpv6(address) ? `[${address}]` : address}:${port}`;
  }

  status(): NeighborStatus {
    const { address, passive } = this.settings;
    const state = this.session?.state ?? (this.socket ? 'connect' : passive ? 'active' : 'idle');
    const waiting = passive ? 'waiting for the peer to connect' : 'connecting';
    const problem = state === 'established' ? undefined : (this.problem ?? waiting);
    return { id: this.session?.peerOpen?.routerId ?? address, address, state, problem };
  }

  /** For the connections that we open; the listener has the keys of the others. */
  async replaceKey(key: string | undefined): Promise<void> {
    const { address, passive } = this.settings;
    if (passive) return;
    if (key !== undefined) this.setKeys ??= await loadKeySetter();
    const keys = new Map(key === undefined ? [] : [[address, key]]);
    if (this.socket) this.setKeys?.(this.socket, isIpv6(address), keys, this.keys);
    this.keys = keys;
  }

  start(): void {
    const { address, port, passive, localAddress = isIpv6(address) ? '::' : '0.0.0.0' } = this.settings;
    if (passive) return;
    // With a local address the socket exists, bound, before its first segment leaves: the moment for its key.
    const socket = (this.socket = connect({ host: address, port, localAddress, timeout: CONNECT_TIMEOUT_MS }));
    const fail = (reason: string): void => (socket.destroy(), this.lost(reason));
    const onError = (error: Error): void => fail(error.message);
    socket.on('connectionAttempt', () => {
      try {
        this.setKeys?.(socket, isIpv6(address), this.keys);
      } catch (error) {
        process.nextTick(fail, messageOf(error));
      }
    });
    socket.once('error', onError);
    socket.once('timeout', () => fail(`no answer${this.keys.size > 0 ? '; do the TCP-MD5 keys match?' : ''}`));
    socket.once('connect', () => this.attach(socket.off('error', onError).setTimeout(0)));
  }

  /** Takes a connection from the peer, unless a session stands that it cannot have restarted out of (RFC 4724 section 4.2). */
  accept(socket: Socket): boolean {
    const stands = this.session?.state === 'established' && !this.session.peerOpen!.gracefulRestart;
    if (!this.settings.passive || stands) return false;
    this.connection?.close('the peer connected again');
    this.attach(socket);
    return true;
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.retry);
    if (this.connection) this.connection.stop();
    else this.socket?.destroy();
  }

  private attach(socket: Socket): void {
    let upSinceMs = Infinity;
    const session = new BgpSession(this.settings, !this.hasHadSession);
    [this.socket, this.session] = [socket, session];
    const connection = (this.connection = new Connection<BgpMessage>(socket, session, encodeMessage, {
      up: () => {
        upSinceMs = performance.now();
        this.log.info({ peer: this.name }, 'BGP-LS session established');
        this.hasHadSession = true;
        const facts = { localAddress: plainAddress(socket.localAddress!), peerOpen: session.peerOpen! };
        for (const exchange of this.exchanges) exchange.up(connection, facts);
        // A peer that has restarted sends nothing until it has this, even from us who have no routes for it.
        if (!this.exchanges.some(({ advertises }) => advertises)) connection.send(END_OF_RIB);
      },
      message: (message) => {
        if (message.type === 'update') for (const exchange of this.exchanges) exchange.update?.(message);
      },
      drained: () => this.exchanges.forEach((exchange) => exchange.drained?.()),
      closed: (reason) => {
        if (upSinceMs !== Infinity) {
          this.problem = undefined;
          for (const exchange of this.exchanges) exchange.down();
        }
        // A session that ends at once, as over a limit, must not come back at full speed.
        if (performance.now() - upSinceMs > MAX_RETRY_MS) this.retryMs = MIN_RETRY_MS;
        this.lost(reason);
      },
    }));
    connection.start();
  }

  private lost(reason: string): void {
    this.socket = this.session = this.connection = undefined;
    if (this.isStopped) return;
    if (reason !== this.problem) this.log.warn({ peer: this.name, reason }, 'no BGP-LS session');
    this.problem = reason;
    if (this.settings.passive) return;
    this.retry = setTimeout(() => this.start(), this.retryMs);
    this.retryMs = Math.min(2 * this.retryMs, MAX_RETRY_MS);
  }
}
