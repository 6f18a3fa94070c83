import type { AdjacencyState, Hello, Level } from '../packet/model.js';

/** A router whose hellos passed authentication. On a LAN there is one for each of its levels. */
export interface Neighbor<H extends Hello = Hello> {
  mac: string;
  /** Its latest. */
  hello: H;
  maxAreas: number;
  /** Those that it and we both run. */
  levels: Level[];
  state: AdjacencyState;
  stateSinceMs: number;
  expiresMs: number;
  /** Since when its hellos ask for help with a graceful restart. */
  restartingSinceMs?: number;
  /** Why we do not answer it. */
  refusal?: string;
}

/** What a hello leads to: a state of the adjacency, or a reason to have none. */
export type Verdict = { state: AdjacencyState; refusal?: string };

export const refuse = (refusal: string): Verdict => ({ state: 'down', refusal });

/** What our hellos say on any kind of link. */
export type HelloBase = Omit<Extract<Hello, { kind: 'pointToPointHello' }>, 'kind' | 'threeWay'>;
