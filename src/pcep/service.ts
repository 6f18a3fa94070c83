// What runs on each session that is up: its requests, and its LSPs where the client is stateful.
import type { ClientSession, SessionUser } from './client.js';
import { DISJOINT_ASSOCIATION, firstOf, objectsOf, type PcepObject } from './codec/objects.js';
import { Requests } from './requests/queue.js';
import { type Setting, solveBatch } from './requests/answer.js';
import type { StatefulPce } from './lsps/stateful.js';

export function serveSession(session: ClientSession, pce: StatefulPce): SessionUser {
  const { ted, lsps, paths, groups } = pce;
  const { stateful, msd } = session.capabilities;
  const lspSession = stateful ? pce.open(session) : undefined;
  const nameIn = (objects: PcepObject[]): string | undefined =>
    lspSession?.nameOf(firstOf(objects, 'lsp')?.plspId ?? 0);

  const takenByGroup: Setting['takenByGroup'] = (objects, ends) => {
    const associations = objectsOf(objects, 'association').filter(
      ({ type, mandatory }) => mandatory ?? type === DISJOINT_ASSOCIATION,
    );
    const association = groups.admit(associations, nameIn(objects));
    const taken = association ? groups.takenFrom(ted.snapshot(), association, ends, nameIn(objects)) : [];
    return association?.configuration?.strict ? { must: taken, wished: [] } : { must: [], wished: taken };
  };
  const requests = new Requests(session, {
    isReady: () => pce.isReady() && (lspSession?.isSettled ?? true),
    solve(batch, signal) {
      // A request that names its LSP may use that LSP's bandwidth (RFC 8231 section 6.4). An RRO sees to that itself.
      const { objects } = batch.requests[0]!;
      const replaced = firstOf(objects, 'rro') ? undefined : lsps.byName(nameIn(objects) ?? '');
      return solveBatch(batch, {
        paths,
        snapshot: ted.snapshot(),
        bookings: lsps.bookings(replaced?.id),
        msd,
        signal,
        takenByGroup,
      });
    },
  });

  return {
    message({ type, objects }) {
      if (type === 'request') requests.receive(objects);
      else if (type === 'notification') requests.notified(objects);
      else if (type === 'report') lspSession?.receive(objects);
      else if (type === 'error') lspSession?.errored(objects);
    },
    stop() {
      requests.stop();
      if (lspSession) pce.close(session.address);
    },
  };
}
