// Routers print hostnames where LSPs have system IDs, and cut long ones short. This finds the system behind each name.
import type { IsNeighbor } from '../../isis/lsp/model.js';
import type { PrintedDatabase, PrintedLsp } from './cursor.js';

/** IOS and FRR print no more of a hostname. */
const CUT_LENGTH = 14;
/** Past this many, telling them apart would take time that grows with their square. */
const MAX_NAMESAKES = 100;
const SYSTEM_ID = /^[\da-f]{4}\.[\da-f]{4}\.[\da-f]{4}$/i;

export interface System {
  printed: string;
  /** The whole hostname, where one of its LSPs has it. */
  name: string;
  id?: string;
  lsps: PrintedLsp[];
}

export const isSystemId = (name: string): boolean => SYSTEM_ID.test(name);
const systemOf = (node: string): string => node.slice(0, -3);
const neighborsOf = ({ lsps }: System): IsNeighbor[] => lsps.flatMap(({ content }) => content.neighbors);
const namesListedBy = (system: System): string[] => neighborsOf(system).map(({ neighbor }) => systemOf(neighbor));

/** A database is printed in the order of its LSP IDs, so a system's LSPs stand together, behind its first. */
export function systemsOf({ lsps }: PrintedDatabase): System[] {
  const systems: System[] = [];
  for (const lsp of lsps) {
    const { name, suffix, systemId, content } = lsp;
    const isAnother = systems.at(-1)?.printed !== name || suffix === '.00-00';
    if (isAnother)
      systems.push({ printed: name, name, id: isSystemId(name) ? name.toLowerCase() : systemId, lsps: [] });
    const system = systems.at(-1)!;
    system.lsps.push(lsp);
    if (system.name === name && content.hostname && suffix.startsWith('.00')) system.name = content.hostname;
  }
  return systems;
}

/** FRR names LSPs by hostname and neighbours by system ID. Their addresses, and else their order, match the two. */
export function inferSystemIds(systems: System[]): void {
  const listed = new Set(systems.flatMap(namesListedBy));
  if (systems.every(({ id }) => id) || ![...listed].every(isSystemId)) return;

  const claims = new Map<string, string | undefined>();
  for (const { neighbor, remoteAddresses } of systems.flatMap(neighborsOf)) {
    const id = systemOf(neighbor);
    for (const address of neighbor.endsWith('.00') ? remoteAddresses : [])
      claims.set(address, claims.has(address) && claims.get(address) !== id ? undefined : id);
  }
  for (const system of systems) {
    const ids = new Set(
      neighborsOf(system).flatMap(({ localAddresses }) => localAddresses.flatMap((own) => claims.get(own) ?? [])),
    );
    if (ids.size === 1) system.id ??= [...ids][0];
  }

  const sorted = [...listed].sort();
  const guessed: System[][] = [];
  let [run, next]: [System[], number] = [[], 0];
  for (const system of [...systems.filter((one) => one.id ?? neighborsOf(one).length > 0), undefined]) {
    if (system && !system.id) {
      run.push(system);
      continue;
    }
    const first = next;
    while (next < sorted.length && (!system || sorted[next]! < system.id!)) next++;
    if (next - first === run.length) guessed.push(run);
    if (next - first === run.length) run.forEach((one, offset) => (one.id = sorted[first + offset]));
    if (sorted[next] === system?.id) next++;
    run = [];
  }
  // The counts may agree by chance, with one LSP missing and one stale. Then some router is not listed in return.
  const lists = new Map(systems.map((system) => [system.id, new Set(namesListedBy(system))]));
  const isListedInReturn = ({ id }: System): boolean =>
    [...lists.get(id)!].some((other) => other !== id && lists.get(other)?.has(id!));
  for (const doubtful of guessed.filter((one) => !one.every(isListedInReturn)))
    for (const system of doubtful) system.id = undefined;
}

/** The systems of one database, by every name that a neighbour may be printed under. */
export class Directory {
  private readonly byName = new Map<string, System[]>();

  constructor(systems: System[]) {
    for (const system of systems) {
      for (const name of new Set([system.printed, system.name, system.name.slice(0, CUT_LENGTH)])) {
        const known = this.byName.get(name);
        if (!known) this.byName.set(name, [system]);
        else if (known.at(-1)!.id !== system.id) known.push(system);
      }
    }
  }

  /** Those that `from` may mean: one, unless nothing tells namesakes apart. */
  find(name: string, from: System, { pseudonode = '.00', remoteAddresses = [] as string[] } = {}): System[] {
    const clues: ((system: System) => boolean)[] = [
      (system) => pseudonode === '.00' || system.lsps.some(({ suffix }) => suffix.startsWith(pseudonode)),
      (system) =>
        neighborsOf(system).some(({ localAddresses }) => localAddresses.some((own) => remoteAddresses.includes(own))),
      (system) => pseudonode !== '.00' || system !== from,
      (system) => namesListedBy(system).some((listed) => listed === from.printed || listed === from.name),
    ];
    let candidates = this.byName.get(name) ?? [];
    for (const fits of candidates.length > 1 && candidates.length <= MAX_NAMESAKES ? clues : []) {
      const fitting = candidates.filter(fits);
      if (fitting.length > 0) candidates = fitting;
    }
    return candidates;
  }
}
