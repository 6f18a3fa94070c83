// The thin adapter between a session machine and its socket and clock.
import type { Socket } from 'node:net';
import { messageOf } from '../../base/errors.js';
import type { SessionEvent, SessionMachine } from './machine.js';

/** Senders stop while the socket is congested, so only a peer that provokes replies and reads none gets this far. */
const MAX_UNSENT_BYTES = 4 << 20;
/** How long a last message has to leave. */
const LINGER_MS = 2000;

export interface ConnectionListener<Message> {
  up(): void;
  message(message: Message): void;
  /** The socket is no longer congested. */
  drained?(): void;
  /** Called once. */
  closed(reason: string): void;
}

/** The sending side of a session, as its application sees it. */
export interface Outlet<Message> {
  send(message: Message): void;
  /** Send no bulk until `drained`: keepalives would queue behind it. */
  readonly congested: boolean;
  close(reason: string): void;
}

export class Connection<Message> implements Outlet<Message> {
  private timer: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(
    private readonly socket: Socket,
    private readonly machine: SessionMachine<Message>,
    private readonly encode: (message: Message) => Uint8Array,
    private readonly listener: ConnectionListener<Message>,
  ) {}

  start(): void {
    const { socket } = this;
    socket.setNoDelay(true).setKeepAlive(true, 30_000);
    socket.on('data', (bytes) => {
      // One chunk in each turn of the event loop, so that a flood here delays no timer elsewhere.
      socket.pause();
      setImmediate(() => socket.resume());
      this.dispatch({ type: 'bytes', bytes });
    });
    socket.on('drain', () => this.isClosed || this.listener.drained?.());
    // A reset spares a peer that has died TIME-WAIT, in which it could not use its fixed source port for a minute.
    socket.on('end', () => this.isClosed || ('encrypted' in socket ? socket.destroy() : socket.resetAndDestroy()));
    socket.on('error', (error) => this.close(error.message));
    socket.on('close', () => this.close('the peer closed the connection'));
    this.dispatch({ type: 'connected' });
  }

  get congested(): boolean {
    return this.isClosed || this.socket.writableNeedDrain;
  }

  send(message: Message): void {
    if (this.isClosed) return;
    const { socket } = this;
    const bytes = this.encode(message);
    if (!socket.writableCorked) {
      socket.cork();
      process.nextTick(() => socket.uncork());
    }
    socket.write(bytes);
    if (socket.writableLength > MAX_UNSENT_BYTES) this.close('the peer does not read what we send');
  }

  /** Says goodbye in the protocol's way. */
  stop(): void {
    this.dispatch({ type: 'stop' });
  }

  close(reason: string): void {
    if (this.isClosed) return;
    this.isClosed = true;
    clearTimeout(this.timer);
    this.socket.end();
    setTimeout(() => this.socket.destroy(), LINGER_MS).unref();
    this.listener.closed(reason);
  }

  private dispatch(event: SessionEvent): void {
    if (this.isClosed) return;
    try {
      for (const action of this.machine.handle(event, performance.now())) {
        if (this.isClosed) return;
        if (action.type === 'send') this.send(action.message);
        else if (action.type === 'up') this.listener.up();
        else if (action.type === 'deliver') this.listener.message(action.message);
        else this.close(action.reason);
      }
    } catch (error) {
      // Whatever one peer provokes, the other sessions and the service go on.
      this.close(`internal error: ${messageOf(error)}`);
    }
    clearTimeout(this.timer);
    if (this.isClosed || this.machine.deadlineMs === Infinity) return;
    // setImmediate lets bytes that arrived while the process was busy count before a dead timer does.
    const fire = (): unknown => setImmediate(() => this.dispatch({ type: 'timer' }));
    this.timer = setTimeout(fire, Math.max(1, this.machine.deadlineMs - performance.now()));
  }
}
