// Gathers the requests that an SVEC object ties together, over one message or several (RFC 5440 section 7.13.3). Pure.
import type { Request, Vector } from '../codec/grammar.js';

/** The RFC's SyncTimer. */
export const SYNC_TIMEOUT_MS = 60_000;

const MAX_VECTOR_OBJECTS = 64;

/** Requests that are computed together: one alone, or all that a vector lists. */
export interface Batch {
  vector?: Vector;
  requests: Request[];
}

interface Gathering {
  vector: Vector;
  ids: Set<number>;
  requests: Map<number, Request>;
  expiresMs: number;
}

export class SvecSets {
  /** Under each request id that a vector lists, oldest first. */
  private readonly gatherings = new Map<number, Gathering>();

  /** How many requests it holds or waits for. */
  get size(): number {
    return this.gatherings.size;
  }

  get deadlineMs(): number {
    return this.gatherings.values().next().value?.expiresMs ?? Infinity;
  }

  /** False where the vector shares a request with a different one, which we cannot compute. */
  expect(vector: Vector, nowMs: number): boolean {
    const ids = new Set(vector.head.requestIds);
    const others = [...ids].flatMap((id) => this.gatherings.get(id) ?? []);
    if (others[0]) {
      // Each message of a set may repeat its SVEC, and two SVECs may each ask for one kind of diversity.
      if (others.length < ids.size || others.some((other) => other !== others[0] || other.ids.size !== ids.size))
        return false;
      Object.assign(others[0].vector.head.diversity, vector.head.diversity);
      const binding = vector.objects.filter(({ mandatory }) => mandatory);
      if (binding.length > 0)
        others[0].vector.objects = [...binding, ...others[0].vector.objects].slice(0, MAX_VECTOR_OBJECTS);
      return true;
    }
    const gathering = { vector, ids, requests: new Map<number, Request>(), expiresMs: nowMs + SYNC_TIMEOUT_MS };
    for (const id of ids) this.gatherings.set(id, gathering);
    return true;
  }

  /** The batch that this request completes, if any. */
  add(request: Request): Batch | undefined {
    const gathering = this.gatherings.get(request.head.requestId);
    if (!gathering) return { requests: [request] };
    gathering.requests.set(request.head.requestId, request);
    if (gathering.requests.size < gathering.ids.size) return undefined;
    return { vector: gathering.vector, requests: this.abandon(request.head.requestId).requests };
  }

  /** Gives up the set that lists this request: what has arrived of it, and what has not. */
  abandon(requestId: number): { requests: Request[]; missingIds: number[] } {
    const { ids = [], requests = new Map<number, Request>() } = this.gatherings.get(requestId) ?? {};
    for (const id of ids) this.gatherings.delete(id);
    return { requests: [...requests.values()], missingIds: [...ids].filter((id) => !requests.has(id)) };
  }

  *expire(nowMs: number): Generator<ReturnType<SvecSets['abandon']>> {
    for (const [id, { expiresMs }] of this.gatherings) if (expiresMs <= nowMs) yield this.abandon(id);
  }
}
