// What the first release stored or exported, brought up to date. It takes a topology, so no migration of the store can.
import { sameJson } from '../base/same-json.js';
import { forEachInTurns, sortInTurns } from '../base/turns.js';
import { compareText, type Snapshot } from '../ted/snapshot.js';
import type { Lsp, LspRequest } from './model.js';
import { pin, pinsOf } from './pins.js';
import type { LspService } from './service.js';
import type { Transaction } from './transaction.js';

/** The links that an id may stand for, of those that the first release made up from a link's place in its document. */
export type FormerLinks = (id: string) => string[];

/** The topology as it was at a time, or as near to that as the history goes. */
export type PastTopology = (timeMs: number) => Promise<Snapshot | undefined>;

const LSPS_IN_WRITE = 1000;

export class LinkRenaming {
  constructor(
    private readonly snapshot: Snapshot,
    private readonly formerLinks: FormerLinks,
  ) {}

  /** Where it is unclear which of several parallel links was meant, the id stays, and the LSP is repaired. */
  route(ids: string[]): string[] {
    return ids.map((id) => this.candidates(id).find((_, __, { length }) => length === 1) ?? id);
  }

  /** There, all of them are excluded. */
  request<Request extends LspRequest>(request: Request): Request {
    const links = request.exclude?.links?.flatMap((id) => this.candidates(id));
    return links ? { ...request, exclude: { ...request.exclude, links } } : request;
  }

  lsp(lsp: Lsp): Lsp {
    const renamed = <T extends { links: string[] }>(part: T): T => ({ ...part, links: this.route(part.links) });
    return {
      ...lsp,
      request: this.request(lsp.request),
      paths: lsp.paths.map((path) => ({ ...renamed(path), segments: path.segments?.map(renamed) })),
      router: lsp.router && renamed(lsp.router),
    };
  }

  private candidates(id: string): string[] {
    const present = this.snapshot.links.get(id) ? [] : this.formerLinks(id);
    return present.length > 0 ? present : [id];
  }
}

async function unpinned(lsps: LspService): Promise<Lsp[]> {
  const found: Lsp[] = [];
  await forEachInTurns(lsps.all(), (lsp) => lsp.pins ?? found.push(lsp));
  return found;
}

async function amendEach(service: LspService, lsps: Lsp[], amended: (lsp: Lsp, transaction: Transaction) => Lsp) {
  await service.write((transaction) =>
    forEachInTurns(lsps, ({ id }) => {
      const lsp = transaction.ledger.get(id);
      if (lsp && !lsp.pins) transaction.amend(amended(lsp, transaction));
    }),
  );
}

/** Before the first request is answered, or these LSPs would count against no link. */
export async function renameFormerLinks(lsps: LspService, renaming: LinkRenaming): Promise<void> {
  const outdated = (await unpinned(lsps)).filter((lsp) => !sameJson(lsp, renaming.lsp(lsp)));
  if (outdated.length > 0) await amendEach(lsps, outdated, (lsp) => renaming.lsp(lsp));
}

/** Once the topology is whole. A name means what it did when its LSP was made, if the history knows that. */
export async function pinStoredLsps(lsps: LspService, pastTopology?: PastTopology): Promise<void> {
  const waiting = await sortInTurns(await unpinned(lsps), (a, b) => compareText(a.createdAt, b.createdAt));
  for (let start = 0; start < waiting.length; start += LSPS_IN_WRITE) {
    const some = waiting.slice(start, start + LSPS_IN_WRITE);
    const pastOf = new Map<string, Snapshot | undefined>();
    for (const { id, request, createdAt } of some)
      if (request.via ?? request.exclude ?? request.partner)
        pastOf.set(id, await pastTopology?.(Date.parse(createdAt)));
    await amendEach(lsps, some, (lsp, { snapshot }) => {
      const [ends, past] = [pinsOf(snapshot, lsp), pastOf.get(lsp.id)];
      // The links of the past may have the former ids.
      const earlier = past ? pin(past, lsp.request, ends).map((each) => ({ ...each, links: undefined })) : ends;
      return { ...lsp, pins: pin(snapshot, lsp.request, earlier) };
    });
  }
}
