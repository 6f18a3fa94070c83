import { formatIpv4 } from '../../../wire/address.js';
import { diagnose } from './diagnosis.js';
import type { Neighbor } from './neighbor.js';
import type { Action, Counters } from './output.js';

/** Turns changes among the neighbours into log lines and counts, once each. */
export class Journal {
  private readonly known = new Map<Neighbor, { isInSync: boolean; problem?: string }>();

  constructor(private readonly counters: Counters) {}

  *observe(neighbors: Neighbor[]): Iterable<Action> {
    for (const neighbor of new Set([...this.known.keys(), ...neighbors])) {
      const before = this.known.get(neighbor) ?? { isInSync: false };
      const { isInSync } = neighbor;
      const problem = diagnose(neighbor) ?? (isInSync ? undefined : before.problem);
      if (isInSync && !before.isInSync) {
        this.counters.synchronizations++;
        yield line('info', neighbor, 'in sync');
      } else if (before.isInSync && !isInSync) {
        this.counters.adjacenciesLost++;
        yield line('warn', neighbor, `adjacency lost: ${neighbor.setback}`);
      }
      if (problem && problem !== before.problem) yield line('warn', neighbor, problem);
      this.known.set(neighbor, { isInSync, problem });
    }
    if (this.known.size === neighbors.length) return;
    for (const neighbor of this.known.keys()) if (!neighbors.includes(neighbor)) this.known.delete(neighbor);
  }
}

export function nameOf({ routerId, address }: { routerId?: number; address: string }): string {
  return routerId === undefined ? address : `router ${formatIpv4(routerId)} at ${address}`;
}

function line(level: 'info' | 'warn', neighbor: Neighbor, text: string): Action {
  return { type: 'log', level, message: `${nameOf(neighbor)}: ${text}` };
}
