// A listening socket, with the TCP-MD5 keys of its peers.
import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { CairnError, messageOf } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import { plainAddress } from './ranges.js';
import { type KeySetter, loadKeySetter, type TcpKeys } from './tcp-md5.js';

export class Listener {
  private readonly server: Server;
  private readonly sockets = new Set<Socket>();
  private keys: TcpKeys = new Map();
  private setKeys: KeySetter | undefined;

  constructor(
    private readonly protocol: string,
    private readonly log: Log,
    private readonly accept: (socket: Socket, address: string) => void,
  ) {
    this.server = createServer((socket) => this.connected(socket));
  }

  /** Returns the HOST:PORT that it listens on. */
  async listen({ host, port }: { host: string; port: number }, keys: TcpKeys): Promise<string> {
    if (keys.size > 0) this.setKeys = await loadKeySetter();
    await once(this.server.listen(port, host), 'listening').catch((cause: unknown) => {
      throw new CairnError('invalid-config', `cannot listen for ${this.protocol}: ${messageOf(cause)}`, { cause });
    });
    this.server.on('error', (error) => this.log.warn({ error: error.message }, `cannot accept ${this.protocol}`));
    await this.replaceKeys(keys);
    const bound = this.server.address() as AddressInfo;
    return `${this.isIpv6 ? `[${bound.address}]` : bound.address}:${bound.port}`;
  }

  /** Open sessions take the new keys too, and survive when the peer changes its own within its hold time. */
  async replaceKeys(keys: TcpKeys): Promise<void> {
    if (keys.size > 0) this.setKeys ??= await loadKeySetter();
    for (const socket of [this.server, ...this.sockets]) this.setKeys?.(socket, this.isIpv6, keys, this.keys);
    this.keys = keys;
  }

  close(): void {
    this.server.close();
  }

  private get isIpv6(): boolean {
    return (this.server.address() as AddressInfo | null)?.family === 'IPv6';
  }

  private connected(socket: Socket): void {
    this.sockets.add(socket);
    socket.on('close', () => this.sockets.delete(socket)).on('error', () => socket.destroy());
    try {
      if (socket.remoteAddress === undefined) throw new Error('the peer has gone');
      // It inherits the listener's keys, unless its handshake came in the instant before those were set.
      this.setKeys?.(socket, this.isIpv6, this.keys);
      this.accept(socket, plainAddress(socket.remoteAddress));
    } catch (error) {
      this.log.warn({ error: messageOf(error) }, `cannot accept ${this.protocol}`);
      socket.destroy();
    }
  }
}
