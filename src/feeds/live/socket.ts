// OSPF needs a raw socket and IS-IS a packet socket: see raw(7) and packet(7). Node has neither, so this calls the C
// library through koffi. The sockets never block, and libuv says when they can be read. The numbers are Linux's.
import { constants, endianness } from 'node:os';
import { getSystemErrorName } from 'node:util';
import koffi from 'koffi';
import { CairnError, messageOf } from '../../base/errors.js';
import { missingRawSocketRight } from '../../wire/host-interface.js';

export const IS_LITTLE_ENDIAN = endianness() === 'LE';
export const SOL_SOCKET = 1;
const [SO_RCVBUF, SO_RCVBUFFORCE] = [8, 33];
const NONBLOCK_CLOEXEC = 0x800 | 0x80000;
/** What overflows, the router sends again. */
const RECEIVE_BUFFER_BYTES = 8 << 20;
/** After this many the timers get their turn. */
const PACKETS_PER_TURN = 128;

/** The arguments of socket(2). */
export type SocketKind = readonly [domain: number, type: number, protocol: number];

export interface SocketEvents {
  /** `packet` and the socket address `sender` are valid only during the call. */
  received(packet: Buffer, sender: Buffer): void;
  /** Follows each batch of packets. */
  drained(): void;
  /** The socket is of no more use, as after its interface went down. */
  failed(problem: string): void;
}

type Call = (...args: unknown[]) => number;
const libc = koffi.load(null);
const socket: Call = libc.func('int socket(int, int, int)');
const close: Call = libc.func('int close(int)');
const bind: Call = libc.func('int bind(int, const void *, uint32_t)');
const setsockopt: Call = libc.func('int setsockopt(int, int, int, const void *, uint32_t)');
const sendto: Call = libc.func('long sendto(int, const void *, size_t, int, const void *, uint32_t)');
const recvfrom: Call = libc.func('long recvfrom(int, void *, size_t, int, void *, void *)');

const packet = Buffer.alloc(65_536);
const sender = Buffer.alloc(32);
const senderSize = new Uint32Array(1);

function systemError(call: string): Error {
  const code = getSystemErrorName(-koffi.errno());
  return Object.assign(new Error(`${call} failed with ${code}`), { code });
}

function checked(call: string, result: number): number {
  if (result < 0) throw systemError(call);
  return result;
}

/** Fails now, in the user's words, if such sockets will not be allowed. */
export function checkSockets(protocol: string, kind: SocketKind): void {
  try {
    new Socket(kind).close();
  } catch (cause) {
    if (['EPERM', 'EACCES'].includes((cause as NodeJS.ErrnoException).code!)) throw missingRawSocketRight(protocol);
    throw new CairnError('invalid-config', `cannot listen to ${protocol}: ${messageOf(cause)}`, { cause });
  }
}

export class Socket {
  private descriptor: number;
  private poll: ReturnType<typeof koffi.node.poll> | undefined;

  constructor([domain, type, protocol]: SocketKind) {
    this.descriptor = checked('socket', socket(domain, type | NONBLOCK_CLOEXEC, protocol));
    // Going past rmem_max takes CAP_NET_ADMIN.
    const size = Int32Array.of(RECEIVE_BUFFER_BYTES);
    if (setsockopt(this.descriptor, SOL_SOCKET, SO_RCVBUFFORCE, size, size.byteLength) < 0)
      setsockopt(this.descriptor, SOL_SOCKET, SO_RCVBUF, size, size.byteLength);
  }

  setOption(level: number, option: number, value: number | Uint8Array): void {
    const bytes = typeof value === 'number' ? Int32Array.of(value) : value;
    checked('setsockopt', setsockopt(this.descriptor, level, option, bytes, bytes.byteLength));
  }

  bind(address: Uint8Array): void {
    checked('bind', bind(this.descriptor, address, address.length));
  }

  /** Throws where the kernel refuses. */
  send(bytes: Uint8Array, address: Uint8Array): void {
    checked('sendto', sendto(this.descriptor, bytes, bytes.length, 0, address, address.length));
  }

  /** Drops what came while the socket was being set up, perhaps from other interfaces, and delivers the rest. */
  listen(events: SocketEvents): void {
    while (this.receive() >= 0);
    this.poll = koffi.node.poll(this.descriptor, { readable: true }, () => this.drain(events));
  }

  close(): void {
    if (this.descriptor < 0) return;
    this.poll?.close();
    close(this.descriptor);
    this.descriptor = -1;
  }

  private receive(): number {
    senderSize[0] = sender.length;
    return recvfrom(this.descriptor, packet, packet.length, 0, sender, senderSize);
  }

  private drain(events: SocketEvents): void {
    for (let count = 0; count < PACKETS_PER_TURN && this.descriptor >= 0; count++) {
      const length = this.receive();
      if (length < 0 && koffi.errno() !== constants.errno.EAGAIN) return events.failed(systemError('recvfrom').message);
      if (length < 0) break;
      events.received(packet.subarray(0, length), sender);
    }
    events.drained();
  }
}
