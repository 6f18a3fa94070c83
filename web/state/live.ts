// Keeps the page equal to the service: read everything once, then follow the events.
import { effect, signal } from '@preact/signals';
import {
  type CairnClient,
  type CairnEvent,
  ProblemError,
  type Schemas,
  streamEvents,
  unwrap,
} from '../../api/client/index.js';
import { describeChanges, type Notice } from './changes.js';
import { groupNames } from './groups.js';
import { bookings } from './load.js';
import { lspGeneration } from './lsps.js';
import { maintenances } from './maintenance.js';
import { live, networkOf } from './network.js';
import { client, needsSignIn } from './session.js';

const MAX_NOTICES = 200;
const RETRY_MS = 2000;
const PAGE_SIZE = 10_000;
/** A reroute changes many LSPs at once; they are read again at most this often. */
const REFRESH_MS = 400;

export const connection = signal<'connecting' | 'live' | 'lost'>('connecting');
export const sources = signal<Schemas['Source'][]>([]);
export const notices = signal<Notice[]>([]);

export function followService(): void {
  effect(() => {
    const stop = new AbortController();
    void follow(client.value, stop.signal);
    return () => stop.abort();
  });
}

async function follow(api: CairnClient, signal: AbortSignal): Promise<void> {
  const onConnection = (connected: boolean): void => {
    connection.value = connected ? 'live' : 'lost';
    if (connected) needsSignIn.value = false;
  };
  while (!signal.aborted) {
    try {
      for await (const event of streamEvents(api, { signal, onConnection })) await apply(api, event);
    } catch (error) {
      if (signal.aborted) return;
      connection.value = 'lost';
      if (error instanceof ProblemError && error.problem.status === 401) return void (needsSignIn.value = true);
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

export async function readSources(api: CairnClient): Promise<void> {
  sources.value = (await unwrap(api.GET('/v1/sources', { params: { query: { limit: PAGE_SIZE } } }))).items;
}

async function readBookings(api: CairnClient): Promise<void> {
  const booked = new Map<string, number>();
  for (let cursor: string | undefined, isLast = false; !isLast; isLast = cursor === undefined) {
    const query = { booked: 'true', limit: PAGE_SIZE, cursor } as const;
    const { items, next } = await unwrap(api.GET('/v1/links', { params: { query } }));
    for (const { id, bookedBandwidth = 0 } of items) booked.set(id, bookedBandwidth);
    cursor = next ?? undefined;
  }
  if (booked.size > 0 || bookings.peek().size > 0) bookings.value = booked;
}

async function readMaintenances(api: CairnClient): Promise<void> {
  const read = (state: 'active' | 'scheduled') =>
    unwrap(api.GET('/v1/maintenances', { params: { query: { state, limit: PAGE_SIZE } } }));
  maintenances.value = (await Promise.all([read('active'), read('scheduled')])).flatMap(({ items }) => items);
}

let refreshing: Promise<void> = Promise.resolve();
let isRefreshDue = false;

/** A failure needs no word here: it comes with a lost connection, after which all is read again. */
function refreshLsps(api: CairnClient): void {
  if (isRefreshDue) return;
  isRefreshDue = true;
  refreshing = refreshing.then(async () => {
    isRefreshDue = false;
    lspGeneration.value++;
    await readBookings(api).catch(() => {});
    await new Promise((resolve) => setTimeout(resolve, REFRESH_MS));
  });
}

function note(time: string, added: Omit<Notice, 'time'>[]): void {
  if (added.length > 0)
    notices.value = [...added.map((notice) => ({ ...notice, time })), ...notices.peek()].slice(0, MAX_NOTICES);
}

async function apply(api: CairnClient, event: CairnEvent): Promise<void> {
  switch (event.type) {
    case 'reset': {
      const [topology, groups] = await Promise.all([
        unwrap(api.GET('/v1/topology')),
        unwrap(api.GET('/v1/admin-groups')),
        readSources(api),
        // The map must not wait for a database that is away.
        readMaintenances(api).catch(() => {}),
      ]);
      groupNames.value = new Map(groups.items.map(({ bit, name }) => [bit, name]));
      live.value = networkOf(topology);
      return refreshLsps(api);
    }
    case 'topology': {
      const network = live.peek();
      if (!network || event.version <= network.version) return;
      note(event.time, describeChanges(network, event));
      for (const id of event.removedNodes) network.nodes.delete(id);
      for (const id of event.removedLinks) network.links.delete(id);
      for (const node of event.nodes) network.nodes.set(node.id, node);
      for (const link of event.links) network.links.set(link.id, link);
      live.value = { ...network, version: event.version, stale: event.stale };
      // A booking ends when its router advertises it as reserved.
      if (event.links.some(({ id }) => bookings.peek().has(id))) refreshLsps(api);
      return;
    }
    case 'source': {
      const { source, removed } = event;
      const before = sources.peek().find(({ id }) => id === source.id);
      const others = sources.peek().filter((other) => other !== before);
      sources.value = removed ? others : [...others, source].sort((a, b) => a.id.localeCompare(b.id));
      const state = removed ? 'gone' : source.state;
      if (state !== before?.state)
        note(event.time, [{ text: `${source.id} is ${state}`, tone: state === 'ready' ? 'good' : 'bad' }]);
      return;
    }
    case 'lsp': {
      const { name, cause, state } = event.change;
      note(event.time, [
        { text: `LSP ${name} ${cause}${state === 'up' ? '' : `, ${state}`}`, tone: state === 'up' ? 'good' : 'bad' },
      ]);
      return refreshLsps(api);
    }
    case 'maintenance': {
      const { cause, maintenance } = event;
      const others = maintenances.peek().filter(({ id }) => id !== maintenance.id);
      maintenances.value = cause === 'deleted' || maintenance.state === 'ended' ? others : [...others, maintenance];
      note(event.time, [
        { text: `Maintenance ${maintenance.name} ${cause}`, tone: cause === 'started' ? 'bad' : 'good' },
      ]);
    }
  }
}
