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
import { live, networkOf } from './network.js';
import { client, needsSignIn } from './session.js';

const MAX_NOTICES = 200;
const RETRY_MS = 2000;

export const connection = signal<'connecting' | 'live' | 'lost'>('connecting');
export const sources = signal<Schemas['Source'][]>([]);
export const notices = signal<Notice[]>([]);
/** Rises whenever the LSPs may have changed. */
export const lspGeneration = signal(0);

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
  sources.value = (await unwrap(api.GET('/v1/sources', { params: { query: { limit: 10_000 } } }))).items;
}

function note(time: string, added: Omit<Notice, 'time'>[]): void {
  if (added.length > 0)
    notices.value = [...added.map((notice) => ({ ...notice, time })), ...notices.peek()].slice(0, MAX_NOTICES);
}

async function apply(api: CairnClient, event: CairnEvent): Promise<void> {
  switch (event.type) {
    case 'reset': {
      const [topology] = await Promise.all([unwrap(api.GET('/v1/topology')), readSources(api)]);
      live.value = networkOf(topology);
      lspGeneration.value++;
      return;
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
      lspGeneration.value++;
    }
  }
}
