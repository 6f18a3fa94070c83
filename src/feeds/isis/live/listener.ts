// Joins a circuit's machine to its interface, its socket and the log.
import { messageOf } from '../../../base/errors.js';
import type { HostInterface } from '../../../wire/host-interface.js';
import type { Log } from '../../../base/log.js';
import type { SourceStatus } from '../../../base/sources.js';
import { Reader } from '../../../wire/reader.js';
import { defaultSystemId } from '../system-id.js';
import { idBytes, readSystemId } from '../packet/ids.js';
import type { IsisInterface, Transmission } from './interface.js';
import { neighborsOf, problemOf } from './status.js';
import type { Port, PortEvents } from './port.js';
import type { Station } from './settings.js';

/** The world outside the machine. */
export interface Host {
  now(): number;
  readInterface(name: string): HostInterface | { problem: string };
  openPort(interfaceIndex: number, events: PortEvents): Port;
}

const ETHERNET_ADDRESS = /^(?!00:00:00:00:00:00)([\da-f]{2}:){5}[\da-f]{2}$/;
const MAX_ADDRESSES_OF_A_FAMILY = 3;

export class Listener {
  private port: Port | undefined;
  private interfaceProblem: string | undefined;
  private logged = new Set<string>();

  /** `onActivity` follows each batch of frames. */
  constructor(
    readonly circuit: IsisInterface,
    private readonly host: Host,
    private readonly log: Log,
    private readonly onActivity: () => void,
  ) {}

  /** Follows the interface as it appears, changes and goes. */
  watchInterface(): void {
    const { circuit, host } = this;
    const name = circuit.settings.interface;
    const found = host.readInterface(name);
    if ('problem' in found) return this.detach(found.problem);
    if (!ETHERNET_ADDRESS.test(found.mac))
      return this.detach(`${name} is not an Ethernet interface, which IS-IS needs`);
    if (found.index !== circuit.station?.circuitId) this.detach(undefined);
    try {
      this.port ??= host.openPort(found.index, {
        received: (pdu, mac) => circuit.receive(pdu, mac, host.now()),
        drained: this.onActivity,
        failed: (problem) => this.detach(`${name} was lost: ${problem}`),
      });
    } catch (error) {
      return this.detach(`cannot listen on ${name}: ${messageOf(error)}`);
    }
    circuit.setStation(stationOn(found, circuit.settings.systemId));
  }

  poll(nowMs: number): void {
    this.send(this.circuit.poll(nowMs));
  }

  close(): void {
    this.send(this.circuit.leave());
    this.detach('stopped');
  }

  status(nowMs: number): Omit<SourceStatus, 'id'> {
    const { circuit } = this;
    const problem = this.interfaceProblem ?? problemOf(circuit, nowMs);
    const inUse = circuit.levels.filter(({ database }) => database.size > 0);
    return {
      kind: 'isis',
      name: circuit.settings.interface,
      state: problem === undefined ? 'ready' : circuit.levels.some(({ wasInSync }) => wasInSync) ? 'down' : 'starting',
      problem,
      warnings: circuit.journal.currentWarnings(nowMs),
      area: inUse.map(({ level }) => `level-${level}`).join(', ') || undefined,
      neighbors: neighborsOf(circuit, nowMs),
      counters: { ...circuit.journal.counters },
    };
  }

  /** Logs each thing that the status says when it first says it. */
  logChanges(nowMs: number): void {
    const { name, problem, warnings = [], neighbors = [] } = this.status(nowMs);
    const lines = new Map<string, keyof Log>(warnings.map((warning) => [warning, 'warn']));
    for (const { id, state, problem } of neighbors) lines.set(`${id}: ${problem ?? state}`, problem ? 'warn' : 'info');
    const overall = problem ?? 'in sync';
    if (!lines.has(overall))
      lines.set(overall, this.interfaceProblem || (this.logged.has('in sync') && problem) ? 'warn' : 'info');
    for (const [line, level] of lines) if (!this.logged.has(line)) this.log[level]({}, `IS-IS on ${name}: ${line}`);
    this.logged = new Set(lines.keys());
  }

  private send(transmissions: Transmission[]): void {
    for (const { bytes, destination } of transmissions) {
      this.circuit.journal.count(this.port?.send(bytes, destination) ? 'sentPdus' : 'sendFailures');
    }
  }

  private detach(problem: string | undefined): void {
    this.interfaceProblem = problem;
    this.port?.close();
    this.port = undefined;
    this.circuit.setStation(undefined);
  }
}

function stationOn({ index, mac, mtu, addresses }: HostInterface, systemId = defaultSystemId(mac)): Station {
  const ipv4 = addresses.filter(({ family }) => family === 'IPv4');
  const linkLocal = addresses.filter(({ address }) => address.startsWith('fe80:'));
  return {
    systemId: readSystemId(new Reader(idBytes(systemId))),
    mac,
    circuitId: index,
    mtu,
    addresses: [ipv4, linkLocal]
      .flatMap((family) => family.slice(0, MAX_ADDRESSES_OF_A_FAMILY))
      .map(({ address, cidr }) => ({ address, prefixLength: Number(cidr?.split('/')[1] ?? 0) })),
  };
}
