// An LSP that should be on its head end, and that no session takes care of, says why in its `router.error`.
import type { Lsp, RouterState } from '../../lsps/model.js';
import type { LspService } from '../../lsps/service.js';

/** Long enough for a session on any replica to have sent it, and for the router to have answered. */
const PATIENCE_MS = 1000;
const LSPS_IN_WRITE = 500;

/** The state of an LSP that its router does not have. */
export function unreported(name: string, client = ''): RouterState {
  return { client, plspId: 0, name, delegated: false, state: 'down', links: [], connected: client !== '' };
}

/** Watches `known` and every LSP that changes from now on. Returns the function that stops it. */
export function explainUninstalled(
  lsps: LspService,
  known: Lsp[],
  whyNot: (lsp: Lsp) => string | undefined,
): () => void {
  const ids = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  let isStopped = false;
  const isUnexplained = (lsp: Lsp | undefined): lsp is Lsp => lsp?.install === true && !lsp.router;
  const watch = (lsp: Lsp | undefined): void => {
    if (!isUnexplained(lsp) || isStopped) return;
    ids.add(lsp.id);
    timer ??= setTimeout(explain, PATIENCE_MS).unref();
  };

  function explain(): void {
    const due = [...ids];
    ids.clear();
    timer = undefined;
    while (due.length > 0) {
      const some = due.splice(0, LSPS_IN_WRITE);
      const written = lsps.write((transaction) => {
        for (const lsp of some.map((id) => transaction.ledger.get(id)).filter(isUnexplained)) {
          const error = whyNot(lsp);
          if (error) transaction.save({ ...lsp, router: { ...unreported(lsp.name), error } }, 'reported');
        }
      });
      // The store reports its own troubles; these are tried again.
      written.catch(() => some.forEach((id) => watch(lsps.ledger.get(id))));
    }
  }

  known.forEach(watch);
  const unsubscribe = lsps.subscribe(watch);
  return () => {
    isStopped = true;
    unsubscribe();
    clearTimeout(timer);
  };
}
