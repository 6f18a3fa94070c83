// Joins the machines of one interface to its socket, the clock and the log.
import { messageOf } from '../../../base/errors.js';
import { type Log, rateLimited } from '../../../base/log.js';
import { type InterfaceState, steadyNow } from '../../live/thread.js';
import type { Key } from '../auth/key.js';
import type { OspfVersion } from '../packet/model.js';
import type { Datagram } from './receive.js';
import { OspfInterface, type MachineEvent } from './interface.js';
import { OspfSocket, readPort } from './socket.js';
import type { Areas } from './areas.js';
import type { InterfaceSettings, Port } from './settings.js';
import { Readiness, statusOf } from './status.js';

export interface ListenerOptions {
  version: OspfVersion;
  settings: InterfaceSettings;
  areasOf(instanceId: number): Areas;
  /** Follows whatever may have changed an instance's areas. */
  onActivity(): void;
  log: Log;
}

const POLL_MS = 500;
/** A router's dead interval can be longer than a timer. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const INSTANCE_ID_OFFSET = 14;

export class Listener {
  private readonly machines = new Map<number, OspfInterface>();
  private readonly readiness = new Readiness(steadyNow());
  private readonly log: Log;
  private readonly poller: NodeJS.Timeout;
  private settings: InterfaceSettings;
  private live: { port: Port; socket: OspfSocket } | undefined;
  private portProblem: string | undefined;
  private sendProblem: string | undefined;
  private timer: NodeJS.Timeout | undefined;
  private timerDueMs = Infinity;

  constructor(private readonly options: ListenerOptions) {
    this.settings = options.settings;
    this.log = rateLimited(options.log);
    this.machineOf(this.settings.instanceId ?? 0);
    this.poller = setInterval(() => this.poll(), POLL_MS);
    this.poll();
  }

  /** `instances` are those of all interfaces. */
  state(instances: Areas[], nowMs: number): InterfaceState {
    const { portProblem, sendProblem } = this;
    const machines = [...this.machines.values()];
    return {
      status: statusOf(machines, { portProblem, sendProblem }, nowMs),
      ...this.readiness.judge(machines, instances, nowMs),
    };
  }

  noteFault(message: string): void {
    this.tell(this.machineOf(this.settings.instanceId ?? 0), { type: 'fault', message });
    this.schedule();
  }

  setKeys(keys: Key[]): void {
    this.settings = { ...this.settings, keys };
    this.tellAll({ type: 'keys', keys });
  }

  stop(): void {
    clearInterval(this.poller);
    this.disconnect('Cairn is stopping');
    clearTimeout(this.timer);
  }

  private poll(): void {
    const { version, settings } = this.options;
    const port = readPort(settings.interface, version);
    if ('problem' in port) return this.fail(port.problem);
    if (JSON.stringify(port) === JSON.stringify(this.live?.port)) return;
    this.disconnect('the address or MTU of the interface has changed');
    try {
      const socket = new OspfSocket(version, settings.interface, port, {
        received: (datagram) => this.tell(this.machineOf(this.instanceOf(datagram)), { type: 'packet', datagram }),
        drained: () => this.schedule(),
        failed: (problem) => this.fail(`the socket failed: ${problem}`),
      });
      this.live = { port, socket };
    } catch (error) {
      return this.fail(`cannot open a socket on ${settings.interface}: ${messageOf(error)}`);
    }
    this.portProblem = this.sendProblem = undefined;
    this.write('info', `waiting for a router, as ${port.address}`);
    this.tellAll({ type: 'up', port });
  }

  private fail(problem: string): void {
    if (problem !== this.portProblem) this.write('warn', problem);
    this.portProblem = problem;
    this.disconnect(problem);
  }

  private disconnect(reason: string): void {
    if (!this.live) return;
    this.tellAll({ type: 'down', reason });
    this.live.socket.close();
    this.live = undefined;
  }

  /** Unless one is configured, OSPFv3 joins every unicast instance that it hears (RFC 5838 section 2.1). */
  private instanceOf({ bytes }: Datagram): number {
    const heard = bytes[INSTANCE_ID_OFFSET] ?? 0;
    const isUnicastFamily = heard < 32 || (heard >= 64 && heard < 96);
    return this.settings.instanceId ?? (this.options.version === 3 && isUnicastFamily ? heard : 0);
  }

  private machineOf(instanceId: number): OspfInterface {
    let machine = this.machines.get(instanceId);
    if (machine) return machine;
    const { version } = this.options;
    machine = new OspfInterface({
      version,
      instanceId,
      settings: this.settings,
      areas: this.options.areasOf(instanceId),
    });
    this.machines.set(instanceId, machine);
    if (this.live) this.tell(machine, { type: 'up', port: this.live.port });
    return machine;
  }

  private tellAll(event: MachineEvent): void {
    for (const machine of this.machines.values()) this.tell(machine, event);
    this.schedule();
  }

  private tell(machine: OspfInterface, event: MachineEvent): void {
    for (const action of machine.handle(event, steadyNow())) {
      if (action.type === 'send') this.send(action.bytes, action.destination);
      else this.write(action.level, action.message, machine.options.instanceId || undefined);
    }
  }

  /** A packet that cannot be sent is a lost packet, which the protocol mends. */
  private send(bytes: Buffer, destination: string): void {
    try {
      this.live?.socket.send(bytes, destination);
      this.sendProblem = undefined;
    } catch (error) {
      this.sendProblem = `cannot send to ${destination}: ${messageOf(error)}`;
      this.write('debug', this.sendProblem);
    }
  }

  /** A tick that comes early does no harm, so the timer is set anew only for an earlier deadline. */
  private schedule(): void {
    this.options.onActivity();
    let deadlineMs = Infinity;
    for (const machine of this.machines.values()) deadlineMs = Math.min(deadlineMs, machine.deadlineMs);
    if (deadlineMs >= this.timerDueMs) return;
    clearTimeout(this.timer);
    this.timerDueMs = deadlineMs;
    const tick = (): void => {
      this.timerDueMs = Infinity;
      this.tellAll({ type: 'tick' });
    };
    this.timer = setTimeout(tick, Math.min(Math.max(0, Math.ceil(deadlineMs - steadyNow())), LONGEST_TIMER_MS));
  }

  private write(level: keyof Log, message: string, instanceId?: number): void {
    this.log[level]({ source: `ospfv${this.options.version}:${this.settings.interface}`, instanceId }, message);
  }
}
