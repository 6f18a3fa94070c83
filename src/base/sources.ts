// Where Cairn's knowledge comes from, and whom it talks to: the model behind /v1/sources and /readyz.
import { z } from 'zod';

const neighborStatusSchema = z
  .strictObject({
    id: z.string(),
    address: z.string().optional(),
    state: z.string().describe("The protocol's own word, in lower case: full, exstart, up, established"),
    problem: z.string().optional().describe('Why it is stuck, in plain words'),
  })
  .meta({ id: 'Neighbor' });

export const sourceStatusSchema = z
  .strictObject({
    id: z.string().describe('The kind and the name: "ospfv2:eth1"'),
    kind: z.enum(['file', 'demo', 'ospfv2', 'ospfv3', 'isis', 'bgp-ls', 'bgp-ls-export', 'pcep']),
    name: z.string().describe('A file, an interface or an address'),
    state: z
      .enum(['starting', 'ready', 'down'])
      .describe('starting: not yet loaded or in sync; ready; down: it was ready once, or it failed'),
    problem: z.string().optional().describe('Why it is not ready, in plain words'),
    format: z.string().optional().describe('What a file that is no capture was read as'),
    warnings: z.array(z.string()).optional(),
    area: z.string().optional(),
    neighbors: z.array(neighborStatusSchema).optional(),
    counters: z.record(z.string(), z.number()).describe('Running totals; /metrics has them too'),
  })
  .meta({ id: 'Source' });

export type NeighborStatus = z.infer<typeof neighborStatusSchema>;
export type SourceStatus = z.infer<typeof sourceStatusSchema>;

export interface Source {
  /** Cheap: it is polled. */
  status(): Omit<SourceStatus, 'id'>;
  /**
   * Whether this source stands in the way of readiness. The default is `state !== 'ready'`. A session that feeds no
   * topology never does, nor does an interface whose part of the network another one reaches.
   */
  blocksReadiness?(): boolean;
  /** It is in sync, but with a router that may just have restarted, and so know next to nothing. */
  isSettling?(): boolean;
}

export class Sources {
  private readonly sources = new Set<Source>();

  /** Returns the function that removes it again. */
  add(source: Source): () => void {
    this.sources.add(source);
    return () => this.sources.delete(source);
  }

  list(): SourceStatus[] {
    return [...this.sources].map(describe);
  }

  /** The sources that are not yet, or no longer, loaded or in sync. */
  pending(): SourceStatus[] {
    return [...this.sources].filter(blocksReadiness).map(describe);
  }

  get ready(): boolean {
    return ![...this.sources].some(blocksReadiness);
  }

  /** Whether what the topology lacks can be taken not to exist. Only then is an LSP repaired, or a router answered. */
  get settled(): boolean {
    return this.ready && ![...this.sources].some((source) => source.isSettling?.());
  }
}

function blocksReadiness(source: Source): boolean {
  return source.blocksReadiness?.() ?? source.status().state !== 'ready';
}

function describe(source: Source): SourceStatus {
  const status = source.status();
  return { id: `${status.kind}:${status.name}`, ...status };
}
