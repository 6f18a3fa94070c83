import { eventRoutes } from '../../api/routes/events.js';
import type { SourceStatus } from '../../src/base/sources.js';
import { sameJson } from '../../src/base/same-json.js';
import { prefixChanges } from '../../src/ted/prefixes.js';
import type { Change } from '../../src/ted/table.js';
import type { Context } from './context.js';

/** Past this many changes at once, reading the topology again is cheaper than following them. */
const MAX_CHANGES_IN_EVENT = 2000;
const SOURCE_POLL_MS = 250;

const present = <T>(changes: Change<T>[]): T[] => changes.flatMap(({ after }) => (after ? [after] : []));
const removed = <T>(changes: Change<T>[]): string[] => changes.flatMap(({ id, after }) => (after ? [] : [id]));

/** Serves the event stream, and publishes the changes of the topology and of the sources to it. */
export function startEvents(context: Context): void {
  const { app, ted, events, sources } = context;
  eventRoutes(app, events);

  context.onStop(
    ted.subscribe((snapshot, previous) => {
      const { nodes, links, prefixes: groups } = snapshot.changesSince(previous);
      if (nodes.length + links.length + groups.length > MAX_CHANGES_IN_EVENT)
        return events.publish('reset', { reason: 'bulk-change' });
      const prefixes = prefixChanges(groups);
      // A node is sent whole for its prefixes' sake only while they are few.
      const withFew = prefixes.flatMap(({ node }) =>
        snapshot.prefixes.get(node)?.isSplit ? [] : (snapshot.nodes.get(node) ?? []),
      );
      events.publish('topology', {
        version: snapshot.version,
        stale: snapshot.stale,
        nodes: [...new Set([...present(nodes), ...withFew])].map((node) => snapshot.viewOf(node)),
        links: present(links),
        removedNodes: removed(nodes),
        removedLinks: removed(links),
        prefixes: prefixes.length > 0 ? prefixes : undefined,
      });
    }),
  );

  const listSources = (): Map<string, SourceStatus> => new Map(sources.list().map((source) => [source.id, source]));
  let known = listSources();
  const poll = setInterval(() => {
    const current = listSources();
    for (const [id, source] of current) {
      // Counters change all the time, and are no news.
      if (!sameJson({ ...source, counters: 0 }, { ...known.get(id), counters: 0 }))
        events.publish('source', { source });
    }
    for (const [id, source] of known) if (!current.has(id)) events.publish('source', { source, removed: true });
    known = current;
  }, SOURCE_POLL_MS);
  context.onStop(() => clearInterval(poll));
}
