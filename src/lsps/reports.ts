// What head ends report over PCEP. A report is a fact, so it is never refused for want of bandwidth.
import { CairnError } from '../base/errors.js';
import type { Path } from '../paths/answer.js';
import { describeLinks, describeOwnLists } from '../paths/explicit.js';
import { sameJson } from '../base/same-json.js';
import { asAdvertised } from '../base/units.js';
import { type Transaction, onPaths } from './transaction.js';
import {
  isMovable,
  isRsvpTe,
  listsOf,
  type Lsp,
  type LspRequest,
  policyOf,
  reportedListsOf,
  type RouterState,
  routesOf,
} from './model.js';
import { describe, reoptimize } from './operations.js';
import { repair } from './repair.js';

export interface Report {
  name: string;
  request: LspRequest;
  holdPriority: number;
  router: RouterState;
}

/** Creates or updates by name. Of an LSP that Cairn made, only the router's state is taken. */
export async function report(transaction: Transaction, { name, request, holdPriority, router }: Report): Promise<Lsp> {
  const old = transaction.ledger.byName(name);
  if (old?.origin === 'api') return transaction.save(withRouterState(old, router), 'reported');

  const input = { ...request, ...policyOf(router), name, holdPriority: Math.min(holdPriority, request.priority ?? 7) };
  let lsp: Lsp = { ...describe(transaction, input, old), origin: 'router', router };
  // While it is delegated, the path is Cairn's choice, and the router's report only follows it.
  const isRebound = old?.router !== undefined && isSteeredOtherwise(old.router, router);
  if (!old || !isMovable(old) || !isMovable(lsp) || isRebound) {
    const paths = reportedPaths(transaction, lsp, router);
    lsp = onPaths(
      lsp,
      paths,
      paths.length > 0 ? undefined : { code: 'no-reported-path', message: 'its head end reports no known path' },
    );
  }
  transaction.save(withRouterState(lsp, router), 'reported');
  // A mere repeat, as at each resynchronisation, is left to the upkeep, which waits for a whole topology.
  const asksAnew = !old || !isMovable(old) || isRebound || !sameJson(old.request, lsp.request);
  if (asksAnew && transaction.isInSync) await repair(transaction, lsp.id);
  // Any path meets a new objective, so repair would leave the LSP on the best one by the old.
  if (old && old.request.objective !== request.objective && transaction.isInSync)
    await reoptimize(transaction, lsp.id, 0);
  return transaction.ledger.get(lsp.id)!;
}

/** The same lists carry the traffic, but a binding SID in them stands for something else, or others stand by. */
function isSteeredOtherwise(before: RouterState, after: RouterState): boolean {
  const carrying = (router: RouterState): unknown => reportedListsOf(router).filter(({ backup }) => !backup);
  return sameJson(carrying(before), carrying(after)) && !sameJson(listsOf(before), listsOf(after));
}

/** It counts as signalled while RSVP-TE has it up on the very path, and with the very bandwidth, that Cairn holds. */
export function withRouterState(lsp: Lsp, router: RouterState | undefined): Lsp {
  const isUp = router?.state === 'up' || router?.state === 'active';
  const hasBandwidth = router?.bandwidth === undefined || router.bandwidth === asAdvertised(lsp.bandwidth);
  return {
    ...lsp,
    router,
    signaled: isUp && hasBandwidth && isRsvpTe(lsp) && sameJson(routesOf(lsp), [router.links]),
  };
}

function reportedPaths({ snapshot }: Transaction, { request }: Lsp, router: RouterState): Path[] {
  const [ids, lists] = [router.links, listsOf(router)];
  const links = ids.flatMap((id) => snapshot.links.get(id) ?? []);
  const isKnown = links.length === ids.length && links.every(({ to }) => snapshot.nodes.get(to));
  try {
    const spread = lists.length > 0 ? describeOwnLists(snapshot, request, lists) : undefined;
    if (spread) return spread;
    return isKnown && links.length > 0 ? [describeLinks(snapshot, request, links)] : [];
  } catch (error) {
    if (error instanceof CairnError) return [];
    throw error;
  }
}
