// What a flexible algorithm leaves of the network, in the TED's own names.
import { z } from 'zod';
import type { Snapshot } from '../ted/snapshot.js';
import { routingOf } from './routing.js';

export const algorithmGraphSchema = z
  .strictObject({
    algorithm: z.int(),
    topologyVersion: z.int(),
    stale: z.boolean(),
    nodes: z.array(z.string()).describe('Those that follow its definition'),
    links: z.array(
      z.strictObject({ id: z.string(), metric: z.number().describe('Its least, where it is in several scopes') }),
    ),
  })
  .meta({ id: 'AlgorithmGraph' });

export function algorithmGraph(snapshot: Snapshot, algorithm: number): z.infer<typeof algorithmGraphSchema> {
  const routing = routingOf(snapshot);
  routing.requireAlgorithm(algorithm, 'algorithm');
  const { scopes } = routing.book(algorithm).plane;
  return {
    algorithm,
    topologyVersion: snapshot.version,
    stale: snapshot.stale,
    nodes: routing.numbering.nodeIds.filter((_, node) => scopes.some(({ definitions }) => definitions![node])),
    links: routing.links.flatMap((link, arc) => {
      const metrics = scopes.map(({ weight }) => weight[arc]!).filter((metric) => metric >= 0);
      return link && metrics.length > 0 ? { id: link.id, metric: Math.min(...metrics) } : [];
    }),
  };
}
