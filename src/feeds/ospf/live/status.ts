// What /v1/sources and /readyz say of one interface, which has a machine for each instance.
import type { NeighborStatus, SourceStatus } from '../../../base/sources.js';
import { formatIpv4, parseIpv4 } from '../../../wire/address.js';
import type { InterfaceState } from '../../live/thread.js';
import type { Areas } from './areas.js';
import { diagnose } from './diagnosis.js';
import { nameOf } from './log.js';
import type { OspfInterface } from './interface.js';
import { type Counters, newCounters } from './output.js';

export interface HostProblems {
  portProblem?: string;
  sendProblem?: string;
}

type Entry = NeighborStatus & { name: string; isInSync: boolean };

export function statusOf(machines: OspfInterface[], host: HostProblems, nowMs: number): Omit<SourceStatus, 'id'> {
  const { version, settings } = machines[0]!.options;
  const engaged = machines.filter(isEngaged);
  const apart = engaged.map(({ attachment }) => attachment.uplink.problem).find(Boolean);
  const isReady = engaged.length > 0 && engaged.every(isInSync) && !apart;
  const counters = sum(machines);
  const entries = machines.flatMap((machine) => entriesOf(machine, nowMs));
  const complaints = entries.filter(({ problem }) => problem).map(({ name, problem }) => `${name}: ${problem}`);
  const problem = isReady
    ? undefined
    : (host.portProblem ?? host.sendProblem ?? apart ?? complaints.shift() ?? describeWait(entries));
  if (counters.lsasOverLimit > 0) complaints.push('the database reached its limit of LSAs, so some may be missing');
  const areaId = engaged.map(areaOf).find((id) => id !== undefined);
  const hasFailed =
    (host.portProblem ?? apart) !== undefined || engaged.some((machine) => wasInSync(machine) && !isInSync(machine));
  return {
    kind: `ospfv${version}`,
    name: settings.interface,
    state: isReady ? 'ready' : hasFailed ? 'down' : 'starting',
    problem,
    warnings: complaints.length > 0 ? complaints : undefined,
    area: areaId === undefined ? undefined : formatIpv4(areaId),
    neighbors: entries.map(({ id, address, state, problem }) => ({ id, address, state, problem })),
    counters,
  };
}

/** An interface stands in the way while its part of the network is stale, or may be unknown. */
export class Readiness {
  /** Once it has served, or been taken for a spare, a neighbour that is still on its way holds nothing up. */
  private isExcused = false;

  constructor(private readonly startedMs: number) {}

  judge(machines: OspfInterface[], instances: Areas[], nowMs: number): Omit<InterfaceState, 'status'> {
    const engaged = machines.filter(isEngaged);
    const isServed = (machine: OspfInterface): boolean =>
      machine.attachment.uplink.standing === 'current' || this.isSpare(machine, [machine.options.areas], nowMs);
    this.isExcused ||= engaged.length > 0 ? engaged.every(isServed) : this.isSpare(machines[0]!, instances, nowMs);
    return {
      blocksReadiness: !this.isExcused || machines.some(({ attachment }) => attachment.uplink.standing === 'stale'),
      isSettling: machines.some(({ options, attachment }) =>
        options.areas.uplinks.isSettling(attachment.uplink, nowMs),
      ),
    };
  }

  private isSpare(machine: OspfInterface, instances: Areas[], nowMs: number): boolean {
    const { area = machine.areaId, helloSeconds } = machine.options.settings;
    const wait = {
      areas: area === undefined ? [] : [formatIpv4(typeof area === 'string' ? parseIpv4(area) : area)],
      heard: [...machine.neighbors, ...machine.refusals.current(nowMs)].flatMap(({ routerId }) => routerId ?? []),
      waitedMs: nowMs - this.startedMs,
      helloSeconds,
      rejoinSeconds: machine.attachment.uplink.rejoinSeconds,
    };
    return instances.some(({ uplinks }) => uplinks.canSpare(wait));
  }
}

const isInSync = ({ neighbors }: OspfInterface): boolean => neighbors.some((neighbor) => neighbor.isInSync);
const wasInSync = ({ counters }: OspfInterface): boolean => counters.synchronizations > 0;
const isEngaged = (machine: OspfInterface): boolean => machine.neighbors.length > 0 || wasInSync(machine);
const areaOf = ({ areaId, attachment }: OspfInterface): number | undefined =>
  areaId ?? attachment.mirror.lastPeering?.areaId;

/** The neighbours, and then the senders whose hellos are refused. */
function entriesOf(machine: OspfInterface, nowMs: number): Entry[] {
  const refusals = new Map(machine.refusals.current(nowMs).map((refusal) => [refusal.address, refusal]));
  const entries = machine.neighbors.map((neighbor): Entry => {
    const { routerId, address, state, isInSync } = neighbor;
    const problem = refusals.get(address)?.problem ?? diagnose(neighbor);
    refusals.delete(address);
    return { id: formatIpv4(routerId), address, state, problem, name: nameOf(neighbor), isInSync };
  });
  for (const refusal of refusals.values()) {
    const { routerId, address, problem } = refusal;
    const id = routerId === undefined ? address : formatIpv4(routerId);
    entries.push({ id, address, state: 'down', problem, name: nameOf(refusal), isInSync: false });
  }
  return entries;
}

function describeWait(entries: Entry[]): string {
  const waiting = entries.filter(({ isInSync }) => !isInSync);
  if (waiting.length === 0) {
    return "no hellos are heard: check that OSPF runs on the router's interface, is not passive there, and is not filtered";
  }
  const forming = waiting.find(({ state }) => state !== '2-way');
  return forming
    ? `forming an adjacency with ${forming.name}, now in state ${forming.state}`
    : 'waiting for the LAN to elect a designated router, which needs a router with a priority above 0';
}

function sum(machines: OspfInterface[]): Counters {
  const total = newCounters();
  for (const name of Object.keys(total) as (keyof Counters)[]) {
    for (const { counters } of machines) total[name] += counters[name];
  }
  return total;
}
