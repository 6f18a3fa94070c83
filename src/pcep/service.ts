// What runs on each session that is up: its requests, and its LSPs where the client is stateful.
import type { ClientSession, SessionUser } from './client.js';
import { PcepError } from './codec/errors.js';
import { firstOf, objectsOf, type PcepObject, POLICY_ASSOCIATIONS } from './codec/objects.js';
import { DIVERSE_ASSOCIATIONS } from './lsps/membership.js';
import { Requests } from './requests/queue.js';
import { type Setting, solveBatch } from './requests/answer.js';
import type { StatefulPce } from './lsps/stateful.js';

export function serveSession(session: ClientSession, pce: StatefulPce): SessionUser {
  const { ted, lsps, paths, groups } = pce;
  const { capabilities } = session;
  const lspSession = capabilities.stateful ? pce.open(session) : undefined;
  const nameIn = (objects: PcepObject[]): string | undefined =>
    lspSession?.nameOf(firstOf(objects, 'lsp')?.plspId ?? 0);

  const takenByGroup: Setting['takenByGroup'] = (objects, ends) => {
    const taken: ReturnType<Setting['takenByGroup']> = { must: [], wished: [] };
    for (const association of objectsOf(objects, 'association')) {
      const { type, mandatory, configuration } = association;
      if (DIVERSE_ASSOCIATIONS.includes(type)) {
        const exclusions = groups.takenFrom(ted.snapshot(), { association }, ends, nameIn(objects));
        taken[configuration?.strict ? 'must' : 'wished'].push(...exclusions);
      } else if (mandatory && !POLICY_ASSOCIATIONS.includes(type)) {
        throw new PcepError('association-type-not-supported', `the association type ${type}`);
      }
    }
    return taken;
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
        client: session,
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
