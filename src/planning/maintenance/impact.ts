// What a window would do: the LSPs are repaired on a draft by the very code that moves them when it starts.
import { setImmediate } from 'node:timers/promises';
import { forEachInTurns, sortInTurns } from '../../base/turns.js';
import { sameJson } from '../../base/same-json.js';
import { isMovable, linksOf, type Lsp, routesOf } from '../../lsps/model.js';
import { byClaim, repair } from '../../lsps/repair.js';
import type { LspService } from '../../lsps/service.js';
import type { Link } from '../../ted/model.js';
import { isUsable, type Snapshot } from '../../ted/snapshot.js';
import { Connectivity } from '../connectivity.js';
import { drained, elementsOf } from './drain.js';
import { endOf, type Impact, startOf, stateOf, type Window } from './model.js';

/** Each takes two more trials. */
const MAX_OVERLAPS = 16;
const NAMES_IN_MESSAGE = 5;

type Outcome = Pick<Impact, 'moved' | 'stranded' | 'cutOff'>;

/** `snapshot` is the topology without any window. */
export async function impactOf(lsps: LspService, snapshot: Snapshot, window: Window, all: Window[]): Promise<Impact> {
  const trial = await Trial.on(lsps, snapshot);
  const alone = await trial.of([window]);
  const warnings: Impact['warnings'] = [];
  const overlaps = overlapsOf(window, all);
  for (const others of overlaps.slice(0, MAX_OVERLAPS)) {
    const [apart, together] = [await trial.of(others), await trial.of([window, ...others])];
    const [wereCutOff, wereStranded] = [
      new Set([...alone.cutOff, ...apart.cutOff]),
      new Set([...alone.stranded, ...apart.stranded].map(({ id }) => id)),
    ];
    const cutOff = together.cutOff.filter((id) => !wereCutOff.has(id));
    const stranded = together.stranded.filter(({ id }) => !wereStranded.has(id));
    const harms = [
      cutOff.length > 0 && `cuts off ${listed(cutOff.map((id) => snapshot.nodes.get(id)!.name ?? id))}`,
      stranded.length > 0 && `leaves no way for ${listed(stranded.map(({ name }) => `"${name}"`))}`,
    ].filter(Boolean);
    const maintenances = others.map(({ name }) => name);
    const message = `together with ${listed(maintenances.map((name) => `"${name}"`))}, it ${harms.join(', and ')}`;
    if (harms.length > 0) warnings.push({ message, maintenances, cutOff, stranded });
  }
  if (overlaps.length > MAX_OVERLAPS) {
    const message = `only the first ${MAX_OVERLAPS} of its ${overlaps.length} overlaps with other windows were tried`;
    warnings.push({ message, maintenances: [], cutOff: [], stranded: [] });
  }
  return { ...alone, warnings, stale: !lsps.isInSync() };
}

function listed(names: string[]): string {
  const more = names.length - NAMES_IN_MESSAGE;
  return names.slice(0, NAMES_IN_MESSAGE).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** The largest sets of other windows that are active together while this one is, in the order of time. */
function overlapsOf(window: Window, all: Window[]): Window[][] {
  const fromMs = Math.max(startOf(window), Date.now());
  const others = all.filter((other) => other.id !== window.id && endOf(other) > fromMs);
  const starts = [...new Set(others.map((other) => Math.max(startOf(other), fromMs)))]
    .filter((timeMs) => timeMs < endOf(window))
    .sort((a, b) => a - b);
  return starts.flatMap((timeMs, at) => {
    const active = others.filter((other) => stateOf(other, timeMs) === 'active');
    // A set from which none ends before the next start is part of the next.
    return active.some((other) => endOf(other) <= (starts[at + 1] ?? Infinity)) ? [active] : [];
  });
}

class Trial {
  private constructor(
    private readonly lsps: LspService,
    private readonly snapshot: Snapshot,
    private readonly links: Link[],
    private readonly connectivity: Connectivity,
  ) {}

  static async on(lsps: LspService, snapshot: Snapshot): Promise<Trial> {
    const nodes = [...snapshot.nodes];
    const numbers = new Map(nodes.map(({ id }, number) => [id, number]));
    const links = [...snapshot.links].filter(isUsable);
    const [tail, head] = [new Int32Array(links.length), new Int32Array(links.length)];
    await forEachInTurns(links, ({ from, to }, at) => ([tail[at], head[at]] = [numbers.get(from)!, numbers.get(to)!]));
    return new Trial(
      lsps,
      snapshot,
      links,
      new Connectivity({ nodes, graph: { nodeCount: nodes.length, tail, head } }),
    );
  }

  async of(windows: Window[]): Promise<Outcome> {
    await setImmediate();
    const elements = elementsOf(this.snapshot, windows);
    const nodeIds = new Set(elements.nodes.map(({ id }) => id));
    const linkIds = new Set(elements.links.map(({ id }) => id));
    const numbers = new Set<number>();
    await forEachInTurns(this.links, ({ id, from, to }, at) => {
      if (!linkIds.has(id) && !nodeIds.has(from) && !nodeIds.has(to)) return;
      linkIds.add(id);
      numbers.add(at);
    });
    const cutOff = this.connectivity.cutOff(numbers, nodeIds).sort();
    return { ...(await this.moveOff(drained(this.snapshot, windows), nodeIds, linkIds)), cutOff };
  }

  private moveOff(snapshot: Snapshot, nodeIds: Set<string>, linkIds: Set<string>): Promise<Omit<Outcome, 'cutOff'>> {
    const whyStranded = (lsp: Lsp): Outcome['stranded'][number]['reason'] | undefined => {
      if (lsp.state === 'down') return lsp.reason?.code === 'preempted' ? 'preempted' : 'no-path';
      if (![...linksOf(lsp)].some((id) => linkIds.has(id))) return undefined;
      if (nodeIds.has(lsp.from) || nodeIds.has(lsp.to)) return 'ends-there';
      return isMovable(lsp) ? 'no-path' : 'not-delegated';
    };
    const live = this.lsps.ledger;
    return this.lsps.dryRun(async (transaction) => {
      const { ledger } = transaction;
      const concerned = new Map<string, Lsp>();
      await forEachInTurns(linkIds, (id) => ledger.across(id).forEach((lsp) => concerned.set(lsp.id, lsp)));
      for (const { id } of await sortInTurns(concerned.values(), byClaim)) {
        await transaction.breathe();
        await repair(transaction, id);
      }
      for (const [id] of ledger.touched()) if (!concerned.has(id) && live.get(id)) concerned.set(id, live.get(id)!);

      const outcome: Omit<Outcome, 'cutOff'> = { moved: [], stranded: [] };
      await forEachInTurns(await sortInTurns(concerned.values(), byClaim), (before) => {
        const { id, name } = before;
        const after = ledger.get(id);
        const reason = after && whyStranded(after);
        if (reason) outcome.stranded.push({ id, name, reason });
        else if (after && !sameJson(routesOf(before), routesOf(after)))
          outcome.moved.push({ id, name, links: after.paths.map(({ links }) => links) });
      });
      return outcome;
    }, snapshot);
  }
}
