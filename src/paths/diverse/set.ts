// One path for each of several requests, all diverse, at the least total cost. The requests may differ in anything.
//
// It is conflict-based search, over the engine's own answers. Each request gets its best path. Where two share something,
// one of them must do without it, which makes two smaller problems; the cheapest open problem is taken next, so the
// first with no conflict is the best set. exclusions.ts says what paths share.
import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import { Heap } from '../../../algorithms/heap.js';
import { CairnError } from '../../base/errors.js';
import { sameJson } from '../../base/same-json.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { type Path, type PathAnswer, pathAnswerSchema } from '../answer.js';
import { costNameOf } from '../constraints.js';
import { DEFAULT_TIMEOUT_MS, DISJOINT_LEVELS, type PathRequest, pathRequestSchema } from '../request.js';
import type { PathService, ServiceOptions } from '../service.js';
import {
  type Diversity,
  endsOf,
  excluding,
  type Exclusions,
  firstShared,
  type Footprint,
  linksOf,
  risksOf,
  srlgsOf,
} from './exclusions.js';

const MAX_DIVERSE_REQUESTS = 64;
/** Bounds the memory of the open problems. */
const MAX_SEARCHES = 20_000;
/** The first guess tries this many paths for each request, and this many searches. */
const ALTERNATIVES = 8;
const MAX_GUESSES = 128;

const level = z.enum(DISJOINT_LEVELS);
const memberSchema = pathRequestSchema.omit({
  count: true,
  disjoint: true,
  partner: true,
  allowWeaker: true,
  timeoutMs: true,
});

export const diverseRequestSchema = z.strictObject({
  requests: z
    .array(memberSchema.meta({ id: 'DiverseMember' }))
    .min(2)
    .max(MAX_DIVERSE_REQUESTS),
  disjoint: z
    .union([level, z.array(level).min(1).max(3)])
    .describe('What no two paths may share; a list asks for all of it'),
  timeoutMs: pathRequestSchema.shape.timeoutMs,
});

export const diverseAnswerSchema = pathAnswerSchema
  .pick({ status: true, topologyVersion: true, stale: true, paths: true, reason: true })
  .extend({
    optimal: z.boolean().optional().describe('No set costs less in total; false where the objectives do not add up'),
  })
  .meta({ id: 'DiverseAnswer', description: 'The paths are in the order of the requests' });

export type DiverseAnswer = z.infer<typeof diverseAnswerSchema>;

export interface DiverseProblem {
  requests: PathRequest[];
  diversity: Diversity;
  timeoutMs?: number;
}

/** One request, with what it must do without, and its best path then. */
interface Member {
  request: PathRequest;
  /** With its way back, if it asks for one. */
  paths: Path[];
  footprint: Footprint;
  cost: number;
}

const costOf = (members: Member[]): number => members.reduce((sum, { cost }) => sum + cost, 0);

function membersOf(request: PathRequest, { paths }: PathAnswer): Member[] {
  const metric = costNameOf(request);
  return paths.flatMap((path, index) => {
    if (path.isReturn) return [];
    const back = request.bidirectional ? [paths[index + 1]!] : [];
    const footprint = back[0] ? { nodes: path.nodes, links: [...path.links, ...back[0].links] } : path;
    const cost = [path, ...back].reduce((sum, { metrics }) => sum + (metrics[metric] ?? 0), 0);
    return { request, paths: [path, ...back], footprint, cost };
  });
}

export function findDiverseSet(
  engine: Pick<PathService, 'compute'>,
  snapshot: Snapshot,
  problem: DiverseProblem,
  options: ServiceOptions = {},
): Promise<DiverseAnswer> {
  const compute = async (request: PathRequest): Promise<PathAnswer> => {
    // Each search may be quick, and thousands of them would still hold up the hellos.
    await nextTurn();
    if (options.cancellation?.().aborted) throw new CairnError('unavailable', 'the search was cancelled');
    return engine.compute(snapshot, request, { ...options, relaxations: false });
  };
  return new SetSearch(snapshot, problem, compute).run();
}

class SetSearch {
  private readonly deadlineMs: number;
  private searches = 0;
  /** Whether no search was cut short, and whether each found the least cost of what was left. */
  private isComplete = true;
  private isOptimal: boolean;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly problem: DiverseProblem,
    private readonly compute: (request: PathRequest) => Promise<PathAnswer>,
  ) {
    this.deadlineMs = performance.now() + (problem.timeoutMs ?? DEFAULT_TIMEOUT_MS);
    const { requests } = problem;
    const addsUp = ({ objective, margin }: PathRequest): boolean =>
      objective !== 'bandwidth' && objective !== 'loss' && !margin;
    this.isOptimal = new Set(requests.map(costNameOf)).size === 1 && requests.every(addsUp);
  }

  async run(): Promise<DiverseAnswer> {
    const alone: Member[] = [];
    for (const [index, request] of this.problem.requests.entries()) {
      const answer = await this.search(request).catch((error: unknown) => {
        throw naming(`requests[${index}]`, error);
      });
      const { reason } = answer;
      if (reason) return this.answer(undefined, { ...reason, message: `requests[${index}]: ${reason.message}` });
      alone.push(membersOf(request, answer)[0]!);
    }
    if (!this.conflictIn(alone)) return this.answer(alone);
    const pair = await this.asPair();
    if (pair) return this.answer(pair.length > 0 ? pair : undefined);
    return this.answer(await this.resolveConflicts(alone, await this.guess(alone, [])));
  }

  private answer(members: Member[] | undefined, cause?: PathAnswer['reason']): DiverseAnswer {
    const { version: topologyVersion, stale } = this.snapshot;
    const paths = members?.flatMap((member) => member.paths) ?? [];
    if (members) return { status: 'found', optimal: this.isComplete && this.isOptimal, topologyVersion, stale, paths };
    const reason = this.isComplete
      ? { code: 'not-disjoint' as const, message: 'each request has a path, but no set of them is as diverse as asked' }
      : {
          code: 'timeout' as const,
          message: 'the search reached its limit before it found a set or proved that there is none',
        };
    const status = this.isComplete ? 'no-path' : 'undecided';
    return { status, topologyVersion, stale, paths, reason: cause ?? { ...reason, relaxations: [] } };
  }

  private async search(request: PathRequest): Promise<PathAnswer> {
    this.searches++;
    const answer = await this.compute({
      ...request,
      timeoutMs: Math.max(1, Math.ceil(this.deadlineMs - performance.now())),
    });
    if (answer.status === 'undecided') this.isComplete = false;
    // A last resort may cost less than the path before it, so costs no longer only rise.
    if (answer.optimal === false || answer.lastResort) this.isOptimal = false;
    return answer;
  }

  private get isOutOfTime(): boolean {
    return performance.now() > this.deadlineMs || this.searches > MAX_SEARCHES;
  }

  private conflictIn(members: Member[]): { between: number[]; shared: Exclusions } | undefined {
    for (const [later, { footprint }] of members.entries()) {
      for (let earlier = 0; earlier < later; earlier++) {
        const shared = firstShared(this.snapshot, members[earlier]!.footprint, footprint, this.problem.diversity);
        if (shared) return { between: [earlier, later], shared };
      }
    }
    return undefined;
  }

  /** Two requests that differ in their ends alone are the engine's pair. Empty for none; undefined if that settles nothing. */
  private async asPair(): Promise<Member[] | undefined> {
    const { requests, diversity } = this.problem;
    const [first, { from, to }] = requests as [PathRequest, PathRequest];
    if (requests.length > 2 || !sameJson({ ...first, from, to }, requests[1])) return undefined;
    // The engine keeps routers or risk groups apart; where both are asked for, one may give both.
    const levels = (['srlg', 'node'] as const).filter((kind) => diversity[kind]);
    for (const disjoint of levels.length > 0 ? levels : (['link'] as const)) {
      const pair = membersOf(first, await this.search({ ...first, disjoint, partner: { from, to } }));
      if (!this.conflictIn(pair)) return pair;
    }
    return undefined;
  }

  /** A first set, from a few paths of each request in turn. It is the answer when time runs out. */
  private async guess(
    alone: Member[],
    chosen: Member[],
    lastSearch = this.searches + MAX_GUESSES,
  ): Promise<Member[] | undefined> {
    const next = alone[chosen.length];
    if (!next) return chosen;
    const ends = endsOf(next.footprint);
    const risks = chosen.map(({ footprint }) => risksOf(this.snapshot, footprint, this.problem.diversity, ends));
    const isBlocked = risks.some(({ nodes }) => ends.some((id) => nodes.includes(id)));
    if (isBlocked || this.searches >= lastSearch || this.isOutOfTime) return undefined;
    const count = chosen.length === alone.length - 1 ? 1 : ALTERNATIVES;
    // What becomes of a guess proves nothing.
    const { isComplete, isOptimal } = this;
    const answer = await this.search({ ...excluding(next.request, ...risks), count });
    Object.assign(this, { isComplete, isOptimal: isOptimal && !answer.lastResort });
    for (const member of membersOf(next.request, answer)) {
      const complete = this.conflictIn([...chosen, member])
        ? undefined
        : await this.guess(alone, [...chosen, member], lastSearch);
      if (complete) return complete;
    }
    return undefined;
  }

  private async resolveConflicts(alone: Member[], guessed: Member[] | undefined): Promise<Member[] | undefined> {
    const [open, queue, seen] = [[alone], new Heap(), new Set<string>()];
    const bound = guessed ? costOf(guessed) : Infinity;
    for (queue.push(costOf(alone), 0); queue.size > 0 && queue.minKey < bound;) {
      const members = open[queue.pop()]!;
      const conflict = this.conflictIn(members);
      if (!conflict) return members;
      if (this.isOutOfTime) {
        this.isComplete = false;
        break;
      }
      for (const index of conflict.between) {
        const request = this.without(members[index]!, conflict.shared);
        const key = request && keyOf(members.map((member, at) => (at === index ? request : member.request)));
        if (!request || seen.has(key!)) continue;
        seen.add(key!);
        const [moved] = membersOf(request, await this.search(request));
        if (moved) queue.push(costOf(members.with(index, moved)), open.push(members.with(index, moved)) - 1);
      }
    }
    return guessed;
  }

  /** Undefined where the path cannot do without it. */
  private without({ request, footprint }: Member, shared: Exclusions): PathRequest | undefined {
    if (endsOf(footprint).some((id) => shared.nodes.includes(id))) return undefined;
    // The engine excludes only the risk groups that the request's own application sees.
    const isHidden = (srlg: number): boolean =>
      shared.srlgs.includes(srlg) && request.exclude?.srlgs?.includes(srlg) === true;
    const hidden = linksOf(this.snapshot, footprint).filter((link) => srlgsOf(link).some(isHidden));
    return excluding(request, shared, { nodes: [], srlgs: [], links: hidden.map(({ id }) => id) });
  }
}

function naming(place: string, error: unknown): unknown {
  if (!(error instanceof CairnError) || error.field === undefined) return error;
  return new CairnError(error.code, `${place}.${error.message}`, { field: `${place}.${error.field}` });
}

/** The same for problems that differ only in the order of their exclusions, or of requests that are alike. */
function keyOf(requests: PathRequest[]): string {
  const keys = requests.map(({ exclude = {}, ...rest }) => {
    const { nodes = [], links = [], srlgs = [], anomalous } = exclude;
    return JSON.stringify([rest, anomalous, nodes.toSorted(), links.toSorted(), srlgs.toSorted()]);
  });
  return createHash('sha1').update(keys.sort().join()).digest('base64');
}
