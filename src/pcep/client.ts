// One router that speaks PCEP to us, over all its sessions: the source that /v1/sources shows.
import type { Socket } from 'node:net';
import type { Log } from '../base/log.js';
import { Connection, type Outlet } from '../wire/session/connection.js';
import { Counters } from '../wire/session/counters.js';
import type { Source } from '../base/sources.js';
import type { ClientCapabilities } from './capabilities.js';
import { describeError, type PcepError } from './codec/errors.js';
import { encodeMessage, type PcepMessage } from './codec/message.js';
import { objectsOf, type PcepObject } from './codec/objects.js';
import type { HeadEnds } from './head-ends.js';
import { PcepSession, type SessionOptions } from './session.js';

/** A session that is up, as requests and LSPs use it. */
export interface ClientSession {
  address: string;
  /** The id of the router that the client is, where that is known. */
  router(): string | undefined;
  capabilities: ClientCapabilities;
  outlet: Outlet<PcepMessage>;
  count(counter: string, amount?: number): void;
  warn(message: string): void;
  /** Sends the PCErr, and ends the session where the fault demands it. */
  refuse(fault: PcepError, error: PcepMessage): void;
}

/** What runs on a session. */
export interface SessionUser {
  message(message: PcepMessage): void;
  stop(): void;
}

export interface ClientContext {
  log: Log;
  headEnds: HeadEnds;
  use(session: ClientSession): SessionUser;
  lost(client: Client): void;
}

const COUNTERS = [
  'sessions',
  'requests',
  'pathReplies',
  'noPathReplies',
  'reports',
  'updates',
  'initiations',
  'errorsSent',
  'errorsReceived',
];
const MAX_WARNINGS = 5;

export class Client implements Source {
  private readonly counters = new Counters(COUNTERS);
  private machine: PcepSession | undefined;
  private connection: Connection<PcepMessage> | undefined;
  private problem: string | undefined;
  private warnings: string[] = [];
  private lastRouter: string | undefined;

  constructor(
    readonly address: string,
    private readonly context: ClientContext,
  ) {}

  get isUp(): boolean {
    return this.machine?.state === 'up';
  }

  /** It outlives the adjacency that it may have been learnt from. */
  router(): string | undefined {
    const { headEnds } = this.context;
    const speaker = this.machine?.capabilities?.speaker;
    this.lastRouter = headEnds.at(this.address) ?? headEnds.named(speaker) ?? headEnds.named(this.lastRouter);
    return this.lastRouter;
  }

  status(): ReturnType<Source['status']> {
    const { address, machine, isUp, warnings } = this;
    const problem = isUp ? undefined : machine ? "waiting for the client's Open and Keepalive" : this.problem;
    return {
      kind: 'pcep',
      name: address,
      state: isUp ? 'ready' : machine ? 'starting' : 'down',
      problem,
      warnings: warnings.length > 0 ? warnings : undefined,
      neighbors: [{ id: this.router() ?? address, address, state: machine?.state ?? 'idle', problem }],
      counters: this.counters.read(),
    };
  }

  blocksReadiness(): boolean {
    return false;
  }

  /** Starts a session; it has none. */
  attach(socket: Socket, open: PcepObject<'open'>, options: SessionOptions): void {
    const { address, context } = this;
    const machine = (this.machine = new PcepSession(open, options));
    this.lastRouter = undefined;
    let user: SessionUser | undefined;
    const connection = (this.connection = new Connection<PcepMessage>(socket, machine, encodeMessage, {
      up: () => {
        this.counters.count('sessions');
        this.warnings = [];
        context.log.info({ client: address, dialect: machine.capabilities!.dialect.name }, 'PCEP session up');
        user = context.use(this.sessionOn(connection, machine.capabilities!));
      },
      message: (message) => {
        for (const error of objectsOf(message.objects, 'error')) {
          this.counters.count('errorsReceived');
          this.warn(`the client sent ${describeError(error)}`);
        }
        user!.message(message);
      },
      closed: (reason) => {
        this.machine = this.connection = undefined;
        this.problem = reason;
        context.log.info({ client: address, reason }, 'PCEP session closed');
        user?.stop();
        context.lost(this);
      },
    }));
    connection.start();
  }

  /** A router that has restarted answers this with a TCP reset, long before the dead timer would end its old session. */
  probe(): void {
    this.connection?.send({ type: 'keepalive', objects: [] });
  }

  close(reason: string): void {
    this.connection?.close(reason);
  }

  stop(): void {
    this.connection?.stop();
  }

  private sessionOn(outlet: Outlet<PcepMessage>, capabilities: ClientCapabilities): ClientSession {
    return {
      address: this.address,
      router: () => this.router(),
      capabilities,
      outlet,
      count: (counter, amount) => this.counters.count(counter, amount),
      warn: (message) => this.warn(message),
      refuse: (fault, error) => {
        this.counters.count('errorsSent');
        this.warn(`refused: ${fault.message}`);
        outlet.send(error);
        if (fault.closes) outlet.close(fault.message);
      },
    };
  }

  private warn(message: string): void {
    this.warnings = [...this.warnings.filter((known) => known !== message), message].slice(-MAX_WARNINGS);
    this.context.log.warn({ client: this.address }, message);
  }
}
