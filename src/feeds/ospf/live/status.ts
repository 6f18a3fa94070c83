// What /v1/sources and /readyz say of one interface, which has a machine for each instance.
import type { NeighborStatus, SourceStatus } from '../../../base/sources.js';
import { formatIpv4 } from '../../../wire/address.js';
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
  const isReady = engaged.length > 0 && engaged.every(isInSync);
  const counters = sum(machines);
  const entries = machines.flatMap((machine) => entriesOf(machine, nowMs));
  const complaints = entries.filter(({ problem }) => problem).map(({ name, problem }) => `${name}: ${problem}`);
  const problem = isReady
    ? undefined
    : (host.portProblem ?? host.sendProblem ?? complaints.shift() ?? describeWait(entries));
  if (counters.lsasOverLimit > 0) complaints.push('the database reached its limit of LSAs, so some may be missing');
  const areaId = engaged.map(areaOf).find((id) => id !== undefined);
  const hasFailed =
    host.portProblem !== undefined || engaged.some((machine) => wasInSync(machine) && !isInSync(machine));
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

/** An interface that was in sync is excused while another one covers its area. */
export function blocksReadiness(machines: OspfInterface[]): boolean {
  const engaged = machines.filter(isEngaged);
  return engaged.length === 0 || engaged.some(({ options }) => !options.areas.isCovered(options.settings.interface));
}

const isInSync = ({ neighbors }: OspfInterface): boolean => neighbors.some((neighbor) => neighbor.isInSync);
const wasInSync = ({ counters }: OspfInterface): boolean => counters.synchronizations > 0;
const isEngaged = (machine: OspfInterface): boolean => machine.neighbors.length > 0 || wasInSync(machine);
const areaOf = ({ areaId, options }: OspfInterface): number | undefined =>
  areaId ?? options.areas.lastAreaOf(options.settings.interface);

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
